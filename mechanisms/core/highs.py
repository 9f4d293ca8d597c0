"""HiGHS, kept apart from any other use of it in the same process."""

from concurrent.futures import ThreadPoolExecutor
from typing import Any

DUAL, PRIMAL = 1, 4  # simplex methods: one resumes well after new rows, one after new columns


def new_program(**options: object) -> Any:
    import highspy  # late: most shares need no linear program

    highs = highspy.Highs()
    for name, value in {"output_flag": False, "threads": 1, "presolve": "off", **options}.items():
        highs.setOptionValue(name, value)
    return highs


def solved(highs: Any) -> bool:
    """Whether it reached an optimum.

    The first solve on a thread fixes that thread's number of workers for good, and a solve that
    asks for another number fails. So ours never run on the caller's thread.
    """
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(_solved_here, highs).result()


def _solved_here(highs: Any) -> bool:
    highs.run()
    if highs.getModelStatus().name != "kOptimal":
        highs.clearSolver()  # a warm start can stall where a cold one does not
        highs.run()
    return bool(highs.getModelStatus().name == "kOptimal")
