"""Running a mechanism on given cases, in a worker so that the time limit holds."""

import time
from collections.abc import Sequence
from functools import partial

from mechanisms import LotteryTooLarge
from verify.verdicts import Verdict
from verify.workers import Unfinished, pool_for

from .consistency import Inconsistent, confirmed
from .outputs import Mechanism, OurFault
from .results import ClaimResult
from .schedules import listable, scope_note
from .violations import Saved


def replay_cases(
    mechanism: Mechanism, cases: Sequence[Saved], time_limit: float, workers: int | None = None
) -> list[ClaimResult]:
    """For each case: `refuted`, with a shrunk counterexample, or `tested` if it now passes."""
    results: dict[int, ClaimResult] = {}
    why = ""
    with pool_for(partial(_replay, mechanism, cases), workers) as pool:
        pool.submit(*range(len(cases)))
        try:
            for index, result in pool.answers(time.monotonic() + float(time_limit)):
                results[index] = result
        except Unfinished as error:
            why = str(error)
    return [
        results.get(
            index, ClaimResult(saved.claim, Verdict.UNDECIDED, _scope(mechanism, saved), why)
        )
        for index, saved in enumerate(cases)
    ]


def _replay(mechanism: Mechanism, cases: Sequence[Saved], index: int) -> ClaimResult:
    saved = cases[index]
    listed = listable(mechanism, len(saved.case.costs), len(saved.case.costs[0]))
    try:
        found = confirmed(listed, saved.claim, saved.case, saved.ratio)
    except (Inconsistent, LotteryTooLarge, OurFault) as error:
        return ClaimResult(saved.claim, Verdict.UNDECIDED, _scope(mechanism, saved), str(error))
    if found is None:
        return ClaimResult(
            saved.claim, Verdict.TESTED, _scope(mechanism, saved), "", saved.ratio, 1
        )
    return ClaimResult.refuted(saved.claim, _scope(mechanism, saved), found, 1)


def _scope(mechanism: Mechanism, saved: Saved) -> str:
    agents, chores = len(saved.case.costs), len(saved.case.costs[0])
    return f"1 saved case, n={agents}, m={chores}{scope_note(mechanism, agents, chores)}"
