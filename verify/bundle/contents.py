"""The files of a bundle, by path."""

import hashlib
import json
import platform
from importlib import metadata, resources
from itertools import count
from typing import Any

from verify.checking.report import Entry, Report
from verify.claims.statements import Group
from verify.coq.audit import AXIOMS, audit_file
from verify.coq.sources import STATEMENTS, Sources, path_of
from verify.display.latex import longtable
from verify.recheck.launcher import MANIFEST, MANIFEST_FORMAT
from verify.recheck.report import PAGE

from .page import render_page

TABLE = "verdicts.tex"
_LIBRARIES = ("choreproof", "z3-solver", "sympy", "python-flint", "scipy", "highspy")


def bundle_files(report: Report) -> dict[str, str]:
    files, sources = checker_files(), report.paper.sources
    formal = [entry.statement.coq for entry in report.entries if entry.statement.coq]
    if sources and formal:
        files |= _coq_files(sources, formal)
    manifest: dict[str, Any] = {
        "format": MANIFEST_FORMAT,
        "paper": {"title": report.paper.title, "authors": report.paper.authors},
        "thorough": report.thorough,
        "versions": {"python": platform.python_version(), **{n: _version(n) for n in _LIBRARIES}},
        "statements": [
            {
                **entry.to_json(),
                "number": entry.statement.number,
                "words": entry.statement.words,
                "formal": sources.statement(name)
                if (name := entry.statement.coq) and sources
                else "",
            }
            for entry in report.entries
        ],
        "claims": [row for entry in report.entries for row in _filed_rows(entry, files)],
    }
    if report.coq_version:
        manifest["versions"]["Coq"] = report.coq_version
    files[TABLE] = _latex_tables(report)
    files[PAGE] = render_page(report, manifest)
    manifest["files"] = {path: digest(text.encode()) for path, text in sorted(files.items())}
    return {**files, MANIFEST: json.dumps(manifest, indent=1) + "\n"}


def _filed_rows(entry: Entry, files: dict[str, str]) -> list[dict[str, Any]]:
    """Its rows as the manifest has them. Their evidence is added to `files`."""
    rows, numbers = [], count(1)
    for row in entry.rows:
        paths, requires = [], {}
        for artifact in row.evidence.artifacts:
            folder = "evidence" if artifact.requirement else "queries"
            paths.append(f"{folder}/{entry.statement.id}/{next(numbers):02}-{artifact.name}")
            files[paths[-1]] = artifact.text
            if artifact.requirement:
                requires[paths[-1]] = artifact.requirement._asdict()
        backing = {"trusts": row.evidence.trusts, "evidence": paths, "requires": requires}
        rows.append({**row.result().to_json(), "settles": row.settles, **backing})
    return rows


def _coq_files(sources: Sources, names: list[str]) -> dict[str, str]:
    proofs = {name: module for name in names if (module := sources.proof_of(name))}
    modules = sources.needed_for([STATEMENTS, *proofs.values()])
    files = {path_of(module): sources.texts[module] for module in modules}
    files["Audit.v"] = audit_file(proofs)
    files["files.txt"] = "".join(f"{path}\n" for path in files)
    files["axioms.txt"] = "".join(f"{axiom}\n" for axiom in AXIOMS)
    files["recheck.sh"] = (resources.files("verify.coq") / "recheck.sh").read_text("utf-8")
    return {f"coq/{path}": text for path, text in files.items()}


def checker_files() -> dict[str, str]:
    files = {
        f"{package.rpartition('.')[2]}/{source.name}": source.read_text("utf-8")
        for package in ("certificates", "verify.recheck")
        for source in sorted(resources.files(package).iterdir(), key=lambda source: source.name)
        if source.name.endswith(".py")
    }
    return {"check.py": files.pop("recheck/launcher.py"), **files}


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _version(distribution: str) -> str:
    try:
        return metadata.version(distribution)
    except metadata.PackageNotFoundError:
        return "not installed as a package"


def _latex_tables(report: Report) -> str:
    def name(entry: Entry) -> str:
        prefix = {Group.FINDINGS: "Finding: ", Group.OURS: "Ours: "}.get(entry.statement.group, "")
        return prefix + entry.statement.number

    standings = [(name(entry), entry.standing.value, entry.remark) for entry in report.entries]
    checks = [
        (name(entry), row.evidence.verdict.value, row.evidence.scope)
        for entry in report.entries
        for row in entry.rows
    ]
    return (
        "% Needs \\usepackage{longtable}. Define \\choreproofchecks to list each check too.\n"
        f"{longtable(('Statement', 'Standing', 'Remark'), standings)}"
        "\\ifdefined\\choreproofchecks\n"
        f"{longtable(('Statement', 'Verdict', 'Scope'), checks)}"
        "\\fi\n"
    )
