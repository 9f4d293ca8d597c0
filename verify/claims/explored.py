"""Evidence from running the real code on all real costs."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import partial
from typing import Any

from mechanisms import maximin_share
from verify.properties.outputs import Mechanism
from verify.properties.proving import prove
from verify.symbolic.explorer import Explorer, Rows, Unfollowable
from verify.symbolic.shares import Shares
from verify.verdicts import Verdict

from .evidence import EXPLORER, Evidence, joined

# Given costs, yields (agent, bundle) pairs to bound; nothing where the lemma does not apply.
Bundles = Callable[[Any], Iterable[tuple[int, Iterable[int]]]]
_SECONDS = 800


def mechanism_proved(
    scope: str, mechanism: Mechanism, agents: int, most_chores: int, ratio: Fraction, claims: str
) -> Evidence:
    """At every m up to `most_chores`. The control is that a skewed copy fails every claim."""
    parts, paths = [], 0
    for chores in range(1, most_chores + 1):
        findings = prove(
            mechanism, agents, chores, ratio=ratio, claims=claims, time_limit=_SECONDS, workers=0
        )
        paths += findings["mms"].count
        for result in findings:
            parts.append(Evidence(result.verdict, result.scope, str(result), (EXPLORER,)))
    skewed = partial(_skewed, mechanism)
    control = prove(skewed, agents, min(most_chores, 3), ratio=ratio, claims=claims, workers=0)
    name = "a copy that gives agent 0 everything when her first two costs are equal"
    parts.append(_controlled(all(result.verdict == Verdict.REFUTED for result in control), name))
    return joined(scope, parts, f"{paths:,} paths (control refuted: {name})")


def _skewed(mechanism: Mechanism, costs: Any) -> Any:
    if costs[0][0] == costs[0][1]:
        return [(1, [range(len(costs[0]))] + [()] * (len(costs) - 1))]
    return mechanism(costs)


def always_true(
    scope: str,
    sizes: Iterable[tuple[int, int]],
    predicate: Callable[[Any], bool],
    control: tuple[str, Callable[[Any], bool]],
) -> Evidence:
    """The predicate holds of all real costs at each size, and the control fails on some."""

    def faults(test: Callable[[Any], bool]) -> Callable[[Explorer], Iterator[Rows | None]]:
        return lambda explorer: (
            None if holds is True else explorer.example([]) for holds in explorer.paths(test)
        )

    searches = ((faults(test), test) for test in (predicate, control[1]))
    return _explored(scope, list(sizes), control[0], *searches)


def always_within(
    scope: str,
    sizes: Iterable[tuple[int, int]],
    bundles: Bundles,
    ratio: Fraction,
    control: Fraction,
) -> Evidence:
    """Each bundle is within `ratio` of its agent's true MMS, and some bundle exceeds `control`."""

    def search(limit: Fraction) -> "_Search":
        def faults(explorer: Explorer) -> Iterator[Rows | None]:
            shares = Shares(explorer)
            for held in explorer.paths(lambda costs: [(a, tuple(b)) for a, b in bundles(costs)]):
                if held:
                    yield next(filter(None, (shares.where_above(*h, limit) for h in held)), None)

        def holds(costs: Rows) -> bool:
            return all(
                sum(costs[agent][e] for e in bundle)
                <= limit * maximin_share(costs[agent], len(costs)).value
                for agent, bundle in bundles(costs)
            )

        return faults, holds

    return _explored(scope, list(sizes), f"ratio {control}", search(ratio), search(control))


# A fault or None for each path that the claim applies to; and the claim on plain numbers.
_Search = tuple[Callable[[Explorer], Iterator[Rows | None]], Callable[[Rows], bool]]


def _explored(
    scope: str, sizes: list[tuple[int, int]], control_name: str, claim: _Search, control: _Search
) -> Evidence:
    paths = 0
    try:
        for size in sizes:
            for costs in claim[0](Explorer(*size)):
                paths += 1
                if costs is not None:
                    verdict = Verdict.UNDECIDED if claim[1](costs) else Verdict.REFUTED
                    spelled = [list(map(str, row)) for row in costs]
                    return Evidence(verdict, scope, f"fails at {spelled}", (EXPLORER,))
        if not paths:
            return Evidence(Verdict.UNDECIDED, scope, "it applies on no path")
        fault = next(filter(None, control[0](Explorer(*sizes[-1]))), None)
    except Unfollowable as error:
        return Evidence(Verdict.UNDECIDED, scope, str(error))
    refuted = fault is not None and not control[1](fault)
    detail = f"{paths:,} paths (control refuted: {control_name})"
    return joined(scope, [_controlled(refuted, control_name)], detail)


def _controlled(refuted: bool, name: str) -> Evidence:
    verdict = Verdict.PROVED if refuted else Verdict.UNDECIDED
    return Evidence(verdict, f"the control ({name})", "was not refuted", (EXPLORER,))
