"""`audit`: a seeded hunt for counterexamples, at any size and for any function."""

import numbers
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from mechanisms import InputError, LotteryTooLarge
from mechanisms.errors import quoted, whole
from verify.progress import progress_bar
from verify.verdicts import Verdict
from verify.workers import Pool, Unfinished, pool_for

from .consistency import Inconsistent, Watch, require_repeatable
from .counterexamples import OUTPUT, Case, Trial
from .outputs import Mechanism, OurFault
from .replaying import replay_cases
from .results import DEFAULT_CLAIMS, ClaimResult, Findings, Question
from .sampling import sample
from .schedules import SlotTrial, listable, scheduled, scope_note
from .targets import as_mechanism
from .violations import Saved

_BATCHES = 8  # fixed, so that the cases tried do not depend on the number of workers
_PASSED_LATER = "the function differs on replay: a failing case passed when it was run again"


class _Batch(NamedTuple):
    numbers: range
    watched: bool  # whether to look for randomness too, which is slow


@dataclass
class _Haul:
    tried: set[int] = field(default_factory=set)  # the hash of each distinct matrix of true costs
    worst: Fraction = Fraction(0)
    failing: dict[str, Case] = field(default_factory=dict)
    obstacle: str = ""

    def add(self, later: "_Haul") -> None:
        self.tried |= later.tried
        self.worst, self.failing = max(self.worst, later.worst), later.failing | self.failing
        self.obstacle = later.obstacle

    def settles(self, question: Question) -> bool:
        failing = self.failing.keys()
        return bool(self.obstacle) or OUTPUT in failing or failing >= set(question.claims)


def audit(
    mechanism: Mechanism | str,
    agents: int,
    chores: int,
    *,
    ratio: object = None,
    claims: str | Iterable[str] = DEFAULT_CLAIMS,
    examples: int | None = None,
    seed: int = 0,
    time_limit: float = 120,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: bool = False,
) -> Findings:
    """A claim with no counterexample is `tested`, never more. No ratio: report the worst seen."""
    question = Question.of(agents, chores, claims, ratio)
    deadline = time.monotonic() + float(time_limit)
    mechanism = as_mechanism(mechanism, question.agents)
    if examples is None:
        examples = max(40, min(1000, 24_000 // (question.agents * question.chores)))
    examples = whole(examples, "examples", 1, sys.maxsize)
    if not isinstance(seed, numbers.Real):
        raise InputError(f"seed must be a number, not {quoted(seed)}")
    total = _Haul()
    with (
        pool_for(partial(_hunt, mechanism, question, str(seed)), workers, scheduler) as pool,
        progress_bar(progress, "cases", examples) as bar,
    ):
        try:
            for haul in _hauls(pool, lambda: examples - len(total.tried), deadline):
                bar.update(len(haul.tried - total.tried))
                total.add(haul)
                if total.settles(question):
                    break
        except Unfinished as error:
            total.obstacle = f"{error} before all {examples:,} cases were tried"
    suspects = [Saved(claim, case, question.ratio) for claim, case in total.failing.items()]
    replayed = replay_cases(mechanism, suspects, max(deadline - time.monotonic(), 15), workers)
    outcomes = dict(zip(total.failing, replayed))
    how = f"seed {seed}{scope_note(mechanism, question.agents, question.chores)}"
    return Findings(tuple(_result(question, c, total, outcomes, how) for c in question.claims))


def _hauls(
    pool: Pool[_Batch, _Haul], missing: Callable[[], int], deadline: float
) -> Iterator[_Haul]:
    """In order, whichever worker is faster. Further rounds make up for cases that were repeats."""
    drawn = 0
    while count := missing():
        ends = [drawn + count * index // _BATCHES for index in range(_BATCHES + 1)]
        batches = [_Batch(range(a, b), not drawn) for a, b in pairwise(ends) if a < b]
        drawn += count
        pool.submit(*batches)
        early: dict[_Batch, _Haul] = {}
        for batch, haul in pool.answers(deadline):
            early[batch] = haul
            while batches and batches[0] in early:
                yield early.pop(batches.pop(0))


def _result(
    question: Question, claim: str, total: _Haul, replayed: dict[str, ClaimResult], how: str
) -> ClaimResult:
    count, ratio = len(total.tried), question.ratio if claim == "mms" else None
    scope = f"{count:,} cases, {question.size}, {how}" + (f", ratio {ratio}" if ratio else "")
    obstacle = total.obstacle or ("" if count else "no case was tried")
    for name in (OUTPUT, claim):
        if name in replayed:
            if found := replayed[name].counterexample:
                return ClaimResult.refuted(claim, scope, found, count)
            obstacle = replayed[name].detail or _PASSED_LATER
    if obstacle:
        return ClaimResult(claim, Verdict.UNDECIDED, scope, obstacle, ratio, count)
    if claim == "mms" and ratio is None:
        ratio = total.worst
        scope += f": no ratio was claimed; the worst seen is {ratio}"
    return ClaimResult(claim, Verdict.TESTED, scope, "", ratio, count)


def _hunt(mechanism: Mechanism, question: Question, seed: str, batch: _Batch) -> _Haul:
    mechanism = listable(mechanism, question.agents, question.chores)
    trial = SlotTrial if mechanism is scheduled else Trial
    # Watching lists the lottery, which a trial on the slots is there to avoid.
    haul, watch = _Haul(), Watch(mechanism) if batch.watched and trial is Trial else None
    try:
        for number in batch.numbers:
            case = Case.of(*sample(seed, number, question.agents, question.chores))
            if watch and len(haul.tried) < 2:
                watch.lottery(case.costs)
                require_repeatable(mechanism, case.costs, 1)
            _try(trial(mechanism, case, question.ratio), question.claims, haul)
            if haul.settles(question):
                break
    except (Inconsistent, LotteryTooLarge, OurFault) as error:
        haul.obstacle = str(error)
    return haul


def _try(trial: Trial, claims: tuple[str, ...], haul: _Haul) -> None:
    for claim in claims:
        if claim not in haul.failing and (found := trial.counterexample(claim)):
            haul.failing.setdefault(found.claim, found.case)
    if "mms" in claims and trial.ratio is None and OUTPUT not in haul.failing:
        haul.worst = trial.worst_ratio(haul.worst)
    haul.tried.add(hash(trial.case.costs))
