"""Evidence from running the real code on all real costs."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import partial
from typing import Any

from mechanisms import InputError, maximin_share
from verify.properties.auditing.audit import audit
from verify.properties.calling.outputs import Mechanism
from verify.properties.calling.predicates import Predicate
from verify.properties.proving.prove import prove
from verify.properties.questions import OUTPUT
from verify.properties.results import ClaimResult, Findings
from verify.symbolic.explorer import Explorer, Rows, Unfollowable
from verify.symbolic.shares import Shares
from verify.verdicts import Verdict

from .evidence import EXPLORER, OUR_CODE, Evidence, exact_ratio, joined, pair

# Given costs, yields (agent, bundle) pairs to bound; nothing where the lemma does not apply.
Bundles = Callable[[Any], Iterable[tuple[int, Iterable[int]]]]
_SECONDS = 800


def properties_proved(
    mechanism: Mechanism | str,
    agents: int,
    chores: int,
    claims: Any,
    ratio: object = None,
    *,
    tight: bool = False,
    **options: Any,
) -> Evidence:
    """`prove`'s verdict at one size, with its options. If `tight`, the ratio must be reached."""
    options = {"time_limit": _SECONDS, "workers": 0, **options}
    findings = prove(mechanism, agents, chores, claims=claims, ratio=ratio, **options)
    found = _from_findings(findings, ratio, EXPLORER)
    if not tight or not found.verdict.holds:
        return found
    worst = prove(mechanism, agents, chores, claims="mms", **options)["mms"]
    if worst and worst.ratio != exact_ratio(ratio):
        return Evidence(
            Verdict.REFUTED, found.scope, f"the worst ratio is {worst.ratio}", (EXPLORER,)
        )
    exactly = Evidence(worst.verdict, worst.scope, worst.detail, (EXPLORER,))
    return joined(f"{found.scope}, which is the worst exactly", [found, exactly], found.detail)


def properties_tested(
    mechanism: Mechanism | str,
    agents: int,
    chores: int,
    claims: Any,
    ratio: object = None,
    **options: Any,
) -> Evidence:
    """`audit`'s verdict at one size, with its options."""
    options = {"time_limit": _SECONDS, "workers": 0, **options}
    findings = audit(mechanism, agents, chores, claims=claims, ratio=ratio, **options)
    return _from_findings(findings, ratio, OUR_CODE)


def _from_findings(findings: Findings, ratio: object, trusted: str) -> Evidence:
    if ratio is None and any(result.id == "mms" for result in findings):
        raise InputError("the claim mms needs the ratio that the paper states")
    longest = max(findings, key=lambda result: len(result.scope))
    scope = f"{', '.join(result.id for result in findings)}: {longest.scope}"
    parts = (Evidence(_verdict(r), r.id, r.detail, (trusted,)) for r in findings)
    return joined(scope, parts, longest.detail)


def _verdict(result: ClaimResult) -> Verdict:
    """Code that crashes, or returns no lottery, does not show the paper's statement false."""
    crashed = result.counterexample and result.counterexample.claim == OUTPUT
    return Verdict.UNDECIDED if crashed else result.verdict


def mechanism_proved(
    scope: str, mechanism: Mechanism, agents: int, most_chores: int, ratio: object, claims: str
) -> Evidence:
    """At every m up to `most_chores`. The control is that a skewed copy fails every claim."""
    parts = [
        properties_proved(mechanism, agents, m, claims, ratio) for m in range(1, most_chores + 1)
    ]
    largest = parts[-1].detail
    skewed = partial(_skewed, mechanism)
    control = prove(skewed, agents, min(most_chores, 3), ratio=ratio, claims=claims, workers=0)
    name = "a copy that gives agent 0 everything when her first two costs are equal"
    parts.append(_controlled(all(result.verdict == Verdict.REFUTED for result in control), name))
    return joined(scope, parts, f"{largest} at m={most_chores} (control refuted: {name})")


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
            None if holds else explorer.example([]) for holds in explorer.paths(test)
        )

    name, false_variant = pair(control, "the control is a name and a predicate that can be false")
    tests = (Predicate("the predicate", predicate), Predicate("the control", false_variant))
    return _explored(scope, list(sizes), name, *((faults(test), test) for test in tests))


def always_within(
    scope: str,
    sizes: Iterable[tuple[int, int]],
    bundles: Bundles,
    ratio: object,
    control: object,
) -> Evidence:
    """Each bundle is within `ratio` of its agent's true MMS, and some bundle exceeds `control`."""

    def search(limit: Fraction) -> "_Search":
        def faults(explorer: Explorer) -> Iterator[Rows | None]:
            shares = Shares(explorer)
            for held in explorer.paths(lambda costs: [(a, tuple(b)) for a, b in bundles(costs)]):
                if held:
                    yield next(filter(None, (shares.where_beyond(*h, limit) for h in held)), None)

        def holds(costs: Rows) -> bool:
            return all(
                sum(costs[agent][e] for e in bundle)
                <= limit * maximin_share(costs[agent], len(costs)).value
                for agent, bundle in bundles(costs)
            )

        return faults, holds

    searches = (search(exact_ratio(limit)) for limit in (ratio, control))
    return _explored(scope, list(sizes), f"ratio {control}", *searches)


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
