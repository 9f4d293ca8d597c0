"""The files of a bundle, by path."""

import hashlib
import json
import platform
from collections import Counter
from collections.abc import Sequence
from importlib import metadata, resources

from verify.claims.running import Row
from verify.claims.statements import Paper
from verify.latex import longtable

from .page import render_page
from .standalone import MANIFEST, MANIFEST_FORMAT

PAGE = "index.html"
_LIBRARIES = ("choreproof", "z3-solver", "sympy", "python-flint", "scipy", "highspy")


def bundle_files(paper: Paper, rows: Sequence[Row], thorough: bool) -> dict[str, str]:
    files, links = checker_files(), []
    numbers: Counter[str] = Counter()
    for statement, evidence in rows:
        paths = []
        for artifact in evidence.artifacts:
            numbers[statement.id] += 1
            folder = "evidence" if artifact.name.endswith(".json") else "queries"
            paths.append(f"{folder}/{statement.id}/{numbers[statement.id]:02}-{artifact.name}")
            files[paths[-1]] = artifact.text
        links.append(paths)
    versions = {"python": platform.python_version(), **{n: _version(n) for n in _LIBRARIES}}
    files["verdicts.tex"] = _latex_table(rows)
    files[PAGE] = render_page(paper, rows, links, versions)
    manifest = {
        "format": MANIFEST_FORMAT,
        "paper": {"title": paper.title, "authors": paper.authors},
        "thorough": thorough,
        "versions": versions,
        "claims": [
            {**row.result().to_json(), "trusts": row.evidence.trusts, "evidence": paths}
            for row, paths in zip(rows, links)
        ],
        "files": {path: digest(text.encode()) for path, text in sorted(files.items())},
    }
    return {**files, MANIFEST: json.dumps(manifest, indent=1) + "\n"}


def checker_files() -> dict[str, str]:
    sources = sorted(resources.files("certificates").iterdir(), key=lambda source: source.name)
    script = resources.files("verify.bundle") / "standalone.py"
    return {
        "check.py": script.read_text("utf-8"),
        **{
            f"certificates/{s.name}": s.read_text("utf-8")
            for s in sources
            if s.name.endswith(".py")
        },
    }


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _version(distribution: str) -> str:
    try:
        return metadata.version(distribution)
    except metadata.PackageNotFoundError:
        return "not installed as a package"


def _latex_table(rows: Sequence[Row]) -> str:
    cells = [
        (f"Finding: {s.number}" if s.is_finding else s.number, found.verdict.value, found.scope)
        for s, found in rows
    ]
    columns = r"p{0.22\linewidth} l p{0.56\linewidth}"
    table = longtable(columns, ("Statement", "Verdict", "Scope"), cells)
    return f"% Needs \\usepackage{{longtable}}.\n{table}"
