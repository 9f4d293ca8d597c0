"""Each row of the table of faults in docs/certificates.md has the outcome that it states."""

import json
import re
from pathlib import Path

import pytest

from certificates import Invalid, Unreadable, check_file
from tests.certificates.test_refusals import changed

HERE = Path(__file__).parent
PAGE = (HERE.parents[1] / "docs" / "certificates.md").read_text(encoding="utf-8")
OUTCOMES = dict(re.findall(r"^\| (.+) \| (invalid|unreadable) \|$", PAGE, re.MULTILINE))


def stored(folder, *names):
    return [(HERE / folder / f"{name}.json").read_bytes() for name in names]


EXAMPLES = {
    "the file cannot be opened, or is not JSON in UTF-8": [None, b"{", b'"\xff"', b"NaN"],
    "an object repeats a key": stored("unparsable", "repeated-key"),
    "another `format`, or an unknown `kind` or property": [
        *stored("unparsable", "future-format", "unknown-kind"),
        changed("impossibility", claim__require=["fair"]),
        changed("impossibility", evidence__constraints__0__property="mms"),
        changed("violation-ef", claim__property="fair"),
    ],
    "a missing key, other than `weights`": [
        *stored("unparsable", "no-evidence"),
        changed("realization", claim={}),
        changed("realization", evidence__bounds__0={}),
    ],
    "an unlisted key outside `evidence`": [
        changed("realization", note=1),
        changed("violation-ef", claim__ratio="1"),
        changed("lottery", claim__lottery__0__note=1),
    ],
    "a value of the wrong JSON type": [
        *stored("unparsable", "not-an-object", "float-ratio", "boolean-index"),
        changed("mms", claim__agents="2"),
        changed("mms", claim__costs={}),
        changed("mms", claim__costs__0__0=None),
    ],
    "a string that is no rational, or has denominator 0": [
        changed("realization", claim__ratio=text) for text in ("1.5", "+2", "2 ", "1/0", "1/-2")
    ],
    "past a limit": [
        changed("mms", claim__agents=10**6 + 1),
        changed("impossibility", claim__quantities=[1, 1, 10**6 + 1]),
        changed("realization", claim__ratio="1" * 100_001),
        b"1" * 4301,
    ],
    "a list of the wrong length, or no rows or profiles": [
        changed("realization", claim__costs__1=["1"]),
        changed("realization", claim__costs=[]),
        changed("realization", evidence__bounds=[]),
        changed("mms", claim__mms__0=["15"]),
        changed("impossibility", claim__profiles=[]),
        changed("impossibility", claim__reports__0__0=[0, 1, 0]),
    ],
    "an index out of range, or `agents` or a quantity below 1": [
        changed("violation-ef", claim__agent=10**12),
        changed("violation-ef", claim__other=-1),
        changed("mms", claim__agents=0),
        changed("impossibility", claim__quantities=[1, 1, 0]),
    ],
    "a negative cost, marginal or ratio, or a negative weight where none is allowed": [
        *stored("invalid", "realization-negative-cost", "impossibility-negative-weight"),
        changed("lottery", claim__marginals__0__0="-1"),
        changed("realization", claim__ratio="-1"),
        changed("mms", evidence__bounds__1__weights=["-1"]),
        changed("mechanism", claim__eps="-1"),
    ],
    "an allocation that drops or repeats a chore": stored(
        "invalid", "realization-chore-dropped", "realization-chore-doubled"
    ),
    "probabilities that are not positive, or do not sum to 1": [
        *stored("invalid", "lottery-sum-below-one"),
        changed("lottery", claim__lottery__0__probability=0),
        changed("lottery", claim__lottery=[]),
    ],
    "a profile out of order or repeated, equal reports in a `mechanism`, "
    "or a lie that is the truth": [
        changed("impossibility", claim__profiles__0=[1, 0]),
        changed("impossibility", claim__profiles__0=[1, 1]),
        changed("mechanism", claim__reports__0=["3", "1", "1"]),
        *stored("invalid", "violation-lie-is-the-truth"),
    ],
    "a bound above the elementary ones with no `weights`, or above the MMS": stored(
        "invalid", "realization-bound-inflated", "mms-not-optimal"
    ),
    "a constraint whose property is not required, or whose report or profile is not there": [
        *stored("invalid", "impossibility-property-not-required"),
        changed("impossibility", evidence__constraints__0__profile=2),
        changed("impossibility", claim__profiles__1=[2, 2]),
    ],
    "any other equation or inequality of its kind that fails": stored(
        "invalid",
        "realization-ratio-too-low",
        "lottery-wrong-marginal",
        "mms-too-low",
        "impossibility-ratio-too-high",
        "mechanism-not-truthful",
        "violation-lie-gains-nothing",
    ),
}


def test_every_row_has_examples():
    assert list(OUTCOMES) == list(EXAMPLES)


@pytest.mark.parametrize("fault", EXAMPLES)
def test_each_fault_has_its_outcome(fault, tmp_path):
    for index, example in enumerate(EXAMPLES[fault]):
        path = tmp_path / str(index)
        if example is not None:
            path.write_bytes(example if type(example) is bytes else json.dumps(example).encode())
        with pytest.raises({"invalid": Invalid, "unreadable": Unreadable}[OUTCOMES[fault]]):
            check_file(path)
