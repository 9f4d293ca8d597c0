"""What is malformed, unreadable or past a limit is refused."""

import json
from pathlib import Path

import pytest

from certificates import Rejected, Unreadable, check, check_file, checker

VALID = Path(__file__).with_name("valid")


def changed(name, **changes):
    """A stored certificate, with `claim__costs__0=…` setting claim.costs[0]."""
    result = json.loads((VALID / f"{name}.json").read_bytes())
    for path, value in changes.items():
        *parents, last = (int(key) if key.isdigit() else key for key in path.split("__"))
        node = result
        for key in parents:
            node = node[key]
        node[last] = value
    return result


HALF = {"probability": "1/2", "allocation": [[0, 1, 2, 3], []]}
REFUSED = [
    ("realization", {"claim__costs": [], "claim__allocation": [], "evidence__bounds": []}),
    ("realization", {"claim__costs__1": ["1", "2", "1", "1", "0"]}),
    ("realization", {"claim__costs__1": ["1", "2", "1", True]}),
    ("realization", {"claim__costs__1": ["1", "2", "1", "١"]}),
    ("realization", {"claim__costs__1": ["1", "2", "1", "1" + "0" * 100_000]}),
    ("realization", {"claim__costs__1": ["1", "2", "1", "-1/9"], "claim__ratio": "9"}),
    (
        "realization",
        {
            "claim__ratio": "-1",
            "claim__costs": [[0] * 4] * 2,
            "evidence__bounds": [{"at_least": 0}] * 2,
        },
    ),
    ("realization", {"claim__ratio": "2 "}),
    ("realization", {"claim__ratio": "9", "claim__allocation": [[0, 1, 2, 3], [], []]}),
    ("realization", {"claim__ratio": "9", "claim__allocation": [[0, 1, 2, 3, -1], []]}),
    ("realization", {"claim__ratio": "9", "claim__allocation": [[0, 1, 2, 3, 4], []]}),
    ("realization", {"evidence__bounds": [{"at_least": "3"}]}),
    ("realization", {"note": "all is well"}),
    ("realization", {"format": ["choreproof/1"]}),
    ("lottery", {"claim__lottery__0__note": "fair"}),
    ("lottery", {"claim__marginals": [["0", "1", "1/2", "1/2"]]}),
    ("lottery", {"claim__marginals__0": ["0", "1", "1/2"]}),
    ("lottery", {"claim__truthful": True}),
    ("violation-equal-marginal", {"claim__lottery": [HALF, HALF, {**HALF, "probability": "0"}]}),
    ("mms", {"claim__mms__1": "4", "evidence__partitions__1": [[0, 1], [2, 3], [4, 5]]}),
    (
        "mechanism",
        {"claim__reports__0__0": ["1/1000000", "-1"], "claim__require": [], "claim__ratio": "9"},
    ),
    ("violation-ef", {"claim__agent": -1}),
    ("violation-ef", {"claim__agent": 2}),
    ("violation-ef", {"claim__other": -2}),
    ("violation-ef", {"claim__other": 2}),
    ("violation-ef", {"claim__ratio": "1"}),
    ("violation-equal-marginal", {"claim__chore": -1}),
    ("violation-equal-marginal", {"claim__chore": 4}),
    ("violation-tie", {"claim__lie": ["9"]}),
    (
        "violation-tie",
        {"claim__lottery_after_lie": [{"probability": 1, "allocation": [[], [], [0, 1, 2, 3]]}]},
    ),
    ("violation-mms", {"evidence__partition": [[0], [1], [2], [3]]}),
    ("mms", {"claim__agents": 0}),
    ("mms", {"claim__agents": "2"}),
    ("mms", {"claim__mms": ["15"]}),
    ("mms", {"claim__mms__0": ["15", "15", "15"]}),
    ("mms", {"claim__mms__0": ["16", "15"]}),
    ("mms", {"claim__mms__0": ["1", "14"]}),
    ("mms", {"claim__optimal": True}),
    ("mms", {"evidence__partitions": [[[0, 1, 5], [2, 3, 4]]]}),
    ("mms", {"evidence__bounds__1__weights": ["-1"]}),
    ("mms", {"evidence__bounds__1__weights": []}),
    ("mms", {"evidence__bounds__1": {"at_least": "6"}}),
    ("impossibility", {"claim__profiles": []}),
    ("impossibility", {"claim__profiles": [[0, 1], [0, 2], [1, 1], [1, 2], [1, 2]]}),
    ("impossibility", {"claim__profiles": [[0, 1], [0, 2], [1, 1], [1, 2], [2, 0]]}),
    ("impossibility", {"claim__profiles": [[0, 1], [0, 2], [1, 1], [1, 2], [2]]}),
    ("impossibility", {"claim__profiles": [[0, 1], [0, 2], [1, 1], [1, 2], [2, 3]]}),
    ("impossibility", {"claim__profiles": [[0, 1], [0, 2], [1, 1], [1, 2], [-1, 2]]}),
    ("impossibility", {"claim__profiles": [[0, 1], [0, 2], [1, 1], [2, 2]]}),
    ("impossibility", {"claim__require": ["tie", "fair"]}),
    ("impossibility", {"claim__reports__0": [["0", "1"], "2", "1", "1"]}),
    ("impossibility", {"claim__reports__0__0": ["0", "-1"]}),
    ("impossibility", {"claim__reports__0__0": ["0", "1", "0"]}),
    ("impossibility", {"claim__reports__0__0": []}),
    ("impossibility", {"claim__quantities": [1, 1, 0]}),
    ("impossibility", {"claim__eps": "0"}),
    ("impossibility", {"evidence__partitions": [[[0, 1], [2, 2]]] * 2}),
    ("impossibility", {"evidence__partitions__0": [[0], [1], [2, 2]]}),
    ("impossibility", {"evidence__constraints__0__weight": ["1", "0", "0", "0", "0"]}),
    ("impossibility", {"evidence__constraints__0__profile": -3}),
    ("impossibility", {"evidence__constraints__0__profile": 4}),
    ("impossibility", {"evidence__constraints__0__profile": 2}),
    ("impossibility", {"evidence__constraints__0__other": -2}),
    (
        "impossibility",
        {"claim__require": ["tie", "ef"], "evidence__constraints__0__property": "ef"},
    ),
    ("impossibility-equal-marginal", {"evidence__constraints__0__chore": -3}),
    ("impossibility-equal-marginal", {"evidence__constraints__0__chore": 3}),
    ("mechanism", {"claim__eps": "-1/100000", "claim__ratio": "2"}),
    (
        "mechanism",
        {"claim__reports__0": ["3", "1", "1"], "claim__require": [], "claim__ratio": "9"},
    ),
    ("mechanism", {"evidence__bounds": [{"at_least": "1"}] * 4, "claim__ratio": "9"}),
    ("mechanism", {"claim__optimal": True}),
]


@pytest.mark.parametrize(("name", "changes"), REFUSED)
def test_each_malformed_part_is_refused(name, changes):
    with pytest.raises(Rejected):
        check(changed(name, **changes))


def test_files_that_cannot_be_read(tmp_path, monkeypatch):
    for content in (b"[" * 100_000, b'{"format": NaN}', b"\xff\xfe{\x00}\x00"):
        (tmp_path / "c").write_bytes(content)
        with pytest.raises(Unreadable, match="not JSON"):
            check_file(tmp_path / "c")
    with pytest.raises(Unreadable, match="cannot be read"):
        check_file(tmp_path)
    monkeypatch.setattr(checker, "MAX_BYTES", 100)
    with pytest.raises(Unreadable, match="larger than the limit"):
        check_file(VALID / "mms.json")


def test_a_byte_order_mark_is_ignored(tmp_path):
    document, path = changed("realization"), tmp_path / "marked.json"
    path.write_text(json.dumps(document), encoding="utf-8-sig")
    assert check_file(path) == check(document)
