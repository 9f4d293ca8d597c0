"""Our linear programs and a user's own do not disturb each other."""

import random
import subprocess
import sys

import pytest

from mechanisms import maximin_share
from mechanisms.mms import patterns
from tests.conftest import ROOT

STEPS = {
    "theirs": """
import highspy
own = highspy.Highs()
own.setOptionValue("output_flag", False)
own.setOptionValue("threads", 2)
own.addCol(1, 1, 2, 0, [], [])
own.run()
assert own.getModelStatus() == highspy.HighsModelStatus.kOptimal
""",
    "ours": """
from mechanisms.core.highs import new_program, solved
from verify import bound
program = new_program()
program.addCol(1, 1, 2, 0, [], [])
assert solved(program)
assert str(bound("examples/two_agents.json").ratio) == "4/3"
""",
}


@pytest.mark.parametrize("order", ["theirs ours theirs", "ours theirs ours"])
def test_in_either_order(order):
    source = "".join(STEPS[step] for step in order.split())
    ran = subprocess.run([sys.executable, "-c", source], cwd=ROOT, capture_output=True, check=False)
    assert ran.returncode == 0, ran.stderr


def test_the_share_is_found_without_a_program_that_fails(monkeypatch):
    dice = random.Random(1)
    row = [dice.randint(20, 100) for _ in range(27)]
    expected, failures = maximin_share(row, 11).value, []
    monkeypatch.setattr(patterns, "solved", failures.append)
    assert maximin_share(row, 11, time_limit=60).value == expected
    assert len(failures) == 1
