"""Stored certificates. Those under valid/ must open unchanged in every later release."""

import json
from pathlib import Path

import pytest

from certificates import Invalid, Unreadable, check_file
from certificates.checker import KINDS

HERE = Path(__file__).parent
REASONS = json.loads((HERE / "reasons.json").read_text(encoding="utf-8"))


def stored(folder):
    return pytest.mark.parametrize("path", sorted((HERE / folder).iterdir()), ids=lambda p: p.stem)


@stored("valid")
def test_valid_certificates_state_their_claim(path):
    assert check_file(path) == REASONS["valid"][path.stem]


@stored("invalid")
def test_invalid_certificates_name_what_fails(path):
    with pytest.raises(Invalid) as caught:
        check_file(path)
    assert str(caught.value) == REASONS["invalid"][path.stem]


@stored("unparsable")
def test_unparsable_certificates_are_told_apart(path):
    with pytest.raises(Unreadable) as caught:
        check_file(path)
    assert str(caught.value).startswith(REASONS["unparsable"][path.stem])


def test_every_kind_has_a_stored_certificate():
    kinds = {json.loads(path.read_bytes())["kind"] for path in (HERE / "valid").iterdir()}
    assert kinds == set(KINDS)
