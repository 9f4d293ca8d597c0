"""Each agent's marginals as a decision diagram over all costs, and truthfulness from it.

A fork whose two sides give an agent the same diagram is dropped, and equal parts are shared. That
usually shrinks thousands of paths to a few tests, so one query covers every pair of paths.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import z3

from verify.smt import Formula, NotReplayable, Term, fraction_in, real, some, total

from .cells import Space
from .explorer import Rows, Trail
from .polynomials import Terms, as_term, degree
from .queries import Unknown, small_integer_model

Marginals = tuple[tuple[Terms, Terms], ...]  # for each chore, a numerator and a denominator


class Leaf(NamedTuple):
    marginals: Marginals | None  # None outside the domain


class Test(NamedTuple):
    terms: Terms
    if_not: int
    if_positive: int


Nodes = Sequence[tuple[int, Leaf | Test]]  # children first


class Diagrams:
    """Grows as paths are added in any order. `roots` exists only once no path is missing."""

    def __init__(self) -> None:
        self._numbers: dict[Leaf | Test, int] = {}  # children come before their parents
        self._finished: dict[Trail, tuple[int, ...]] = {}  # a node for each agent

    @property
    def roots(self) -> tuple[int, ...] | None:
        return self._finished.get(())

    def add_path(self, trail: Trail, marginals: Sequence[Marginals]) -> None:
        self._finish(trail, tuple(self._number(Leaf(row)) for row in marginals))

    def add_outside(self, trail: Trail, agents: int) -> None:
        self._finish(trail, (self._number(Leaf(None)),) * agents)

    def absorb(self, other: "Diagrams") -> None:
        ours: list[int] = []
        for node in other._numbers:
            if isinstance(node, Test):
                node = Test(node.terms, ours[node.if_not], ours[node.if_positive])
            ours.append(self._number(node))
        for trail, nodes in other._finished.items():
            self._finish(trail, tuple(ours[node] for node in nodes))

    def nodes_under(self, root: int) -> Iterator[tuple[int, Leaf | Test]]:
        nodes, needed = list(self._numbers), {root}
        for number in range(root, -1, -1):
            if number in needed and isinstance(node := nodes[number], Test):
                needed |= {node.if_not, node.if_positive}
        return ((number, nodes[number]) for number in sorted(needed))

    def _number(self, node: Leaf | Test) -> int:
        return self._numbers.setdefault(node, len(self._numbers))

    def _finish(self, trail: Trail, nodes: tuple[int, ...]) -> None:
        while trail:
            parent, (terms, truth) = trail[:-1], trail[-1]
            sibling = self._finished.pop((*parent, (terms, not truth)), None)
            if sibling is None:
                break
            pairs = zip(sibling, nodes) if truth else zip(nodes, sibling)
            nodes = tuple(a if a == b else self._number(Test(terms, a, b)) for a, b in pairs)
            trail = parent
        self._finished[trail] = nodes


def profitable_lie(
    space: Space, agent: int, nodes: Nodes, goods: bool = False, two_values: bool = False
) -> tuple[Rows, list[Any]] | None:
    """True costs and a report that lowers her expected cost (for goods, raises it), if any."""
    if len(nodes) == 1 and _is_constant(nodes[0][1]):
        return None
    lie, honest, lying, rules = _lies(space, agent, nodes, two_values)
    query = [*rules, lying > honest if goods else lying < honest]
    model = space.oracle.model(query, _is_linear(nodes), large=True)
    if model is None:
        return None
    model = small_integer_model(query, [*space.variables, *lie]) or model
    try:
        rows = [[fraction_in(model, cost) for cost in row] for row in [*space.rows, lie]]
    except NotReplayable:
        raise Unknown("the only lie found is irrational, so it cannot be replayed") from None
    return rows[:-1], rows[-1]


def can_lie(space: Space, agent: int, nodes: Nodes, two_values: bool) -> bool:
    """Whether the domain has costs at which she can report anything but the truth."""
    lie, _, _, rules = _lies(space, agent, nodes, two_values)
    differs = some([told != true for told, true in zip(lie, space.rows[agent])])
    return space.oracle.model([*rules, differs], _is_linear(nodes), large=True) is not None


def _lies(
    space: Space, agent: int, nodes: Nodes, two_values: bool
) -> tuple[list[Term], Term, Term, list[Formula]]:
    """A report, her expected cost without and with it, and rules that keep both in the domain."""
    lie = z3.RealVector("lie", space.chores)
    lying = [v for a, row in enumerate(space.rows) for v in (lie if a == agent else row)]
    honest_cost, honest_rules = _expected_cost("honest", nodes, space.variables, space.rows[agent])
    lying_cost, lying_rules = _expected_cost("lying", nodes, lying, space.rows[agent])
    allowed = [rule for row in [*space.rows, lie] for rule in space.allowed(row)]
    if two_values:
        low, high = z3.Reals("low high")
        allowed += [some([cost == low, cost == high]) for cost in [*space.variables, *lie]]
    return lie, honest_cost, lying_cost, [*allowed, *honest_rules, *lying_rules]


def _is_linear(nodes: Nodes) -> bool:
    return all(degree(n.terms) <= 1 if isinstance(n, Test) else _is_constant(n) for _, n in nodes)


def _expected_cost(
    name: str, nodes: Nodes, reports: list[Term], truth: list[Term]
) -> tuple[Term, list[Formula]]:
    """A variable, and rules that make it the true expected cost at the leaf the reports reach."""
    cost, rules = z3.Real(f"{name}_cost"), []
    reached = {number: z3.Bool(f"{name}_at_{number}") for number, _ in nodes}
    for number, node in nodes:
        if isinstance(node, Test):
            positive = as_term(node.terms, reports) > 0
            then = z3.If(positive, reached[node.if_positive], reached[node.if_not])
        elif node.marginals is None:
            then = z3.BoolVal(False)
        else:
            parts = [c * _chance(*x, reports) for c, x in zip(truth, node.marginals) if x[0]]
            then = cost == total(parts)
        rules.append(z3.Implies(reached[number], then))
    return cost, [*rules, reached[nodes[-1][0]]]


def _chance(top: Terms, bottom: Terms, reports: list[Term]) -> Term:
    if degree(top) == degree(bottom) == 0:
        return real(f"{top[0][0]}/{bottom[0][0]}")
    return as_term(top, reports) / as_term(bottom, reports)


def _is_constant(node: Leaf | Test) -> bool:
    if not isinstance(node, Leaf):
        return False
    return all(degree(part) == 0 for chance in node.marginals or () for part in chance)
