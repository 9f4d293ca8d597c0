"""Whatever the checker accepts is true, however a valid certificate is changed.

CHOREPROOF_MUTATIONS sets how many changed certificates are tried in all.
"""

import copy
import json
import os
import random
from fractions import Fraction
from pathlib import Path

import pytest

from certificates import Rejected, check
from certificates.checker import KINDS
from certificates.reading import parse
from tests.certificates.truth import is_true

STORED = [json.loads(p.read_bytes()) for p in sorted(Path(__file__).parent.glob("valid/*.json"))]
EACH = -(-int(os.environ.get("CHOREPROOF_MUTATIONS", 3000)) // len(KINDS))
ODDITIES = [True, False, None, -1, 0, 1, "0", "-1", "", "1/0", 0.5, [], {}, [[]], ["0", "1"]]
WORDS = ["tie", "ef", "equal-marginal", "mms", "ef1", "efx", "prop", "prop1", "po"]


def places(node):
    for key in list(node) if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from places(node[key])


def nudged(dice, value):
    if value in WORDS:
        return dice.choice(WORDS)
    if type(value) is bool:
        return not value
    if type(value) is int:
        return dice.choice([value + 1, value - 1, -value, 0])
    try:
        number = Fraction(value)
    except (TypeError, ValueError, ZeroDivisionError):
        return dice.choice(ODDITIES)
    step = dice.choice([1, Fraction(1, 2), Fraction(1, 10), Fraction(1, 1000)])
    return str(dice.choice([number + step, number - step, number * 2, number / 2, -number, 0]))


def mutate(dice, certificate):
    part = certificate[dice.choice(["claim", "claim", "evidence"])] or certificate["claim"]
    everywhere = list(places(part))
    # Most places are deep in a table, so top-level keys such as the ratio get their own turn.
    parent, key = dice.choice(everywhere if dice.random() < 0.75 else [(part, k) for k in part])
    value, how = parent[key], dice.random()
    if how < 0.1:
        parent[key] = copy.deepcopy(dice.choice(ODDITIES))
    elif how < 0.2:
        del parent[key]
    elif not isinstance(value, list | dict):
        parent[key] = copy.deepcopy(nudged(dice, value))
    elif isinstance(value, list) and value and how < 0.5:
        dice.shuffle(value)
    elif isinstance(value, list) and value and how < 0.6:
        value.append(copy.deepcopy(dice.choice(value)))
    elif isinstance(value, list) and value and isinstance(parent, list):
        neighbour = dice.choice(parent)  # as when a chore changes hands
        (neighbour if isinstance(neighbour, list) else value).append(value.pop(0))
    else:
        other, other_key = dice.choice([p for p in everywhere if type(p[0][p[1]]) is type(value)])
        parent[key] = copy.deepcopy(other[other_key])


@pytest.mark.parametrize("kind", KINDS)
def test_whatever_is_accepted_is_true(kind):
    dice, originals = random.Random(kind), [c for c in STORED if c["kind"] == kind]
    accepted, latest = 0, None
    for _ in range(EACH):
        # Going on from an accepted one walks towards the edge of what is true.
        start = latest if latest and dice.random() < 0.6 else dice.choice(originals)
        changed = copy.deepcopy(start)
        for _ in range(dice.choice([1, 1, 2, 3])):
            if changed["claim"]:
                mutate(dice, changed)
        text = json.dumps(changed)
        repeated = dice.random() < 0.02 and '"claim": {"' in text
        if repeated:
            text = text.replace(
                '"claim": {', f'"claim": {{"{next(iter(changed["claim"]))}": 1, ', 1
            )
        try:
            check(parse(text.encode()))
        except Rejected:
            continue
        assert not repeated
        assert is_true(changed), text
        accepted, latest = accepted + 1, changed if len(text) < 4000 else None
    print(f"{kind}: {accepted} of {EACH} accepted, all true")
    assert accepted > EACH / 50


@pytest.mark.parametrize(
    "name",
    [
        "realization-ratio-too-low",
        "lottery-envy",
        "mms-not-optimal",
        "impossibility-ratio-too-high",
        "mechanism-not-truthful",
        "violation-ratio-not-exceeded",
    ],
)
def test_the_oracle_knows_a_false_claim(name):
    assert not is_true(
        json.loads(Path(__file__).with_name("invalid").joinpath(f"{name}.json").read_bytes())
    )
