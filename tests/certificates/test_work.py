"""The limit on work refuses what is endless, admits what it always did, and leaves no trace."""

import contextvars
from concurrent.futures import ThreadPoolExecutor

import pytest

from certificates import Unreadable, check, work
from tests.certificates.hostile import HOSTILE, search
from tests.certificates.test_refusals import changed


@pytest.mark.parametrize("name", HOSTILE)
def test_endless_work_is_refused(name, monkeypatch):
    monkeypatch.setattr(work, "MAX_STEPS", 150_000)
    with pytest.raises(Unreadable, match="limit of 150,000 steps"):
        check(HOSTILE[name]())


# What each took of the first release's 10,000,000 steps.
@pytest.mark.parametrize(
    ("document", "steps"),
    [
        (changed("impossibility"), 1820),
        (changed("impossibility-equal-marginal"), 627),
        (changed("mechanism"), 144),
        (search(16, 30, 2, weighted=False, percent=100), 5040),
        (search(16, 490, 3, weighted=False, percent=100), 944),
        (search(13, 2000, 3, weighted=True, percent=100), 62279),
    ],
)
def test_no_price_has_risen_against_the_limit(document, steps, monkeypatch):
    monkeypatch.setattr(work, "MAX_STEPS", steps * work.MAX_STEPS // 10_000_000)
    assert check(document)
    monkeypatch.setattr(work, "MAX_STEPS", steps // 10)
    with pytest.raises(Unreadable, match="limit"):
        check(document)


def test_each_check_has_a_count_of_its_own(monkeypatch):
    document, before = changed("impossibility"), dict(contextvars.copy_context())
    sentence = check(document)
    monkeypatch.setattr(work, "MAX_STEPS", 5000)
    with pytest.raises(Unreadable, match="limit"):
        check(HOSTILE["many chores"]())
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(check, [document] * 40)) == {sentence}
        assert isinstance(pool.submit(check, HOSTILE["many chores"]()).exception(), Unreadable)
    assert check(document) == sentence
    assert dict(contextvars.copy_context()) == before
