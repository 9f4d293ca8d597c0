"""Upper and lower bounds by the number of agents, as an SVG with the gap between them shaded."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from verify.checking.report import Report
from verify.claims.evidence import Curve
from verify.recheck.standing import Standing

from .templates import rendered

_LEFT, _RIGHT, _TOP, _BOTTOM = 56, 470, 12, 288  # the plot's edges
_LINE_HEIGHT = 15


class Drawn(NamedTuple):
    curve: Curve
    ours: bool
    whole: bool


def curves_of(report: Report) -> list[Drawn]:
    return [
        Drawn(curve, entry.statement.ours, entry.standing == Standing.WHOLE)
        for entry in report.entries
        for row in entry.rows
        for curve in row.evidence.curves
    ]


def figure(curves: Sequence[Drawn]) -> str:
    """The number of agents is on a logarithmic scale, since the bounds move most at small n."""
    sizes = sorted({n for drawn in curves for n in drawn.curve.ratios})
    high = max(2, math.ceil(max(max(drawn.curve.ratios.values()) for drawn in curves)))

    def x(n: int) -> float:
        along = math.log(n / sizes[0]) / (math.log(sizes[-1] / sizes[0]) or 1)
        return round(_LEFT + (_RIGHT - _LEFT) * along, 1)

    def y(ratio: Fraction) -> float:
        return round(_BOTTOM - (_BOTTOM - _TOP) * float(ratio - 1) / (high - 1), 1)

    def gap(among: Sequence[Drawn]) -> list[tuple[float, float]]:
        def known(n: int, upper: bool) -> list[Fraction]:
            return [
                d.curve.ratios[n] for d in among if d.curve.upper == upper and n in d.curve.ratios
            ]

        both = [n for n in sizes if known(n, True) and known(n, False)]
        above = [(x(n), y(min(known(n, True)))) for n in both]
        return above + [(x(n), y(max(known(n, False)))) for n in reversed(both)]

    lines, lowest_label = [], 0.0
    for drawn in sorted(curves, key=lambda d: -d.curve.ratios[max(d.curve.ratios)]):
        points = [(x(n), y(ratio), f"n={n}: {ratio}") for n, ratio in drawn.curve.ratios.items()]
        across, down, _ = points[-1]
        if across < _RIGHT:
            label = across + 4, down - 8
        else:
            label = across + 8, (lowest_label := max(down + 4, lowest_label + _LINE_HEIGHT))
        lines.append((drawn, points, label))
    levels = [1 + Fraction((high - 1) * step, 5) for step in range(6)]
    return rendered(
        "figure.svg",
        box=(_LEFT, _RIGHT, _TOP, _BOTTOM),
        x_ticks=[(n, x(n)) for n in sizes if n in (2, 3, 4, 5, 10, 20, 40, 80)],
        y_ticks=[(f"{float(level):.1f}", y(level)) for level in levels],
        printed_gap=gap([drawn for drawn in curves if not drawn.ours]),
        gap=gap([drawn for drawn in curves if drawn.whole or not drawn.ours]),
        lines=lines,
    )
