"""Running a mechanism on given cases, in a worker so that the time limit holds."""

import time
from collections.abc import Sequence
from functools import partial

from mechanisms import LotteryTooLarge
from verify.runtime.workers import Unfinished, pool_for
from verify.verdicts import Verdict

from .calling.outputs import Inconclusive, Mechanism
from .cases.consistency import Inconsistent, confirmed
from .cases.improvements import TooHard
from .cases.schedules import listable, scope_note
from .results import ClaimResult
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
    (claim, case, setting), scope = cases[index], _scope(mechanism, cases[index])
    listed = listable(mechanism, len(case.costs), len(case.costs[0]))
    try:
        found = confirmed(listed, claim, case, setting)
    except (Inconsistent, LotteryTooLarge, Inconclusive, TooHard) as error:
        return ClaimResult(claim, Verdict.UNDECIDED, scope, str(error))
    if found is None:
        return ClaimResult(claim, Verdict.TESTED, scope, "", setting.ratio, 1)
    return ClaimResult.refuted(claim, scope, found, 1)


def _scope(mechanism: Mechanism, saved: Saved) -> str:
    agents, chores = len(saved.case.costs), len(saved.case.costs[0])
    size = f"n={agents}, m={chores}{scope_note(mechanism, agents, chores)}"
    return f"1 saved case{saved.setting.subject}, {size}"
