"""The worker's side of `prove`: walk some paths of a mechanism and decide its claims on each."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from mechanisms import LotteryTooLarge
from verify.symbolic.diagrams import Diagrams, Marginals, Nodes, can_lie, profitable_lie
from verify.symbolic.explorer import Explorer, Trail, Unfollowable
from verify.symbolic.goods import GoodsShares
from verify.symbolic.polynomials import terms_of
from verify.symbolic.queries import Unknown
from verify.symbolic.shares import Shares
from verify.symbolic.symbols import Symbol, quotient

from ..auditing.hunting import Batch, hunt
from ..calling.outputs import (
    Inconclusive,
    Mechanism,
    Misbehaved,
    Outcomes,
    distribution,
    lottery_of,
    marginals_of,
)
from ..calling.predicates import BadPredicate
from ..cases.consistency import Inconsistent, Watch, confirmed, require_repeatable
from ..cases.counterexamples import Case, Counterexample
from ..cases.improvements import TooHard
from ..cases.schedules import listable
from ..domains import Rows
from ..questions import OUTPUT, Question
from .conditions import Conditions
from .purity.guard import Guard

_MAX_LOTTERIES = 50_000
_REPEATED_PATHS, _REPEATS = 25, 20  # how many paths each worker replays how often


class Walk(NamedTuple):
    """Explore below a trail for a while."""

    trail: Trail
    claims: tuple[str, ...]
    worst: Fraction | None  # the worst ratio that anyone has found so far
    seconds: float


class FindLie(NamedTuple):
    agent: int
    nodes: Nodes


Piece = Walk | FindLie | Batch


@dataclass
class Progress:
    """What came of one piece."""

    paths: int = 0  # inside the domain
    liars: int = 0  # agents to whom the domain leaves some lie
    seconds: float = 0
    worst: Fraction | None = None
    diagrams: Diagrams = field(default_factory=Diagrams)
    pending: list[Trail] = field(default_factory=list)
    refuted: dict[str, Counterexample] = field(default_factory=dict)
    undecided: dict[str, str] = field(default_factory=dict)  # OUTPUT stands for every claim
    doubt: str = ""  # why nothing can be proved, though a counterexample may still turn up
    erratic: bool = False  # it differs on replay, so nothing can be refuted either


class _Seen(NamedTuple):
    outcomes: Outcomes
    broken: list[str]  # the user's own claims that are false of some outcome


class Walker:
    def __init__(self, mechanism: Mechanism, question: Question) -> None:
        self.mechanism, self.question, self.setting = mechanism, question, question.setting
        self._marginals: dict[object, list[Marginals]] = {}
        self._worst = self.setting.worst()
        self._replayed = 0

    @cached_property
    def explorer(self) -> Explorer:
        named, size = self.setting.domain.built_in, (self.question.agents, self.question.chores)
        explorer = Explorer(*size, same_order="same-order" in named, positive="positive" in named)
        explorer.is_only_shown = self.guard.is_only_shown
        return explorer

    @cached_property
    def watch(self) -> Watch:
        return Watch(self.mechanism)

    @cached_property
    def guard(self) -> Guard:
        return Guard(self.mechanism, *self.setting.functions)

    @cached_property
    def conditions(self) -> Conditions:
        return Conditions(self.explorer, self.setting.goods)

    @cached_property
    def shares(self) -> Shares | GoodsShares:
        return (GoodsShares if self.setting.goods else Shares)(self.explorer)

    def __call__(self, piece: Piece) -> Progress:
        progress, guard = Progress(), self.guard  # it must see the function before any call
        started = time.monotonic()
        try:
            if isinstance(piece, Batch):
                self._hunt(piece, progress)
            elif isinstance(piece, FindLie):
                self._decide("tie", progress, lambda: self._lie(piece, progress))
            else:
                self._walk(piece, progress)
        except Inconsistent as error:
            progress = Progress(undecided={OUTPUT: str(error)}, erratic=True)
        except (Unfollowable, Unknown, LotteryTooLarge, Inconclusive) as error:
            progress.undecided[OUTPUT] = str(error)
        progress.doubt, progress.seconds = guard.doubt, time.monotonic() - started
        return progress

    def _hunt(self, batch: Batch, progress: Progress) -> None:
        """Plain cases refute even a function that symbols cannot follow."""
        listed = listable(self.mechanism, self.question.agents, self.question.chores)
        for claim, case in hunt(self.mechanism, self.question, "0", batch).failing.items():
            with suppress(TooHard):
                if found := confirmed(listed, claim, case, self.setting):
                    progress.refuted[found.claim] = found

    def _walk(self, piece: Walk, progress: Progress) -> None:
        self._worst = self.setting.worst(self._worst, piece.worst)
        stop = time.monotonic() + piece.seconds
        progress.pending.append(piece.trail)
        while progress.pending and not (progress.refuted or progress.undecided):
            self._one_path(progress.pending.pop(), piece.claims, progress)
            progress.worst = self._worst
            if time.monotonic() > stop:
                break

    def _observe(self, costs: Rows) -> _Seen | None:
        """None outside the domain. Settled claims are asked too, so that every trail replays."""
        if (inside := self.setting.domain.narrowed(costs)) is None:
            return None
        # What one branch of a sampler changes, the next may change back.
        outcomes = lottery_of(self.mechanism, inside, between=self.guard.require_no_change)
        claims = self.setting.own_claims.items()
        broken = [name for name, holds in claims if not all(holds(inside, a) for _, a in outcomes)]
        return _Seen(outcomes, broken)

    def _one_path(self, script: Trail, claims: tuple[str, ...], progress: Progress) -> None:
        explorer = self.explorer
        try:
            with self.guard.on_symbols():
                seen = explorer.follow(self._observe, script)
        except (Misbehaved, Inconclusive, BadPredicate, Unfollowable) as error:
            progress.refuted[OUTPUT] = self._real_crash(error)
            return
        self._replay_path(seen)
        trail = tuple(explorer.trail)
        progress.pending += explorer.branches
        if seen is None:
            progress.diagrams.add_outside(trail, self.question.agents * ("tie" in claims))
            return
        key = _key(seen.outcomes)
        for claim in claims:
            if claim != "tie":
                self._decide(claim, progress, lambda: self._fault(claim, seen, key))  # noqa: B023
        progress.diagrams.add_path(trail, self._chances(seen, key) if "tie" in claims else [])
        progress.paths += 1

    def _real_crash(self, error: BaseException) -> Counterexample:
        """Even where the path was given up, plain numbers may show one."""
        case = Case.of(self.explorer.example([]))
        if case.is_inside(self.setting.domain):
            if found := confirmed(self.mechanism, OUTPUT, case, self.setting):
                return found
            with suppress(Misbehaved):
                self._observe(case.costs)  # raises if a claim of the user's is at fault
        only = "on symbolic costs, but not on plain ones, " * isinstance(error, Exception)
        raise Unfollowable(f"{only}{error}") from None

    def _decide(self, claim: str, progress: Progress, search: Callable[[], Case | None]) -> None:
        try:
            if (case := search()) is None:
                return
            found = confirmed(self.mechanism, claim, case, self.setting)
        except (Unknown, TooHard) as error:
            progress.undecided[claim] = str(error)
            return
        if found is None or not case.is_inside(self.setting.domain):
            raise Inconsistent.of(self.mechanism, "a fault on symbols is none on plain numbers")
        progress.refuted[found.claim] = found

    def _lie(self, piece: FindLie, progress: Progress) -> Case | None:
        space, domain = self.explorer.space, self.setting.domain
        progress.liars = not domain or can_lie(space, *piece, domain.shares_two_values)
        found = profitable_lie(space, *piece, self.setting.goods, domain.shares_two_values)
        return found and Case.of(found[0], piece.agent, found[1])

    def _fault(self, claim: str, seen: _Seen, key: object) -> Case | None:
        return next((Case.of(rows) for rows in self._faults(claim, seen, key) if rows), None)

    def _faults(self, claim: str, seen: _Seen, key: object) -> Iterator[Rows | None]:
        if claim in self.setting.own_claims:
            yield self.explorer.example([]) if claim in seen.broken else None
            return
        for conditions, bundles in self.conditions.suspects(claim, seen.outcomes, key):
            yield from map(self.explorer.where, conditions)
            for agent, bundle in bundles:
                if self.setting.ratio is None:
                    self._worst = self.shares.worst_with(agent, bundle, self._worst)
                else:
                    yield self.shares.where_beyond(agent, bundle, self.setting.ratio)

    def _replay_path(self, seen: _Seen | None) -> None:
        """At one point of the path, plain Fractions must give what the symbols gave."""
        costs = self.explorer.witness()
        if costs is None:  # the path has only irrational points, so watch it on symbols
            branches = self.explorer.branches
            with self.guard.on_replay():
                self.explorer.follow(self._observe, (*self.explorer.trail,))
            self.explorer.branches = branches
            return

        def observed() -> _Seen | None:
            with self.guard.on_replay(), suppress(Misbehaved):
                return self._observe(costs)
            return _Seen([], [])

        plain = self.watch.run(observed)
        if seen and plain:
            self._replayed += 1
            if self._replayed <= _REPEATED_PATHS:
                require_repeatable(self.mechanism, costs, _REPEATS)
            seen = seen._replace(outcomes=[(_value_at(p, costs), a) for p, a in seen.outcomes])
        if plain != seen and _merged(plain) != _merged(seen):
            raise Inconsistent.of(
                self.mechanism, "plain numbers and symbols gave different results"
            )

    def _chances(self, seen: _Seen, key: object) -> list[Marginals]:
        if key is None or key not in self._marginals:
            if len(self._marginals) > _MAX_LOTTERIES:
                self._marginals.clear()
            table = marginals_of(seen.outcomes, self.question.chores)
            self._marginals[key] = [tuple(map(_plain, row)) for row in table]
        return self._marginals[key]


def _key(outcomes: Outcomes) -> object:
    if any(type(probability) is Symbol for probability, _ in outcomes):
        return None
    return tuple((p.numerator, p.denominator, allocation) for p, allocation in outcomes)


def _merged(seen: _Seen | None) -> object:
    return seen and (distribution(seen.outcomes), seen.broken)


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
