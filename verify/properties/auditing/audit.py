"""`audit`: a seeded hunt for counterexamples, at any size and for any function."""

import numbers
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise

from mechanisms import InputError
from mechanisms.core.errors import quoted, whole
from verify.display.progress import progress_bar
from verify.runtime.workers import Pool, Unfinished, pool_for
from verify.verdicts import Verdict

from ..calling.outputs import Mechanism
from ..calling.targets import as_mechanism
from ..cases.schedules import scope_note
from ..questions import DEFAULT_CLAIMS, OUTPUT, Names, Question
from ..replaying import replay_cases
from ..results import ClaimResult, Findings
from ..violations import Saved
from .hunting import Batch, Haul, default_examples, hunt

_BATCHES = 8  # fixed, so that the cases tried do not depend on the number of workers
_PASSED_LATER = "the function differs on replay: a failing case passed when it was run again"


def audit(
    mechanism: Mechanism | str,
    agents: int,
    chores: int,
    *,
    ratio: object = None,
    claims: Names = DEFAULT_CLAIMS,
    goods: bool = False,
    domain: Names | None = None,
    examples: int | None = None,
    seed: int = 0,
    time_limit: float = 120,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: bool = False,
) -> Findings:
    """A claim with no counterexample is `tested`, never more. No ratio: report the worst seen."""
    question = Question.of(agents, chores, claims, ratio, goods, domain)
    deadline = time.monotonic() + float(time_limit)
    mechanism = as_mechanism(mechanism, question.agents)
    examples = default_examples(question) if examples is None else examples
    examples = whole(examples, "examples", 1, sys.maxsize)
    if not isinstance(seed, numbers.Real):
        raise InputError(f"seed must be a number, not {quoted(seed)}")
    total = Haul()
    # A domain may have fewer cases than were asked for.
    most_draws = max(200, 3 * examples) if question.setting.domain else sys.maxsize

    def missing(drawn: int) -> int:
        return min(examples - len(total.tried), most_draws - drawn)

    with (
        pool_for(partial(hunt, mechanism, question, str(seed)), workers, scheduler) as pool,
        progress_bar(progress, "cases", examples) as bar,
    ):
        try:
            for haul in _hauls(pool, question.claims, missing, deadline):
                bar.update(len(haul.tried - total.tried))
                total.add(haul, question.setting)
                if not total.open_among(question.claims):
                    break
        except Unfinished as error:
            total.obstacles[OUTPUT] = f"{error} before all {examples:,} cases were tried"
    suspects = [Saved(claim, case, question.setting) for claim, case in total.failing.items()]
    replayed = replay_cases(mechanism, suspects, max(deadline - time.monotonic(), 15), workers)
    outcomes = dict(zip(total.failing, replayed))
    how = f"seed {seed}{scope_note(mechanism, question.agents, question.chores)}"
    return Findings(tuple(_result(question, c, total, outcomes, how) for c in question.claims))


def spans(start: int, count: int) -> list[range]:
    ends = [start + count * index // _BATCHES for index in range(_BATCHES + 1)]
    return [range(a, b) for a, b in pairwise(ends) if a < b]


def _hauls(
    pool: Pool[Batch, Haul], claims: tuple[str, ...], missing: Callable[[int], int], deadline: float
) -> Iterator[Haul]:
    """In order, whichever worker is faster. Further rounds make up for cases that were repeats."""
    drawn = 0
    while count := missing(drawn):
        batches = [Batch(span, claims, watched=not drawn) for span in spans(drawn, count)]
        drawn += count
        pool.submit(*batches)
        early: dict[Batch, Haul] = {}
        for batch, haul in pool.answers(deadline):
            early[batch] = haul
            while batches and batches[0] in early:
                yield early.pop(batches.pop(0))


def _result(
    question: Question, claim: str, total: Haul, replayed: dict[str, ClaimResult], how: str
) -> ClaimResult:
    count, ratio, setting = len(total.tried), question.ratio_of(claim), question.setting
    scope = f"{count:,} cases{setting.subject}, {question.size}, {how}"
    scope += f", ratio {ratio}" * (ratio is not None)
    obstacle = total.obstacles.get(OUTPUT) or total.obstacles.get(claim)
    if not count:
        obstacle = obstacle or "no case inside the domain was found"
    elif claim == "tie" and not total.lies:
        obstacle = obstacle or "no lie inside the domain was found"
    for name in (OUTPUT, claim):
        if name in replayed:
            if found := replayed[name].counterexample:
                return ClaimResult.refuted(claim, scope, found, count)
            obstacle = replayed[name].detail or _PASSED_LATER
    if obstacle:
        return ClaimResult(claim, Verdict.UNDECIDED, scope, obstacle, ratio, count)
    if claim == "mms" and ratio is None:
        ratio = setting.worst(total.worst)
        seen = "every share was 0" if ratio is None else f"the worst seen is {ratio}"
        scope += f": no ratio was claimed; {seen}"
    return ClaimResult(claim, Verdict.TESTED, scope, "", ratio, count)
