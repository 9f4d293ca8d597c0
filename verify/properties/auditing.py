"""`audit`: a seeded hunt for counterexamples, at any size and for any function."""

import tempfile
import time
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import hypothesis
from hypothesis import configuration
from hypothesis import strategies as st

from mechanisms import InputError, LotteryTooLarge
from verify import strategies
from verify.progress import progress_bar
from verify.verdicts import Verdict
from verify.workers import Unfinished, pool_for

from .consistency import Inconsistent, Watch, require_repeatable
from .counterexamples import OUTPUT, Case, Trial
from .outputs import Mechanism
from .replaying import replay_cases
from .results import DEFAULT_CLAIMS, ClaimResult, Findings, Question
from .targets import as_mechanism
from .violations import Saved

_BATCHES = 8  # fixed, so that the cases tried do not depend on the number of workers


class _Batch(NamedTuple):
    seed: int
    examples: int


@dataclass
class _Haul:
    tried: set[int] = field(default_factory=set)  # the hash of each distinct case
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
    question, deadline = Question.of(agents, chores, claims, ratio), time.monotonic() + time_limit
    mechanism = as_mechanism(mechanism, agents)
    if examples is None:
        examples = max(40, min(1000, 24_000 // (agents * chores)))
    if examples < 1:
        raise InputError("examples must be at least 1")
    sizes = [(examples + index) // _BATCHES for index in range(_BATCHES)]
    batches = [_Batch(seed * _BATCHES + index, size) for index, size in enumerate(sizes) if size]
    total = _Haul()
    with (
        pool_for(partial(_hunt, mechanism, question), workers, scheduler) as pool,
        progress_bar(progress, "cases", examples) as bar,
    ):
        pool.submit(*batches)
        early: dict[_Batch, _Haul] = {}
        try:
            for batch, early[batch] in pool.answers(deadline):
                bar.update(batch.examples)
                # In order, so that the result does not depend on which worker was faster.
                while batches and batches[0] in early and not total.settles(question):
                    total.add(early.pop(batches.pop(0)))
                if total.settles(question):
                    break
        except Unfinished as error:
            total.obstacle = f"{error} before all {examples:,} cases were tried"
    suspects = [Saved(claim, case, question.ratio) for claim, case in total.failing.items()]
    replayed = replay_cases(mechanism, suspects, max(deadline - time.monotonic(), 15), workers)
    outcomes = dict(zip(total.failing, replayed))
    return Findings(tuple(_result(question, c, total, outcomes, seed) for c in question.claims))


def _result(
    question: Question, claim: str, total: _Haul, replayed: dict[str, ClaimResult], seed: int
) -> ClaimResult:
    count, ratio = len(total.tried), question.ratio if claim == "mms" else None
    scope = f"{count:,} cases, {question.size}, seed {seed}" + (f", ratio {ratio}" if ratio else "")
    obstacle = total.obstacle or ("" if count else "no case was tried")
    for name in (OUTPUT, claim):
        if name in replayed:
            if found := replayed[name].counterexample:
                return ClaimResult.refuted(claim, scope, found, count)
            obstacle = replayed[name].detail or "a failing case passed when it was run again"
    if obstacle:
        return ClaimResult(claim, Verdict.UNDECIDED, scope, obstacle, ratio, count)
    if claim == "mms" and ratio is None:
        ratio = total.worst
        scope += f": no ratio was claimed; the worst seen is {ratio}"
    return ClaimResult(claim, Verdict.TESTED, scope, "", ratio, count)


def _hunt(mechanism: Mechanism, question: Question, batch: _Batch) -> _Haul:
    haul, watch = _Haul(), Watch(mechanism)
    try:
        for case in _cases(question, batch):
            if len(haul.tried) < 2:
                watch.lottery(case.costs)
                require_repeatable(mechanism, case.costs, 1)
            _try(Trial(mechanism, case, question.ratio), question.claims, haul)
            if haul.settles(question):
                break
    except (Inconsistent, LotteryTooLarge) as error:
        haul.obstacle = str(error)
    return haul


def _try(trial: Trial, claims: tuple[str, ...], haul: _Haul) -> None:
    for claim in claims:
        if claim not in haul.failing and (found := trial.counterexample(claim)):
            haul.failing.setdefault(found.claim, found.case)
    if "mms" in claims and trial.ratio is None and OUTPUT not in haul.failing:
        haul.worst = trial.worst_ratio(haul.worst)
    haul.tried.add(hash(trial.case))


def _cases(question: Question, batch: _Batch) -> list[Case]:
    """Hypothesis only generates: each claim needs its own counterexample, so shrinking is ours."""
    found: list[Case] = []

    @hypothesis.seed(batch.seed)
    @hypothesis.settings(
        parent=hypothesis.settings.get_profile("default"),
        max_examples=batch.examples,
        database=None,
        deadline=None,
        derandomize=False,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(st.data())
    def collect(data: st.DataObject) -> None:
        costs = data.draw(strategies.profiles(question.agents, question.chores))
        found.append(Case.of(costs, *data.draw(strategies.misreports(costs))))

    with tempfile.TemporaryDirectory() as scratch:  # or it leaves a cache in the user's folder
        configuration.set_hypothesis_home_dir(scratch)
        try:
            collect()
        finally:
            configuration.set_hypothesis_home_dir(None)
    return found
