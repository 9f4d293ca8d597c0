"""Hypothesis strategies for the costs on which mechanisms tend to go wrong.

They are rich in ties, zeros, near-ties, the paper's tight families and hard agents. Every cost is
a `fractions.Fraction`.
"""

import operator
import random
from collections.abc import Sequence
from fractions import Fraction

from hypothesis import strategies as st

from .properties.auditing.sampling import Report, changed, related, shaped

__all__ = ["misreports", "profiles", "reports"]

_DRAWN_ONE_BY_ONE = 200  # past this many costs, Hypothesis picks seeds instead of each cost
_seeded = st.integers(0, 2**32).map(random.Random)


def reports(agents: int, chores: int) -> st.SearchStrategy[Report]:
    """One agent's costs."""
    agents, chores = operator.index(agents), operator.index(chores)
    whole_rows = _seeded.map(lambda dice: shaped(dice, agents, chores))
    if agents * chores > _DRAWN_ONE_BY_ONE:
        return whole_rows
    entries = (st.integers(0, 3), st.integers(0, 1000), st.fractions(0, 10, max_denominator=12))
    plain = (st.lists(entry.map(Fraction), min_size=chores, max_size=chores) for entry in entries)
    return st.one_of(*plain) | whole_rows


def profiles(agents: int, chores: int) -> st.SearchStrategy[list[Report]]:
    """A cost matrix, with a row for each agent."""
    agents, chores = operator.index(agents), operator.index(chores)
    together = _seeded.map(lambda dice: related(dice, agents, chores))
    if agents * chores > _DRAWN_ONE_BY_ONE:
        return together
    return st.lists(reports(agents, chores), min_size=agents, max_size=agents) | together


@st.composite
def misreports(draw: st.DrawFn, costs: Sequence[Sequence[Fraction]]) -> tuple[int, Report]:
    """An agent and a lie for her: a change to her true costs, or another report altogether."""
    agent = draw(st.integers(0, len(costs) - 1))
    near = _seeded.map(lambda dice: changed(dice, list(costs[agent]), costs))
    return agent, draw(near | _seeded.map(lambda dice: shaped(dice, len(costs), len(costs[0]))))
