"""The built-in mechanisms by name, their guarantees, and the choice among them."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from .core.allocation import Allocation
from .core.costs import Matrix, exact_costs
from .core.errors import InputError, quoted
from .core.lottery import Lottery
from .nomination import nomination, nominations
from .pairing import FEWEST_AGENTS as FEWEST_FOR_PAIRING
from .pairing import pairing
from .partner_nomination import FEWEST_AGENTS as FEWEST_PARTNERS
from .partner_nomination import partner_nomination
from .parts.agents import require_agents
from .rebalancing import rebalancing
from .two_agent import require_two, two_agent
from .zero_nomination import zero_nomination

Run = Callable[[Matrix], Lottery[Allocation]]


class Choice(NamedTuple):
    name: str
    run: Run
    ratio: Fraction
    k: int | None = None
    note: str = ""


Chooser = Callable[[str, int, int | None], Choice]  # from its name, n and k; it may refuse n


def choose(name: str, agents: int, k: int | None = None) -> Choice:
    if name not in NAMES:
        raise InputError(f"unknown mechanism {quoted(name)}; choose from {', '.join(NAMES)}")
    if agents < 1:
        raise InputError("there must be at least one agent")
    if k is not None and name != "nomination":
        raise InputError(f"k is for the nomination mechanism, not for {name}")
    return best_of(_TABLE, agents) if name == "auto" else _TABLE[name](name, agents, k)


def auto(costs: Matrix) -> Lottery[Allocation]:
    """The mechanism with the best guarantee for this number of agents."""
    rows = exact_costs(costs)
    return choose("auto", len(rows)).run(rows)


def guarantee(name: str, agents: int, k: int | None = None) -> Fraction:
    """The ex-post MMS ratio that the named mechanism never exceeds.

    >>> [str(guarantee("auto", n)) for n in (1, 2, 3, 9, 12, 100)]
    ['1', '4/3', '3/2', '9/5', '11/6', '11/6']
    """
    return choose(name, agents, k).ratio


def best_of(names: Iterable[str], agents: int) -> Choice:
    """Of those that take this many agents, the first with the lowest ratio."""
    fitting = []
    for name in names:
        with suppress(InputError):
            fitting.append(choose(name, agents))
    return min(fitting, key=lambda choice: choice.ratio)


def _constant(run: Run, ratio: Fraction, fewest_agents: int = 1) -> Chooser:
    def chooser(name: str, agents: int, _: int | None) -> Choice:
        require_agents(name, agents, fewest_agents)
        return Choice(name, run, ratio)

    return chooser


def _nomination(name: str, agents: int, asked: int | None) -> Choice:
    k = nominations(agents, asked)
    run = partial(nomination, k=k)
    if 2 * k < agents:
        return Choice(name, run, 2 - Fraction(1, agents - k), k)
    # In the paper's inequality (1) the coefficient of y₁ is now negative, so that term can go.
    note = "the paper promises no ratio for k > (n-1)/2; this is the weaker bound n/(n-k)"
    return Choice(name, run, Fraction(agents, agents - k), k, note)


def _two_agent(name: str, agents: int, _: int | None) -> Choice:
    require_two(agents)
    return Choice(name, two_agent, Fraction(4, 3))


_TABLE: dict[str, Chooser] = {
    "zero-nomination": lambda name, n, _: Choice(name, zero_nomination, 2 - Fraction(1, n)),
    "nomination": _nomination,
    "two-agent": _two_agent,
    "rebalancing": _constant(rebalancing, Fraction(197, 100)),
    "partner-nomination": _constant(partner_nomination, Fraction(11, 6), FEWEST_PARTNERS),
    "pairing": _constant(pairing, Fraction(15, 8), FEWEST_FOR_PAIRING),
}
NAMES = ("auto", *_TABLE)
