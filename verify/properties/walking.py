"""The worker's side of `prove`: walk some paths of a mechanism and decide its claims on each."""

import math
import random
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, NamedTuple

from mechanisms import LotteryTooLarge
from mechanisms.allocation import Allocation
from verify.symbolic.diagrams import Diagrams, Leaf, Marginals, Test, profitable_lie
from verify.symbolic.explorer import Explorer, Rows, Trail, Unfollowable
from verify.symbolic.polynomials import terms_of
from verify.symbolic.queries import Unknown
from verify.symbolic.shares import Shares
from verify.symbolic.symbols import Symbol, quotient

from .consistency import Inconsistent, Watch, confirmed, require_repeatable
from .counterexamples import OUTPUT, Case, Counterexample, Trial
from .outputs import (
    Mechanism,
    Misbehaved,
    OurFault,
    Outcomes,
    distribution,
    expected_cost,
    lottery_of,
    marginals_of,
)
from .purity.guard import Guard

_MAX_SUMMARIES = 50_000
_REPEATED_PATHS, _REPEATS = 25, 20  # how many paths each worker replays how often
_AUDIT_CASES, _AUDIT_SECONDS = 16, 0.05


class Walk(NamedTuple):
    """Explore below a trail for a while."""

    trail: Trail
    claims: tuple[str, ...]
    worst: Fraction  # the worst ratio that anyone has found so far
    seconds: float


class FindLie(NamedTuple):
    agent: int
    nodes: list[tuple[int, Leaf | Test]]


@dataclass
class Progress:
    """What came of one piece."""

    paths: int = 0
    worst: Fraction = Fraction(0)
    diagrams: Diagrams = field(default_factory=Diagrams)
    pending: list[Trail] = field(default_factory=list)
    refuted: dict[str, Counterexample] = field(default_factory=dict)
    undecided: dict[str, str] = field(default_factory=dict)  # OUTPUT stands for every claim
    doubt: str = ""  # why nothing can be proved, though a counterexample may still turn up


class _Summary(NamedTuple):
    """What the claims need from a lottery. Many paths give the same one."""

    marginals: list[Marginals]
    bundles: list[tuple[int, tuple[int, ...]]]
    must_not_be_positive: dict[str, list[Any]]


class Walker:
    def __init__(
        self, mechanism: Mechanism, agents: int, chores: int, ratio: Fraction | None
    ) -> None:
        self.mechanism, self.agents, self.chores, self.ratio = mechanism, agents, chores, ratio
        self._summaries: dict[object, _Summary] = {}
        self._worst = Fraction(0)
        self._replayed = 0
        self._audited = False

    @cached_property
    def explorer(self) -> Explorer:
        return Explorer(self.agents, self.chores)

    @cached_property
    def watch(self) -> Watch:
        return Watch(self.mechanism)

    @cached_property
    def guard(self) -> Guard:
        return Guard(self.mechanism)

    @cached_property
    def shares(self) -> Shares:
        return Shares(self.explorer)

    def __call__(self, piece: Walk | FindLie) -> Progress:
        progress, guard = Progress(), self.guard  # it must see the function before any call
        try:
            if isinstance(piece, FindLie):
                self._decide("tie", progress, lambda: self._lie(piece))
            else:
                self._walk(piece, progress)
        except Inconsistent as error:
            progress = Progress(undecided={OUTPUT: str(error)})
        except (Unfollowable, Unknown, LotteryTooLarge, OurFault) as error:
            progress.undecided[OUTPUT] = str(error)
        progress.doubt = guard.doubt
        return progress

    def _audit(self, claims: tuple[str, ...], progress: Progress) -> None:
        """A few plain cases first: they refute even a function that symbols cannot follow."""
        self._audited, dice, stop = True, random.Random(0), time.monotonic() + _AUDIT_SECONDS
        for index in range(_AUDIT_CASES):
            lie, *costs = (
                [Fraction(dice.randrange(3 + index % 4)) for _ in range(self.chores)]
                for _ in range(self.agents + 1)
            )
            trial = Trial(self.mechanism, Case.of(costs, index % self.agents, lie), self.ratio)
            for claim in claims:
                if claim not in progress.refuted and trial.counterexample(claim):
                    found = confirmed(self.mechanism, claim, trial.case, self.ratio)
                    if found is not None:
                        progress.refuted[found.claim] = found
                if OUTPUT in progress.refuted:
                    return
            if time.monotonic() > stop:
                return

    def _walk(self, piece: Walk, progress: Progress) -> None:
        self._worst = max(self._worst, piece.worst)
        if not piece.trail and not self._audited:
            self._audit(piece.claims, progress)
        stop = time.monotonic() + piece.seconds
        progress.pending.append(piece.trail)
        while progress.pending and not (progress.refuted or progress.undecided):
            self._one_path(progress.pending.pop(), piece.claims, progress)
            progress.worst = self._worst
            if time.monotonic() > stop:
                break

    def _one_path(self, script: Trail, claims: tuple[str, ...], progress: Progress) -> None:
        explorer = self.explorer
        try:
            with self.guard.on_symbols():
                outcomes = explorer.follow(partial(lottery_of, self.mechanism), script)
        except (Misbehaved, OurFault, Unfollowable) as error:
            # Even where the path was given up, plain numbers may show a real crash.
            found = confirmed(self.mechanism, OUTPUT, Case.of(explorer.example([])), None)
            if found is None:
                only = "on symbolic costs, but not on plain ones, " * isinstance(error, Exception)
                raise Unfollowable(f"{only}{error}") from None
            progress.refuted[OUTPUT] = found
            return
        self._replay_path(outcomes)
        summary = self._summary(outcomes)
        for claim in claims:
            if claim != "tie":
                self._decide(claim, progress, lambda: self._fault(claim, summary))  # noqa: B023
        marginals = summary.marginals if "tie" in claims else []
        progress.diagrams.add_path(tuple(explorer.trail), marginals)
        progress.pending += explorer.branches
        progress.paths += 1

    def _decide(self, claim: str, progress: Progress, search: Callable[[], Case | None]) -> None:
        try:
            case = search()
        except Unknown as error:
            progress.undecided[claim] = str(error)
            return
        if case is not None:
            found = confirmed(self.mechanism, claim, case, self.ratio)
            if found is None:
                raise Inconsistent.of(self.mechanism, "a fault on symbols is none on plain numbers")
            progress.refuted[found.claim] = found

    def _lie(self, piece: FindLie) -> Case | None:
        found = profitable_lie(self.explorer.space, piece.agent, piece.nodes)
        return found and Case.of(found[0], piece.agent, found[1])

    def _fault(self, claim: str, summary: _Summary) -> Case | None:
        return next((Case.of(rows) for rows in self._faults(claim, summary) if rows), None)

    def _faults(self, claim: str, summary: _Summary) -> Iterator[Rows | None]:
        if claim != "mms":
            yield from map(self.explorer.where_positive, summary.must_not_be_positive[claim])
        elif self.ratio is not None:
            yield from (self.shares.where_above(*held, self.ratio) for held in summary.bundles)
        else:
            for agent, bundle in summary.bundles:
                self._worst = self.shares.raised_to_cover(agent, bundle, self._worst)

    def _replay_path(self, outcomes: Outcomes) -> None:
        """At one point of the path, plain Fractions must give what the symbols gave."""
        costs = self.explorer.witness()
        if costs is None:  # the path has only irrational points, so watch it on symbols
            branches = self.explorer.branches
            with self.guard.on_replay():
                self.explorer.follow(partial(lottery_of, self.mechanism), (*self.explorer.trail,))
            self.explorer.branches = branches
            return
        plain = self.watch.lottery(costs, self.guard.on_replay) or []
        self._replayed += 1
        if self._replayed <= _REPEATED_PATHS:
            require_repeatable(self.mechanism, costs, _REPEATS)
        symbolic = [(_value_at(p, costs), allocation) for p, allocation in outcomes]
        if plain != symbolic and distribution(plain) != distribution(symbolic):
            raise Inconsistent.of(
                self.mechanism, "plain numbers and symbols gave different results"
            )

    def _summary(self, outcomes: Outcomes) -> _Summary:
        if any(type(probability) is Symbol for probability, _ in outcomes):
            return self._summarised(outcomes)
        key = tuple((p.numerator, p.denominator, allocation) for p, allocation in outcomes)
        if key not in self._summaries:
            if len(self._summaries) > _MAX_SUMMARIES:
                self._summaries.clear()
            self._summaries[key] = self._summarised(outcomes)
        return self._summaries[key]

    def _summarised(self, outcomes: list[tuple[Fraction, Allocation]]) -> _Summary:
        table, fair = marginals_of(outcomes, self.chores), Fraction(1, self.agents)
        envy = [
            expected_cost(row, [ours - theirs for ours, theirs in zip(table[agent], other)])
            for agent, row in enumerate(self.explorer.costs)
            for other in table[:agent] + table[agent + 1 :]
        ]
        # Each chore's chances sum to 1, so if none is above 1/n, all are equal to it.
        excess = [x - fair for row in table for x in row if type(x) is Symbol or x > fair]
        return _Summary(
            [tuple(_plain(chance) for chance in row) for row in table],
            sorted({held for _, allocation in outcomes for held in enumerate(allocation)}),
            {"ef": envy, "equal-marginal": excess},
        )


def _plain(chance: Fraction) -> tuple[Any, Any]:
    top, bottom = quotient(chance) or (0, 1)
    return terms_of(top), terms_of(bottom)


def _value_at(value: Fraction, costs: Rows) -> Fraction:
    if type(value) is not Symbol:
        return value
    flat = [cost for row in costs for cost in row]
    top, bottom = (
        sum((k * math.prod(flat[v] for v in variables) for k, variables in terms), Fraction(0))
        for terms in _plain(value)
    )
    return top / bottom
