import json
import subprocess
import sys
from fractions import Fraction

import pytest

from tests.conftest import ROOT
from verify import bound
from verify.bounds.searching import search

SMALL = ("search", "--agents", 2, "--chores", 4, "--json", "--at-least")
# In a new process, since what Z3 did before steers it; and patient, since the machine may be busy.
PATIENT = """
from verify.bounds.searching import search
from verify.cli import main
search._FIRST_SECONDS = 60
main()
"""


@pytest.mark.parametrize(("agents", "chores", "ratio"), [(2, 4, "1.33"), (3, 9, "1.14")])
def test_it_finds_small_certified_reports_unaided(tmp_path, agents, chores, ratio):
    out = tmp_path / "found.json"
    size = ("--agents", agents, "--chores", chores)
    flags = map(str, ("search", *size, "--at-least", ratio, "--out", out, "--json"))
    ran = subprocess.run([sys.executable, "-c", PATIENT, *flags], capture_output=True, check=True)
    found = json.loads(ran.stdout)
    assert found["verdict"] == "certified"
    assert bound(out).ratio == Fraction(found["ratio"]) >= Fraction(ratio)
    assert all(len(str(cost)) <= 8 for row in found["reports"].values() for cost in row)


def test_none_exists_and_time_ran_out_are_different_answers(cli):
    none = cli(*SMALL, "1.34")
    assert (none.code, none.json["outcome"]) == (1, "none exists")
    late = cli(*SMALL, "1.34", "--time-limit", "0.001")
    assert (late.code, late.json["verdict"], late.json["reports"]) == (3, "undecided", None)


def test_sizes_too_large_to_try_are_never_called_empty(cli, monkeypatch):
    monkeypatch.setattr(search, "MAX_ALLOCATIONS", 8)
    assert cli(*SMALL, "1.33").code == 3


def test_a_search_resumes_where_it_stopped(cli, tmp_path, monkeypatch):
    state = tmp_path / "state"
    with monkeypatch.context() as patch:
        patch.setattr(search, "MAX_ALLOCATIONS", 9)
        assert cli(*SMALL, "1.34", "--state", state).code == 3
    done, attempt = set(json.loads(state.read_text())["attempts"]), search._try

    def only_new(ratio, piece):
        assert search._name(piece, ratio) not in done
        return attempt(ratio, piece)

    monkeypatch.setattr(search, "_try", only_new)
    assert done
    assert cli(*SMALL, "1.34", "--state", state).code == 1
    assert cli(*SMALL, "1.33", "--state", state).code == 0


def test_a_users_own_shape(cli):
    shape = ROOT / "examples" / "shapes" / "longer_chain.json"
    assert Fraction(cli(*SMALL, "1.3", "--shape", shape).json["ratio"]) >= Fraction(13, 10)


@pytest.mark.parametrize(
    ("shape", "message"),
    [
        ([1], "expected JSON such as"),
        ({"lies": [{"truth": "a", "lie": "b"}]}, "rest: expected a report's name"),
        ({"lies": [{"truth": "a", "lie": "a", "others": ["a"]}]}, "must differ"),
        ({"lies": [{"truth": "a", "lie": "b", "others": ["a", "a"]}]}, "room for only 1"),
    ],
)
def test_a_bad_shape_is_refused(cli, write, shape, message):
    ran = cli(*SMALL, "1.3", "--shape", write(shape))
    assert (ran.code, message in ran.err) == (2, True)


def test_another_file_is_not_taken_for_a_state(cli, write):
    notes = write("my notes")
    assert (cli(*SMALL, "1.3", "--state", notes).code, notes.read_text()) == (2, "my notes")


def test_one_output_never_replaces_another(cli, tmp_path):
    ran = cli(*SMALL, "1.3", "--out", tmp_path / "a.json", "--cert", tmp_path / "a.json")
    assert (ran.code, list(tmp_path.iterdir())) == (2, [])
