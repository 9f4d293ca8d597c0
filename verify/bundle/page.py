"""index.html: one static page with no scripts and nothing to fetch."""

import json
import math
from importlib import resources
from typing import Any

import jinja2

from verify.bounds.proofs import Section, proof_of
from verify.claims.evidence import Chart
from verify.claims.report import Entry, Report
from verify.coq.audit import AXIOMS
from verify.recheck.report import page_texts
from verify.recheck.standing import Standing
from verify.verdicts import Verdict

from .graph import BOX_HEIGHT, laid_out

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
_LEFT, _RIGHT, _TOP, _BOTTOM = 52, 548, 12, 268  # the plot's edges in the SVG


def render_page(report: Report, manifest: dict[str, Any]) -> str:
    source = (resources.files("verify.bundle") / "page.html").read_text("utf-8")
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    entries = {entry.statement.id: entry for entry in report.entries}
    sources, formal = report.paper.sources, [s.coq for s in report.paper.statements if s.coq]
    is_formal = any(entry.statement.coq for entry in report.entries)
    return environment.from_string(source).render(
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
        charts=[(r.statement, _drawn(r.evidence.chart)) for r in report.rows if r.evidence.chart],
        proofs={name: proof for name, entry in entries.items() if (proof := _proofs(entry))},
    )


def _proofs(entry: Entry) -> list[list[Section]]:
    """All of ours, which are printed nowhere else. Of a paper's family, the first."""
    files = (artifact for row in entry.rows for artifact in row.evidence.artifacts)
    found = [f.text for f in files if f.requirement and f.requirement.kind == "impossibility"]
    return [proof_of(json.loads(text)) for text in found[: None if entry.statement.ours else 1]]


def _drawn(chart: Chart) -> dict[str, Any]:
    values = [value for series in chart.series.values() for value in series]
    low, high = math.floor(min(values)), math.ceil(max(values))

    def x(value: float) -> float:
        return round(_LEFT + (_RIGHT - _LEFT) * value / chart.xs[-1], 1)

    def y(value: float) -> float:
        return round(_BOTTOM - (_BOTTOM - _TOP) * (value - low) / (high - low), 1)

    levels = [low + (high - low) * step / 5 for step in range(6)]
    return {
        "chart": chart,
        "box": (_LEFT, _RIGHT, _TOP, _BOTTOM),
        "marked": x(chart.marked),
        "x_ticks": [(n, x(n)) for n in chart.xs if n % 20 == 0 or n == chart.xs[0]],
        "y_ticks": [(f"{level:.1f}", y(level)) for level in levels],
        "series": {
            name: [(x(n), y(float(value)), f"n={n}: {value}") for n, value in zip(chart.xs, series)]
            for name, series in chart.series.items()
        },
    }
