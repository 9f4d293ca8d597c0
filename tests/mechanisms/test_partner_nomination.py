"""Partner nomination against a plain transcription of its construction, and against its theorem."""

import random
from fractions import Fraction

import pytest
from flint import fmpq

from mechanisms import (
    InputError,
    LotteryTooLarge,
    auto,
    certify_realization,
    guarantee,
    partner_nomination,
    round_by_slots,
)
from mechanisms.partner_nomination import pairings
from tests import oracle
from tests.mechanisms.test_contract import DEGENERATE
from verify.papers.tie_chores.data.instances import random_costs
from verify.papers.tie_chores.helpers.slots import SlotRun
from verify.papers.tie_chores.ours_partner_nomination import (
    NEAR_TIGHT,
    RATIO,
    keeps_eleven_sixths,
    nomination_marginals,
    of_kinds,
    tight_for_the_paper,
)
from verify.properties.auditing.sampling import related
from verify.properties.cases.schedules import round_robin, with_pairings


class Construction:
    """In its own symbols, with costs divided by L and a vector for each set."""

    def __init__(self, rows):
        n, self.chores = len(rows), range(len(rows[0]))
        self.n, self.k, self.q, self.reached = n, n // 2, n - n // 2, set()
        self.order = [sorted(self.chores, key=lambda e: (-row[e], e)) for row in rows]
        self.capped, self.D = [], []
        for row, order in zip(rows, self.order):
            unit = max(Fraction(sum(row), n), row[order[0]], 2 * row[order[n]])
            v = Fraction(row[order[n]]) / (unit or 1)
            self.capped.append([min(Fraction(cost) / (unit or 1), v) for cost in row])
            self.D.append(Fraction(self.q, 6) - (self.q - self.k) * (1 - v) if unit else 0)

    def H(self, i):
        return [int(e in self.order[i][: self.k]) for e in self.chores]

    def T(self, i, j):
        q, left, kept = self.q, self.order[j][self.n :], set()
        size, deleted = 2 * q - 3, q
        while left:
            remaining = [e for e in self.order[i] if e in left[:size]][deleted:]
            if remaining:
                self.reached.add("first block" if deleted == q else "later block")
            kept.update(remaining)
            left, size, deleted = left[size:], 3 * q - 3, 2 * q
        return [int(e in kept) for e in self.chores]

    def cost(self, i, vector):
        return sum(c * x for c, x in zip(self.capped[i], vector) if x)

    def R(self, j, i):
        whole = self.cost(j, offer := self.T(i, j))
        self.reached.add("λ < 1" if whole > self.D[j] else "λ = 1")
        return [x * self.D[j] / whole for x in offer] if whole > self.D[j] else offer

    def S(self, i, j):
        of_j, of_i = self.R(j, i), self.R(i, j)
        for name, agent, request in (("R_j", i, of_j), ("R_i", j, of_i)):
            if self.cost(agent, request) >= self.D[agent]:
                self.reached.add(name)
                return request
        shared = {a > b for a, b in zip(of_i, of_j) if a and b and a != b}
        self.reached |= {"max", *(f"max is {'R_i' if first else 'R_j'}" for first in shared)}
        return list(map(max, of_i, of_j))

    def fractions(self, pairs):
        x = [[Fraction(1, self.q)] * len(self.chores) for _ in range(self.n)]

        def move(giver, taker, vector, divisor):
            for e, amount in enumerate(vector):
                if amount:
                    x[giver][e] -= Fraction(amount) / divisor
                    x[taker][e] += Fraction(amount) / divisor

        for i, j in pairs:
            x[i] = [0] * len(self.chores)
            move(j, i, self.H(j), self.q)
            move(j, i, self.S(min(i, j), max(i, j)), self.q)
            for o in set(range(self.n)).difference(*pairs):
                self.reached.add("spare")
                move(o, i, self.H(o), self.k * self.q)
                move(o, i, list(map(max, self.T(i, o), self.T(o, i))), self.k * self.q)
        return [[fmpq(*value.as_integer_ratio()) for value in row] for row in x]


def seeded_profile(seed):
    dice = random.Random(seed)
    agents = 10 + seed % 6
    chores = agents + 1 if seed % 7 == 6 else dice.randint(agents + 2, 6 * agents)
    if seed % 4 == 3:
        return random_costs(agents, chores, seed)
    return [[int(1000 * cost) for cost in row] for row in related(dice, agents, chores)]


def with_uneven_requests(seed):
    """Each has her own small chores dearest, so both requests often fall short."""
    dice = random.Random(seed)
    return [[dice.randint(60, 99) for _ in range(45)] for _ in range(12 + seed % 2)]


PROFILES = {name: of_kinds(n, kinds) for name, (n, kinds, _) in NEAR_TIGHT.items()}
PROFILES |= {f"seed {seed}": seeded_profile(seed) for seed in range(24)}
PROFILES |= {f"uneven {seed}": with_uneven_requests(seed) for seed in range(4)}


def some_pairings(rows):
    return [pairings(len(rows)).draw(seed) for seed in range(2)]


@pytest.mark.parametrize("name", PROFILES)
def test_the_slots_hold_the_constructions_fractions_and_keep_the_ratio(name):
    rows = PROFILES[name]
    construction, lottery = Construction(rows), partner_nomination(rows)
    for pairs in some_pairings(rows):
        run = SlotRun(rows, with_pairings(lottery, [pairs]))
        assert run.branches[0].fractions == construction.fractions(pairs)
        assert run.worst_ratio <= RATIO


def reached_by(profiles):
    reached = set()
    for rows in profiles:
        construction = Construction(rows)
        for pairs in some_pairings(rows):
            construction.fractions(pairs)
        reached |= construction.reached
    return reached


def test_the_instances_reach_every_branch():
    branches = {"first block", "later block", "λ < 1", "λ = 1", "R_j", "R_i", "max", "spare"}
    assert reached_by(PROFILES[name] for name in NEAR_TIGHT) >= branches
    assert reached_by(PROFILES.values()) == branches | {"max is R_i", "max is R_j"}


@pytest.mark.parametrize(("name", "rows"), tight_for_the_paper().items())
def test_the_papers_mechanisms_pass_the_ratio_where_they_are_said_to_be_tight(name, rows):
    n, row = len(rows), rows[0]
    if name.endswith("plain"):
        plain = round_by_slots(rows, [[Fraction(1, n)] * len(row)] * n)
        assert SlotRun(rows, plain).worst_ratio == guarantee("zero-nomination", n) > RATIO
    else:
        k = (n - 1) // 2
        block_leaders = sum(row[k :: n - k])
        assert Fraction(n * block_leaders, sum(row)) == guarantee("nomination", n) > RATIO


@pytest.mark.parametrize("seed", range(8))
def test_seeded_profiles_keep_the_theorem(seed):
    assert [case for case, holds in keeps_eleven_sixths(seeded_profile(seed)) if not holds] == []


@pytest.mark.parametrize("agents", [10, 11])
@pytest.mark.parametrize("case", DEGENERATE)
def test_degenerate_input_gives_a_whole_lottery(agents, case):
    rows = oracle.exact(DEGENERATE[case](agents))
    outcomes = partner_nomination(rows).outcomes()
    marginals = oracle.marginals(outcomes, agents, len(rows[0]))
    assert [list(map(str, row)) for row in marginals] == [
        list(map(str, row)) for row in nomination_marginals(rows)
    ]
    assert all(len(bundle) <= 1 for _, allocation in outcomes for bundle in allocation)


@pytest.mark.parametrize("agents", [10, 11])
@pytest.mark.parametrize("zeros", [1, 10])
def test_all_zero_reports_among_many_chores(agents, zeros):
    rows = [[0] * 40] * zeros + random_costs(agents - zeros, 40, 0)
    assert [case for case, holds in keeps_eleven_sixths(rows) if not holds] == []


def test_long_numbers_give_a_certified_draw():
    rows = [[Fraction(10**50 + c, 10**49 + c) for c in row] for row in random_costs(12, 30, 0, 99)]
    assert auto(rows).draw(3) == partner_nomination(rows).draw(3)
    assert certify_realization(rows, auto(rows).draw(3), RATIO)["claim"]["ratio"] == "11/6"


def test_the_lottery_is_listed_up_to_n_chores_and_refused_beyond():
    assert sum(p for p, _ in partner_nomination(random_costs(10, 10, 0))) == 1
    with pytest.raises(LotteryTooLarge):
        partner_nomination(random_costs(10, 11, 0)).outcomes()


def test_a_round_robin_has_disjoint_pairs():
    assert all(len(set(sum(pairs, ()))) == 10 for n in (10, 11) for pairs in round_robin(n))


@pytest.mark.parametrize(
    ("agents", "instead"), [(1, "zero-nomination"), (2, "two-agent"), (9, "nomination")]
)
def test_too_few_agents_are_told_what_to_use(agents, instead):
    message = f"at least 10 agents, not {agents}; use {instead} or auto"
    with pytest.raises(InputError, match=message):
        partner_nomination([[1, 2]] * agents)
    with pytest.raises(InputError, match=message):
        guarantee("partner-nomination", agents)


def test_auto_keeps_eleven_sixths_for_every_n():
    assert max(guarantee("auto", n) for n in range(1, 200)) == RATIO
