"""Section 1: Figure 1 and the two headline results."""

from fractions import Fraction

from mechanisms.catalog import best_of
from verify.claims import Curve, Evidence, Statement, enumerated

from .data.printed_figure import LOWER, UPPER, printed
from .data.tables import small_per_large

IN_THE_PAPER = ("zero-nomination", "nomination", "two-agent", "rebalancing")

figure_1 = Statement(
    "figure-1",
    "Figure 1, Results 1 and 2",
    "For every n ≥ 2 some truthful mechanism has ratio at most 1.97, and none has a ratio below "
    "13/12. Rebalancing overtakes nomination at n=66.",
    rests_on=["theorem-3.5", "theorem-4.4", "theorem-B.4", "theorem-5.1"],
    gap="the results for every n (the figure's points hold)",
    main=True,
    coq="figure_1",
)


def lower_bound(n: int) -> Fraction:
    """The best of the bounds in Section 5 that apply to n agents."""
    if n == 2:
        return Fraction(4, 3)
    family = 1 + Fraction(1, 2 * small_per_large(n) + 1)
    return max(family, Fraction(13, 12)) if n >= 4 else family


@figure_1.check
def points_recomputed(thorough: bool) -> Evidence:
    sizes = range(2, 81)
    best = [best_of(IN_THE_PAPER, n) for n in sizes]
    upper, lower = [choice.ratio for choice in best], [lower_bound(n) for n in sizes]
    cases = [
        (f"n={n}: {value} is printed as {text}", round(value, 10) == Fraction(text))
        for values, series in ((upper, UPPER), (lower, LOWER))
        for n, value, text in zip(sizes, values, printed(series), strict=True)
    ]
    switch = next(n for n, choice in zip(sizes, best) if choice.name == "rebalancing")
    found = enumerated(
        f"all {len(cases)} points and the switch, from the theorems' formulas, to ten decimals",
        [*cases, (f"the switch is at n={switch}", switch == 66)],
    )
    return found.with_curves(
        Curve("1.97, from n=66", upper=True, ratios=dict(zip(sizes, upper))),
        Curve("13/12", upper=False, ratios=dict(zip(sizes, lower))),
    )
