"""Pairing against a plain transcription of its construction, and against its theorem."""

import random
import sys
from fractions import Fraction

import pytest
from flint import fmpq

from mechanisms import (
    InputError,
    certify_realization,
    guarantee,
    maximin_share,
    pairing,
    round_by_slots,
)
from mechanisms.catalog import choose
from tests import oracle
from tests.mechanisms.test_contract import DEGENERATE
from verify.papers.tie_chores.data.instances import random_costs, with_hard_agents
from verify.papers.tie_chores.helpers.slots import SlotRun
from verify.papers.tie_chores.ours_pairing import (
    RATIO,
    Report,
    at_the_thresholds,
    keeps_fifteen_eighths,
    near_tight,
    needing_case_c,
    tight_for_the_paper,
)

ALPHA = fmpq(15, 8)


class Normalized:
    """An agent in the construction's symbols, with her costs divided by L."""

    def __init__(self, row, n):
        chores = range(len(row))
        order = sorted(chores, key=lambda e: (-row[e], e))
        unit = max(fmpq(sum(row), n), fmpq(row[order[0]]), fmpq(2 * row[order[n]])) or 1
        self.c = [fmpq(cost) / unit for cost in row]
        self.ranked, k = [self.c[e] for e in order], (n + 1) // 4
        place = {e: r for r, e in enumerate(order)}
        self.H, self.T = [int(place[e] < k) for e in chores], set(order[:n])
        self.G = [min(1, max(0, fmpq(8 * n, 15) - place[e])) for e in chores]
        p, w, R = self.ranked[0], self.ranked[n], sum(self.ranked[n:]) / n
        self.g = ALPHA - self.ranked[k]
        self.hard, self.tight = p + w + R > ALPHA, p + w + R * n / (n - 1) > ALPHA

    def load(self, s, N, v):
        return sum(x * y * min(c, self.ranked[N // 2]) for x, y, c in zip(s, v, self.c))


class Construction:
    """Its equally likely fractional allocations, chore by chore, and the branches it took."""

    def __init__(self, rows):
        n, self.reached = len(rows), set()
        self.agents = agents = [Normalized(row, n) for row in rows]
        self.plain = [fmpq(1, n)] * len(rows[0])
        A = [i for i in range(n) if agents[i].hard]
        tight = [i for i in range(n) if agents[i].tight and i not in A]
        if len(A) % 2 and tight:
            self.reached.add("added")
            A.append(tight[0])
        if len(A) % 2:
            N, tables = n - 1, self.spread(A.pop(), A)
        else:
            self.reached.add("no o" if A else "none hard")
            N, tables = n, [[self.plain] * n]
        self.allocations = []
        for shares in tables:
            heads, tails = list(shares), list(shares)
            for i, j in zip(A[::2], A[1::2]):
                case, v = self.pair(agents[i], agents[j], shares[i], N)
                self.reached.add(case + " after spread" * (n > N))
                heads[i] = tails[j] = [s * x for s, x in zip(shares[i], v)]
                heads[j] = tails[i] = [s * (2 - x) for s, x in zip(shares[i], v)]
            self.allocations += [heads, tails] if A else [heads]

    def pair(self, i, j, s, N):
        out1 = [1 - max(both) for both in zip(i.H, j.H)]
        if i.load(s, N, out1) / i.g > j.load(s, N, out1) / j.g:
            i, j = j, i
        out2 = [1 - max(both) for both in zip(i.H, j.G)]
        if ALPHA * i.load(s, N, out2) <= i.g:
            return "a", [ALPHA * x for x in out2]
        scale1, scale2 = i.g / i.load(s, N, out1), i.g / i.load(s, N, out2)
        v1, v2 = [scale1 * x for x in out1], [scale2 * x for x in out2]
        load1, load2 = j.load(s, N, v1), j.load(s, N, v2)
        if load2 >= j.g:
            return "b", v2
        return "c", [x + (y - x) * (load1 - j.g) / (load1 - load2) for x, y in zip(v1, v2)]

    def spread(self, odd, A):
        n, o = len(self.agents), self.agents[odd]

        def v_of(j, t):
            top = set() if j in A else {e for e in self.agents[j].T if not o.H[e]}
            rest = 1 + 2 * t / 5 if j in A else 1 + t
            return [0 if h else fmpq(n, len(top)) if e in top else rest for e, h in enumerate(o.H)]

        def v(t):
            others = [v_of(j, t) for j in range(n) if j != odd]
            return [sum(column, fmpq(0)) / (n - 1) for column in zip(*others)]

        low, high = (o.load(self.plain, n, v(fmpq(t))) for t in (0, 1))
        t = fmpq(1) if high <= o.g else (o.g - low) / (high - low)
        self.reached.add("t = 1" if t == 1 else "t < 1")
        heads, tails = (
            [[(1 + fmpq(sign, n - 1) * (1 - x)) / n for x in v_of(j, t)] for j in range(n)]
            for sign in (1, -1)
        )
        heads[odd], tails[odd] = [x / n for x in v(t)], [(2 - x) / n for x in v(t)]
        return [heads, tails]


def seeded_profile(seed):
    """Hard and easy agents of every n modulo 4 and 15, whose dear chores overlap in part."""
    dice, n = random.Random(seed), 16 + seed % 15
    hard, rows = dice.choice([1, 3, n - 2, n - 1, n]), []
    while len(rows) < n:
        high = dice.randint(100, 170), dice.choice([n // 5, (n + 1) // 4, (n + 1) // 4])
        levels = [high, (dice.randint(50, 100), dice.choice([0, n, n]))]
        if len(rows) >= hard:
            levels = [(dice.randint(150, 200), dice.randint(n // 2, n))]
        report = Report(dice.randrange(5 * n), levels, dice.randint(30, 60))
        row = [cost and cost - dice.randint(0, 2) for cost in report.row(n, 5 * n)]
        agent = Normalized(row, n)
        if len(rows) >= hard or (agent.hard if seed % 2 else agent.tight):
            rows.append(row)
    return dice.sample(rows, n)


SEEDS = [*range(14), 29, 25]  # case (b) is rare
EDGES = [(44, 44), (45,), (45, 41, 42, 44), (45, 45, 42), (44, 45, 45, 45), (45, 45, 45)]
PROFILES = near_tight() | {f"edge {ones}": at_the_thresholds(*ones) for ones in EDGES}
PROFILES |= {f"seed {seed}": seeded_profile(seed) for seed in SEEDS}
PROFILES["only just tight"] = [
    [1000 * cost + (agent == 1 and cost == 1) for cost in row]
    for agent, row in enumerate(at_the_thresholds(45))
]
PROFILES["all-zero reports"] = with_hard_agents(16, 16, 0)[:3] + [[0] * 31] * 13
PROFILES["one chore more than agents"] = random_costs(16, 17, 0)


@pytest.mark.parametrize("name", PROFILES)
def test_the_slots_hold_the_constructions_fractions_and_keep_the_theorem(name):
    rows = PROFILES[name]
    run, wanted = SlotRun(rows, pairing(rows)), Construction(rows).allocations
    assert [branch.fractions for branch in run.branches] == wanted
    assert {branch.probability for branch in run.branches} == {fmpq(1, len(wanted))}
    assert run.worst_ratio <= RATIO
    assert run.has_equal_marginals()


@pytest.mark.parametrize(
    ("name", "branch"),
    [
        *[(f"case-{case}", case) for case in "abc"],
        *[(f"case-{case}-after-spread", f"{case} after spread") for case in "abc"],
        ("case-a", "no o"),
        ("spread-in-part", "t < 1"),
        ("spread-in-full", "t = 1"),
        ("edge (44, 44)", "none hard"),
        ("edge (45, 41, 42, 44)", "added"),
        ("only just tight", "added"),
    ],
)
def test_an_instance_reaches_the_branch_it_is_named_for(name, branch):
    assert branch in Construction(PROFILES[name]).reached


def test_the_seeded_profiles_reach_every_branch():
    reached = set().union(*(Construction(seeded_profile(seed)).reached for seed in SEEDS))
    cases = {case + after for case in "abc" for after in ("", " after spread")}
    assert reached >= cases | {"no o", "added", "t < 1", "t = 1"}


def test_without_case_c_an_outcome_passes_the_ratio_of_a_true_mms(monkeypatch):
    rows = needing_case_c()
    assert Construction(rows).reached & set("abc") == {"c"}
    monkeypatch.setattr(sys.modules["mechanisms.pairing"], "how_far", lambda *_: fmpq(0))
    branches = SlotRun(rows, pairing(rows)).branches
    choices = [(branch, agent) for branch in branches for agent in (0, 1)]
    branch, agent = max(choices, key=lambda pair: pair[0].worst_cost(rows[pair[1]], pair[1]))
    outcome = branch.worst_outcome(rows[agent], agent)
    assert branch.allows(outcome)
    share = maximin_share(rows[agent], len(rows)).value
    assert oracle.cost(rows[agent], outcome[agent]) > RATIO * share


@pytest.mark.parametrize("name", tight_for_the_paper())
def test_the_papers_mechanisms_pass_the_ratio_where_they_are_said_to_be_tight(name):
    rows = tight_for_the_paper()[name]
    n, row = len(rows), rows[0]
    if name.endswith("plain"):
        plain = round_by_slots(rows, [[Fraction(1, n)] * len(row)] * n)
        assert SlotRun(rows, plain).worst_ratio == guarantee("zero-nomination", n) > RATIO
    else:
        k = (n - 1) // 2
        assert Fraction(n * sum(row[k :: n - k]), sum(row)) == guarantee("nomination", n) > RATIO


@pytest.mark.parametrize("seed", range(15, 18))
def test_draws_on_seeded_profiles_keep_to_the_slots(seed):
    rows = seeded_profile(seed)
    assert all(holds for _, holds in keeps_fifteen_eighths(SlotRun(rows, pairing(rows))))


@pytest.mark.parametrize("case", DEGENERATE)
def test_degenerate_input_gives_a_whole_lottery(case):
    rows = oracle.exact(DEGENERATE[case](16))
    outcomes, chores = choose("pairing", 16).run(rows).outcomes(), len(rows[0])
    assert oracle.marginals(outcomes, 16, chores) == [[Fraction(1, 16)] * chores] * 16
    assert all(len(bundle) <= 1 for _, allocation in outcomes for bundle in allocation)


def test_the_scale_of_a_report_changes_nothing():
    rows = PROFILES["case-c-after-spread"]
    scaled = [[Fraction(c * 10**50, 10**49 + i) for c in row] for i, row in enumerate(rows)]
    assert pairing(scaled).draw(3) == pairing(rows).draw(3)
    assert certify_realization(scaled, pairing(scaled).draw(3), RATIO)["claim"]["ratio"] == "15/8"


@pytest.mark.parametrize(
    ("agents", "instead"), [(1, "zero-nomination"), (2, "two-agent"), (15, "nomination")]
)
def test_too_few_agents_are_told_what_to_use(agents, instead):
    message = f"pairing needs at least 16 agents, not {agents}; use {instead} or auto"
    with pytest.raises(InputError, match=message):
        pairing([[1, 2]] * agents)
    with pytest.raises(InputError, match=message):
        guarantee("pairing", agents)
