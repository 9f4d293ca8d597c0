"""What the explorer decides from a cone's rays, held against Z3; and its domains."""

import random
from fractions import Fraction

import pytest
import z3

from mechanisms import two_agent
from verify.smt import real, splits_within, total
from verify.symbolic.cones import Cone
from verify.symbolic.explorer import Explorer
from verify.symbolic.extremes import Extreme
from verify.symbolic.goods import GoodsShares
from verify.symbolic.partitions import stays_within
from verify.symbolic.queries import recording
from verify.symbolic.shares import Shares


def satisfiable(*formulas):
    solver = z3.SimpleSolver()
    solver.add(*formulas)
    status = solver.check()
    assert status != z3.unknown
    return status == z3.sat


def random_cuts(dice, size, count):
    """Each step's cone, row and rules, with a form to cut by. Opposite forms make flat cones."""
    descending, positive = dice.random() < 0.3, dice.random() < 0.3
    space = Explorer(1, size, descending, positive).space
    cone, row, forms = Cone.of_all(size, descending, positive), space.rows[0], []
    rules = space.allowed(row)
    for _ in range(count):
        form = tuple(dice.choice((-2, -1, -1, 0, 0, 1, 1, 2)) for _ in row)
        if forms and dice.random() < 0.25:
            form = tuple(-weight for weight in dice.choice(forms))
        forms.append(form)
        term = total([weight * cost for weight, cost in zip(form, row)])
        yield cone, row, rules, form, term
        values = cone.values(form)
        if all(cone.sides(values)):
            truth = dice.random() < 0.5
            cone, rules = cone.cut(values, truth), [*rules, term > 0 if truth else term <= 0]


def test_rays_and_z3_agree_on_which_sides_exist():
    dice, seen = random.Random(0), set()
    for _ in range(50):
        size = dice.randint(1, 6)
        for cone, row, rules, form, term in random_cuts(dice, size, 10):
            sides = cone.sides(cone.values(form))
            assert sides == (satisfiable(*rules, term <= 0), satisfiable(*rules, term > 0))
            assert satisfiable(*rules, *(c == x for c, x in zip(row, cone.point(size))))
            seen.add(sides)
    assert len(seen) == 3


def test_rays_and_z3_agree_on_the_ratio():
    dice, seen, mms = random.Random(1), set(), z3.Real("mms")
    for _ in range(40):
        size, agents = dice.randint(2, 6), dice.randint(1, 3)
        *_, (cone, row, rules, _, _) = random_cuts(dice, size, dice.randint(1, 6))
        partition = splits_within(row, agents, mms)
        for ratio in map(Fraction, ("0", "1/2", "1", "6/5", "4/3", "3/2")):
            bundle = dice.sample(range(size), dice.randint(0, size))
            above = total([row[chore] for chore in bundle]) > real(ratio) * mms
            within = stays_within(cone, bundle, ratio, agents)
            assert within == (not satisfiable(*rules, partition, above))
            seen.add(within)
    assert seen == {False, True}


def test_a_mechanism_has_the_same_paths_by_rays_and_by_z3():
    def trails():
        explorer = Explorer(2, 4)
        return {tuple(explorer.trail) for _ in explorer.paths(two_agent)}

    with recording(small=True) as record:
        by_z3 = trails()
    assert len(record.small) > 100
    assert trails() == by_z3


def test_a_cone_with_too_many_rays_is_left_to_z3(monkeypatch):
    monkeypatch.setattr("verify.symbolic.cells.MAX_RAYS", 4)
    assert len(list(Explorer(2, 4).paths(two_agent))) == 418


def test_a_domain_removes_paths():
    def signs(costs):
        return costs[0][0] < costs[0][1], costs[0][1] > 0

    assert len(set(Explorer(1, 2).paths(signs))) == 3
    assert set(Explorer(1, 2, same_order=True).paths(signs)) == {(False, False), (False, True)}
    assert set(Explorer(1, 2, positive=True).paths(signs)) == {(False, True), (True, True)}


def test_the_worst_ratios_of_taking_turns_in_the_same_order():
    explorer = Explorer(2, 4, same_order=True, positive=True)
    explorer.follow(len, ())
    assert Shares(explorer).worst_with(0, (0, 2), Fraction(0)) == Fraction(3, 2)
    goods = GoodsShares(explorer)
    assert goods.worst_with(1, (1, 3), None) == Fraction(1, 2)
    assert goods.where_beyond(1, (1, 3), Fraction(1, 2)) is None
    assert goods.where_beyond(1, (1, 3), Fraction(51, 100)) is not None


def test_goods_have_no_ratio_where_every_share_is_zero():
    explorer = Explorer(3, 2)
    explorer.follow(len, ())
    assert GoodsShares(explorer).worst_with(0, (), None) is None


KEYS = (lambda c, e: c, lambda c, e: -c, lambda c, e: (c, -e), lambda c, e: [c, e % 2])


@pytest.mark.parametrize("key", KEYS)
@pytest.mark.parametrize(("builtin", "sign"), [(min, 1), (max, -1)])
def test_a_scan_from_the_back_picks_what_python_picks(builtin, sign, key):
    def pick(choose, costs):
        return choose(range(5), key=lambda e: key(costs[0][e], e))

    explorer, ours = Explorer(1, 5, same_order=True), Extreme(builtin, sign)
    assert all(explorer.paths(lambda costs: pick(ours, costs) == pick(builtin, costs)))
    if key is not KEYS[-1]:
        assert len(list(explorer.paths(lambda costs: pick(ours, costs)))) <= 5


def test_polynomials_with_the_same_degrees_and_coefficients_stay_apart():
    space = Explorer(1, 3).space
    x, y, z = space.generators
    assert space.atom(x * y - z) is not space.atom(x - y * z)
    assert space.atom(2 * x - 2 * y) is space.atom(x - y)
