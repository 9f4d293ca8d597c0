import pytest

from verify.runtime.workers import pool_for


def test_stopping_workers_in_the_middle_of_long_answers_returns():
    for _ in range(30):
        with pool_for(bytes, workers=2) as pool:
            pool.submit(*[5_000_000] * 8)
            piece, answer = next(pool.answers())
        assert len(answer) == piece


def test_an_error_in_a_piece_reaches_the_caller():
    with pool_for(int, workers=1) as pool, pytest.raises(ValueError, match="invalid literal"):
        pool.submit("x")
        list(pool.answers())
