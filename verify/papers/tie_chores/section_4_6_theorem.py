"""Section 4.6: the 1.97 mechanism as a whole."""

from fractions import Fraction

from mechanisms import guarantee, maximin_share, rebalancing, round_by_slots
from verify.claims import Backed, Evidence, Statement, certified, enumerated, sampled

from .data.instances import (
    Rows,
    among_easy_agents,
    at_the_threshold,
    certified_draw,
    certified_runs,
    near_tight,
    random_costs,
    uneven_hard_agents,
    with_hard_agents,
    with_nearly_large_chores,
)
from .helpers.hard_agents import LEVELS
from .helpers.printed_fractions import RATIO, agents_of, hard_among, is_as_printed
from .helpers.slots import Cases, SlotRun, draws_as_listed, draws_reach_the_listed, listed_whole

MORE_LEVELS = [(7, 7, 7, 7, 5, 1), (18, 9, 6, 2), (33, 22, 6, 3, 1)]  # n=35, 36 and 66
# n=42 with 505 chores: past 20,000 edges a graph is decomposed by halving, not by peeling.
MANY_LEVELS = (6,) * 3 + (3,) * 5 + (2,) * 4

theorem_4_4 = Statement(
    "theorem-4.4",
    "Theorem 4.4",
    "For n ≥ 19 some mechanism (rebalancing) has equal marginals, so it is truthful in expectation "
    "and envy-free ex ante, and no outcome exceeds 1.97 times an agent's MMS. Its running time "
    "is not checked.",
    rests_on=["section-4.3", "section-4.4", "section-4.5"],
    gap="a proof for every n, m (single instances hold)",
    main=True,
    coq="theorem_4_4",
)


def runs_certified(scope: str, sizes: list[tuple[int, int]]) -> Evidence:
    """For each (n, hard agents): the instance has that many, and its lottery has marginals 1/n."""
    found: dict[str, Backed] = {}
    cases = []
    for n, hard in sizes:
        name = f"n{n}-hard{hard}"
        rows = (uneven_hard_agents if n > 11 else with_hard_agents)(n, hard, 1)
        found |= certified_runs(rebalancing, {name: rows}, RATIO, equal=True)
        cases += [
            (f"{name}: count", len(hard_among(agents_of(rows))) == hard),
            (f"{name}: the ratio promised to users", guarantee("rebalancing", n) == RATIO),
        ]
    return certified(scope, found, claiming=cases)


def named(name: str, cases: Cases) -> Cases:
    return ((f"{name}: {case}", holds) for case, holds in cases)


def keeps_the_theorem(run: SlotRun, hard: int) -> Cases:
    yield f"{hard} agents are hard", len(hard_among(agents_of(run.rows))) == hard
    yield "the slots' marginals are 1/n", run.has_equal_marginals()
    yield from run.held_to(RATIO)
    yield "the slots hold the printed fractions", is_as_printed(run)


def plain_rounding_fails(rows: Rows) -> bool:
    """The slots of uniform fractions allow a whole allocation above 1.97 times a true MMS."""
    n, chores = len(rows), len(rows[0])
    plain = SlotRun(rows, round_by_slots(rows, [[Fraction(1, n)] * chores] * n))
    (branch,) = plain.branches
    agent = max(range(n), key=lambda i: branch.worst_cost(rows[i], i) / plain.bounds[i])
    outcome = branch.worst_outcome(rows[agent], agent)
    if outcome is None or not branch.allows(outcome):
        return False
    cost = sum(rows[agent][chore] for chore in outcome[agent])
    return cost > RATIO * maximin_share(rows[agent], n).value


@theorem_4_4.check
def near_tight_instances(thorough: bool) -> Evidence:
    families = [LEVELS, *MORE_LEVELS] if thorough else [LEVELS]
    runs: dict[str, SlotRun] = {}

    def cases() -> Cases:
        for levels in families:
            n = sum(levels) + 1
            for hard in (1, 2, 3, 4, 5, n):
                name, rows = f"n{n}-tight-hard{hard}", near_tight(levels, hard)
                run = runs[name] = SlotRun(rows, rebalancing(rows))
                yield from named(name, keeps_the_theorem(run, hard))
                yield f"{name}: plain rounding exceeds 1.97", plain_rounding_fails(rows)

    scope = (
        "where plain rounding's slots allow more than 1.97: the code's slots have marginals of 1/n "
        "and allow no more, and a draw from each branch keeps to them; one instance each with 1 to "
        f"5 and all agents hard, n={', '.join(str(sum(levels) + 1) for levels in families)}. The "
        "certificates are of each instance's dearest draw"
    )
    held = list(_up_to_a_failure(cases()))
    if not (found := enumerated(scope, held)).verdict.holds:
        return found
    dearest: dict[str, Backed] = {}
    for name, run in runs.items():
        for draw in sorted(run.draws.values(), key=run.ratio_of):
            dearest[f"{name}-draw"] = certified_draw(run.rows, draw, RATIO)
    detail = f"the slots allow at most {max(run.worst_ratio for run in runs.values())}"
    return certified(scope, dearest, detail, claiming=held)


def _up_to_a_failure(cases: Cases) -> Cases:
    for case in cases:
        yield case
        if not case[1]:
            return


@theorem_4_4.check
def at_the_printed_thresholds(thorough: bool) -> Evidence:
    instances = {
        "every Γ is 1.95": (near_tight(LEVELS, 0), 0),
        "one Γ is 1.95003": (among_easy_agents(42, [at_the_threshold(42, above=1)]), 1),
        "chores of 0.94 and 0.9401": (among_easy_agents(42, [with_nearly_large_chores(42)]), 1),
    }
    cases = (
        case
        for name, (rows, hard) in instances.items()
        for case in named(name, keeps_the_theorem(SlotRun(rows, rebalancing(rows)), hard))
    )
    scope = (
        "the code's slots hold the printed fractions and keep 1.97 on both sides of the thresholds "
        "1.95 and 0.94; three instances, n=42"
    )
    return sampled(scope, cases)


@theorem_4_4.check
def outcomes_of_large_graphs(thorough: bool) -> Evidence:
    def cases() -> Cases:
        one, two = (near_tight(MANY_LEVELS, hard) for hard in (1, 2))
        yield from named("1 hard", keeps_the_theorem(SlotRun(one, rebalancing(one)), 1))
        run = SlotRun(two, rebalancing(two))
        yield from named("2 hard", keeps_the_theorem(run, 2))
        for branch in run.branches:
            yield from named("2 hard", listed_whole(branch))
        yield "2 hard: draws reach what is listed", draws_reach_the_listed(run.branches[0])
        # One hard agent's fine fractions are halved in layers, but into thousands of outcomes.
        rows, shares = random_costs(4, 5001, 0), [Fraction(x, 101) for x in (19, 23, 28, 31)]
        fractions = [[shares[(agent + e) % 4] for e in range(5001)] for agent in range(4)]
        (branch,) = SlotRun(rows, round_by_slots(rows, fractions)).branches
        yield from named("fractions over 101", listed_whole(branch))

    scope = (
        "graphs large enough to be halved: slots and draws with 1 and 2 hard agents, n=42, m=505; "
        "every outcome of the second, and of a rounding with n=4, m=5,001"
    )
    return sampled(scope, cases())


@theorem_4_4.check
def draws_have_the_listed_chances(thorough: bool) -> Evidence:
    n = 19
    cases = (
        (f"{hard} hard", draws_as_listed(rebalancing(with_hard_agents(n, hard, 1))))
        for hard in (0, 2, 3, 5)
    )
    scope = f"every fall of the dice, on one instance each with 0, 2, 3 and 5 hard agents, n={n}"
    return sampled(scope, cases)


@theorem_4_4.check
def runs_of_every_branch(thorough: bool) -> Evidence:
    sizes = (19, 26, 40) if thorough else (19,)
    return runs_certified(
        "the whole lottery: marginals of 1/n, EF and 1.97 on one instance each with 0, 1, 2, 3 and "
        f"5 hard agents, n={', '.join(map(str, sizes))}",
        [(n, hard) for n in sizes for hard in (0, 1, 2, 3, 5)],
    )
