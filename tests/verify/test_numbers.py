"""Numbers as people are shown them."""

from fractions import Fraction

import pytest

from mechanisms import InputError, Lottery, round_by_slots
from verify import audit
from verify.display.text import readable

SKEWED = """
from fractions import Fraction
def f(costs):
    return [(Fraction(1000, 3001), [[0], []]), (Fraction(2001, 3001), [[], [0]])]
"""


@pytest.mark.parametrize(
    ("number", "decimal"),
    [
        ("-2000/3", "-666.667"),
        ("1/3000", "0.0003333"),
        ("1234567/2", "617283.500"),
        (f"1{'0' * 9000}/3", "3.333e+8999"),
        (f"2/3{'0' * 9000}", "6.667e-9001"),
    ],
    ids=range(5),
)
def test_a_long_fraction_gets_a_rounded_decimal(number, decimal):
    assert readable(number) == f"{number} (≈{decimal})"


@pytest.mark.parametrize("text", ["4/3", "11/10", "123456789", "runs/2024/100", "100/101/102"])
def test_anything_else_stays_as_it_is(text):
    assert readable(text) == text


@pytest.mark.parametrize("command", [["mms"], ["run", "--seed=1"], ["run", "--lottery"]])
def test_tables_round_costs_but_not_names_or_json(cli, write, command):
    path = write({"costs": [["1000/3"]], "agents": ["2024/25"]})
    shown = cli(*command, path).out
    assert "1000/3 (≈333.333)" in shown
    assert "2024/25 (" not in shown
    assert "≈" not in str(cli(*command, path, "--json").json)


@pytest.mark.parametrize("command", ["prove", "audit"])
def test_findings_are_rounded_in_the_terminal_only(cli, write, tmp_path, command):
    target, cert = f"{write(SKEWED, 'm.py')}:f", tmp_path / "c.json"
    asked = (command, target, "--agents=2", "--chores=1", "--ratio=1001/1000", "--cert", cert)
    shown = cli(*asked).out
    assert "ratio 1001/1000 (≈1.001)" in shown
    assert "2001/3001 (≈0.6668)" in shown
    assert "2001/3001 (≈0.6668)" in cli("replay", target, cert).out
    assert "≈" not in str(cli(*asked, "--json").json) + cert.read_text()


def complaints(part):
    for build in (
        lambda: Lottery.weighted([(Fraction(part), agent) for agent in range(3)]),
        lambda: round_by_slots([[1]] * 3, [[part]] * 3),
    ):
        with pytest.raises(InputError) as raised:
            build()
        yield str(raised.value)
    yield audit(lambda _: [(Fraction(part), [[0]])] * 3, 1, 1, workers=0)["tie"].detail


def test_a_wrong_sum_is_given_and_floats_are_blamed_only_if_there_are_any():
    assert all("to 3/4" in text and "float" not in text for text in complaints(Fraction(1, 4)))
    assert all("pass Fractions" in text for text in complaints(1 / 3))
