"""The built-in mechanisms by name, their guarantees, and the choice among them (Figure 1)."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from .allocation import Allocation
from .costs import Matrix, exact_costs
from .errors import InputError, quoted
from .lottery import Lottery
from .nomination import nomination, nominations
from .rebalancing import rebalancing
from .two_agent import require_two, two_agent
from .zero_nomination import zero_nomination

NAMES = ("auto", "zero-nomination", "nomination", "two-agent", "rebalancing")


class Choice(NamedTuple):
    name: str
    run: Callable[[Matrix], Lottery[Allocation]]
    ratio: Fraction
    k: int | None = None
    note: str = ""


def choose(name: str, agents: int, k: int | None = None) -> Choice:
    if name not in NAMES:
        raise InputError(f"unknown mechanism {quoted(name)}; choose from {', '.join(NAMES)}")
    if agents < 1:
        raise InputError("there must be at least one agent")
    if k is not None and name != "nomination":
        raise InputError(f"k is for the nomination mechanism, not for {name}")
    return _CHOOSERS[name](agents, k)


def auto(costs: Matrix) -> Lottery[Allocation]:
    """The mechanism with the best guarantee for this number of agents."""
    rows = exact_costs(costs)
    return choose("auto", len(rows)).run(rows)


def guarantee(name: str, agents: int, k: int | None = None) -> Fraction:
    """The ex-post MMS ratio that the named mechanism never exceeds.

    >>> [str(guarantee("auto", n)) for n in (1, 2, 3, 65, 66)]
    ['1', '4/3', '3/2', '65/33', '197/100']
    """
    return choose(name, agents, k).ratio


def _best(agents: int, _: int | None) -> Choice:
    fitting = ["zero-nomination", "rebalancing"]
    if agents >= 2:
        fitting.append("two-agent" if agents == 2 else "nomination")
    return min((choose(name, agents) for name in fitting), key=lambda choice: choice.ratio)


def _nomination(agents: int, asked: int | None) -> Choice:
    k = nominations(agents, asked)
    run = partial(nomination, k=k)
    if 2 * k < agents:
        return Choice("nomination", run, 2 - Fraction(1, agents - k), k)
    # In the paper's inequality (1) the coefficient of y₁ is now negative, so that term can go.
    note = "the paper promises no ratio for k > (n-1)/2; this is the weaker bound n/(n-k)"
    return Choice("nomination", run, Fraction(agents, agents - k), k, note)


def _two_agent(agents: int, _: int | None) -> Choice:
    require_two(agents)
    return Choice("two-agent", two_agent, Fraction(4, 3))


_CHOOSERS: dict[str, Callable[[int, int | None], Choice]] = {
    "auto": _best,
    "zero-nomination": lambda n, _: Choice("zero-nomination", zero_nomination, 2 - Fraction(1, n)),
    "nomination": _nomination,
    "two-agent": _two_agent,
    "rebalancing": lambda *_: Choice("rebalancing", rebalancing, Fraction(197, 100)),
}
