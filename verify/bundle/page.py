"""index.html: one static page with no scripts and nothing to fetch."""

import json
import math
from collections import Counter
from collections.abc import Sequence
from importlib import resources
from typing import Any

import jinja2

from verify.bounds.proofs import Section, proof_of
from verify.claims.evidence import Chart, Evidence
from verify.claims.running import Row
from verify.claims.statements import Paper
from verify.verdicts import Verdict

_MEANINGS = {
    Verdict.CERTIFIED: "the standalone checker accepted a certificate",
    Verdict.PROVED: "decided for all values in its scope",
    Verdict.TESTED: "held on the cases tried; no proof",
    Verdict.REFUTED: "has an exact counterexample",
    Verdict.UNDECIDED: "tried, with no answer",
    Verdict.UNCHECKED: "not attempted",
}
_LEFT, _RIGHT, _TOP, _BOTTOM = 52, 548, 12, 268  # the plot's edges in the SVG


def render_page(
    paper: Paper, rows: Sequence[Row], links: Sequence[list[str]], versions: dict[str, str]
) -> str:
    groups: dict[str, dict[str, Any]] = {}
    for (statement, evidence), paths in zip(rows, links):
        group = groups.setdefault(statement.id, {"statement": statement, "rows": [], "proof": []})
        group["rows"].append((evidence, paths))
        group["proof"] = group["proof"] or _first_proof(evidence)
    source = (resources.files("verify.bundle") / "page.html").read_text("utf-8")
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    return environment.from_string(source).render(
        paper=paper,
        groups=list(groups.values()),
        counts=Counter(row.evidence.verdict for row in rows),
        meanings=_MEANINGS,
        charts=[(s, _drawn(found.chart)) for s, found in rows if found.chart],
        versions=versions,
    )


def _first_proof(evidence: Evidence) -> list[Section]:
    certificates = (json.loads(a.text) for a in evidence.artifacts if a.name.endswith(".json"))
    return next((proof_of(c) for c in certificates if c["kind"] == "impossibility"), [])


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
