"""Section 4.5: exactly one hard agent, who trades with every easy one."""

from collections.abc import Iterable, Iterator

import z3

from mechanisms.core.rationals import as_fraction
from verify.claims import (
    Control,
    Evidence,
    Implication,
    Statement,
    instead,
    proved_for_sums,
    real,
    without,
)
from verify.properties.calling.outputs import expected_cost
from verify.smt import Formula, Term

from .helpers.hard_agents import HARD, Values, excess, n, outside, runs_with, total
from .helpers.printed_fractions import trade_of

h, large_cost = z3.Reals("h large_cost")  # the number and cost of her chores above 0.94
shared, a, b = z3.Reals("shared a b")  # how many of them are among easy agent j's n dearest
traded, touched = z3.Reals("traded touched")  # her cost for j's n dearest: without, and with them
mean_traded, mean_untouched = z3.Reals("mean_traded mean_untouched")  # over j; the first times a
cost_1, cost_2, shift_1, shift_2 = z3.Reals("cost_1 cost_2 shift_1 shift_2")  # in each allocation
gamma, easy_1, easy_2 = z3.Reals("gamma easy_1 easy_2")  # j's bound, and her cost in each
easy_untouched, easy_large = z3.Reals("easy_untouched easy_large")  # j's costs outside her top n
STEP = 1 / (n * (n - 1))  # Δ

section_4_5 = Statement(
    "section-4.5",
    "Section 4.5",
    "For n ≥ 19, a single hard agent can trade with the easy ones so that her fractional cost "
    "moves by ±0.03 and theirs by less than 0.02, which keeps everyone within 1.97.",
    rests_on=["section-4.2"],
    gap="the argument that joins its steps",
    coq="section_4_5",
)


def measured_trades(sizes: Iterable[int]) -> Iterator[Values]:
    for run in runs_with(1, sizes):
        (hard,) = run.hard
        trade, row, agents = trade_of(run.agents, hard), run.costs[hard], len(run.agents)
        rates = {j: as_fraction(rate) for j, rate in trade.a.items()}
        common = run.values(hard) | {
            "h": len(trade.large),
            "large_cost": run.cost_of(hard, trade.large),
            "b": as_fraction(trade.b),
            "mean_traded": sum(rates[j] * run.cost_of(hard, trade.traded[j]) for j in rates)
            / (agents - 1),
            "mean_untouched": sum(run.cost_of(hard, trade.untouched[j]) for j in rates)
            / (agents - 1),
        }
        for s, (fractions, worst) in enumerate(zip(run.fractions, run.worst), start=1):
            common[f"shift_{s}"] = expected_cost(row, fractions[hard]) - sum(row) / agents
            common[f"cost_{s}"] = worst[hard]
        for j, top in trade.traded.items():
            easy = run.agents[j]
            yield common | {
                "shared": agents - len(top),
                "a": rates[j],
                "traded": run.cost_of(hard, top),
                "touched": run.cost_of(hard, top | trade.large),
                "gamma": as_fraction(easy.gamma),
                "easy_1": run.worst[0][j],
                "easy_2": run.worst[1][j],
                "easy_untouched": run.cost_of(j, trade.untouched[j]),
                "easy_large": run.cost_of(j, trade.large - set(easy.order[:agents])),
                **{f"easy_{name}": value for name, value in run.values(j).items()},
            }


def steps(least_agents: int) -> list[Implication]:
    """Every inequality of the section but the easy agents' cost in the first allocation."""
    size = {f"n ≥ {least_agents}": n >= least_agents}
    large = {**HARD, **size, "each adds over 0.44 to E": z3.And(h >= 1, real("0.44") * h < excess)}
    few = {**size, "5n/44": z3.And(shared >= 0, shared <= h, h < 5 * n / 44)}
    rate = {"a's definition": a * (n - shared) == shared}
    rates = z3.And(a >= 0, a < real("5/39"), b > 0, b < real("301/865"))

    def between(low: int, value: Term, high: Term) -> Formula:
        return z3.And(value > real(low), value < high)

    return [
        Implication(
            "5n/44 and 47n/440",
            given={**large, "E covers them": large_cost <= outside * h + excess},
            then=z3.And(h < 5 * n / 44, large_cost < 47 * n / 440),
            control=instead("with 46n/440", large_cost < 46 * n / 440),
        ),
        Implication(
            "5/39",
            given={**few, **rate},
            then=z3.And(a >= 0, a < real("5/39")),
            control=instead("with 5/40", a < real("5/40")),
        ),
        Implication(
            "173/440",
            given={**large, "E covers them": touched <= outside * (n + h) + excess},
            then=(total - touched) / n > real("173/440"),
            control=instead("with 174/440", (total - touched) / n > real("174/440")),
        ),
        Implication(
            "b's numerator is positive",
            given={
                **few,
                **rate,
                "large chores cost over 0.94": large_cost > real("0.94") * h,
                "the others do not": traded <= real("0.94") * (n - shared),
            },
            then=a * traded < large_cost,
            control=without("the others do not"),
        ),
        Implication(
            "0 < b < 301/865",
            given={
                **size,
                "47n/440": large_cost < 47 * n / 440,
                "173/440": mean_untouched > 173 * n / 440,
                "the numerator": z3.And(mean_traded >= 0, mean_traded < large_cost),
                "b's definition": b * mean_untouched == large_cost - mean_traded + real("0.03") * n,
            },
            then=z3.And(between(0, b, real("301/865")), b < real("0.35")),
            control=instead("with 300/865", b < real("300/865")),
        ),
        Implication(
            "every fraction is feasible",
            given={**size, "the bounds on a and b": rates},
            then=z3.And(
                [between(0, 1 / n + s * x * STEP, 2 / n) for x in (1, a, b) for s in (1, -1)]
                + [(n - 1) * x * STEP < 1 / n for x in (a, b)]
            ),
            control=without("the bounds on a and b"),
        ),
        Implication(
            "±0.03 keeps the hard agent within 1.97",
            given={
                **HARD,
                "±0.03": z3.And(shift_1 == real("-0.03"), shift_2 == real("0.03")),
                "Lemma 4.2, first allocation": cost_1 <= 1 + total / n + shift_1,
                "Lemma 4.2, second allocation": cost_2 <= real("0.94") + total / n + shift_2,
            },
            then=z3.And(cost_1 <= real("1.97"), cost_2 <= real("1.97")),
            control=instead("with 1.969", cost_2 <= real("1.969")),
        ),
        Implication(
            "0.02 in the second allocation",
            given={
                **few,
                "j is easy": gamma <= real("1.95"),
                "each costs her at most 0.5": easy_large <= h / 2,
                "Lemma 4.2": easy_2 <= gamma + STEP * easy_large,
            },
            then=z3.And(STEP * easy_large < real("0.02"), easy_2 < real("1.97")),
            control=Control("at n=3", replaced={f"n ≥ {least_agents}": n == 3}),
        ),
    ]


@section_4_5.check
def every_step(thorough: bool) -> Evidence:
    first_allocation = Implication(
        "0.02 in the first allocation",
        given={
            "n ≥ 19": n >= 19,
            "0 < b < 0.35": z3.And(b > 0, b < real("0.35")),
            "j is easy": z3.And(gamma <= real("1.95"), easy_untouched <= n),
            "Lemma 4.2": easy_1 <= gamma + b * STEP * easy_untouched,
        },
        then=z3.And(b * STEP * easy_untouched < real("0.02"), easy_1 < real("1.97")),
        control=Control("at n=18", replaced={"n ≥ 19": n == 18}),
    )
    scope = "each inequality on its own, all n ≥ 19, joined by the paper's argument"
    return proved_for_sums(scope, measured_trades((19, 22, 42)), *steps(19), first_allocation)
