"""index.html: one static page with no scripts and nothing to fetch."""

import json
from typing import Any

from verify.bounds.proofs import Section, proof_of
from verify.checking.report import Entry, Report
from verify.coq.audit import AXIOMS
from verify.recheck.report import page_texts
from verify.recheck.standing import Standing
from verify.verdicts import Verdict

from .figure import curves_of, figure
from .graph import BOX_HEIGHT, laid_out
from .templates import rendered

_STANDINGS = {
    Standing.WHOLE: "established for every size and cost it speaks of, with all it rests on",
    Standing.PART: "only some sizes, steps or instances hold",
    Standing.OPEN: "nothing holds yet",
    Standing.FALSE: "refuted",
}
_VERDICTS = {
    Verdict.CERTIFIED: "the standalone checker accepted a certificate",
    Verdict.PROVED: "decided for all values in its scope",
    Verdict.TESTED: "held on the cases tried, which is no proof",
    Verdict.REFUTED: "has an exact counterexample",
    Verdict.UNDECIDED: "tried, with no answer",
    Verdict.UNCHECKED: "not attempted",
}


def render_page(report: Report, manifest: dict[str, Any]) -> str:
    entries = {entry.statement.id: entry for entry in report.entries}
    sources, formal = report.paper.sources, [s.coq for s in report.paper.statements if s.coq]
    is_formal = any(entry.statement.coq for entry in report.entries)
    return rendered(
        "page.html",
        report=report,
        manifest=manifest,
        texts=page_texts(manifest),
        entries=entries,
        standings=_STANDINGS,
        verdicts=_VERDICTS,
        graph=laid_out({name: entry.statement.rests_on for name, entry in entries.items()}),
        vocabulary=sources.vocabulary(formal) if sources and is_formal else {},
        axioms=AXIOMS,
        box_height=BOX_HEIGHT,
        figure=figure(curves) if (curves := curves_of(report)) else "",
        proofs={name: proof for name, entry in entries.items() if (proof := _proofs(entry))},
    )


def _proofs(entry: Entry) -> list[list[Section]]:
    """All of ours, which are printed nowhere else. Of a paper's family, the first."""
    files = (artifact for row in entry.rows for artifact in row.evidence.artifacts)
    found = [f.text for f in files if f.requirement and f.requirement.kind == "impossibility"]
    return [proof_of(json.loads(text)) for text in found[: None if entry.statement.ours else 1]]
