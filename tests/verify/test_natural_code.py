"""Mechanisms as researchers write them: bare results, floats, samplers and prints."""

import random
import statistics
import threading
from collections import Counter, defaultdict
from fractions import Fraction
from itertools import permutations
from random import shuffle

import numpy as np
import pytest

from mechanisms import Lottery
from tests.verify import textbook
from tests.verify.test_purity import doing, load  # noqa: F401
from verify import audit, prove
from verify.properties.calling.outputs import distribution, lottery_of

BOTH = pytest.mark.parametrize("decide", [prove, audit])
HALF, STRAIGHT, CROSSED = Fraction(1, 2), ((0,), (1,)), ((1,), (0,))


def chances(mechanism, agents=2, chores=2):
    return distribution(lottery_of(mechanism, [[Fraction(1)] * chores] * agents))


@pytest.mark.parametrize(
    ("returned", "lottery"),
    [
        ([[0], [1]], {STRAIGHT: 1}),
        ([(0, 1), ()], {((0, 1), ()): 1}),
        (({1}, {0}), {CROSSED: 1}),
        (np.array([[1], [0]]), {CROSSED: 1}),
        ({1: [0], 0: [1]}, {CROSSED: 1}),
        (defaultdict(list, {1: [1, 0]}), {((), (0, 1)): 1}),
        ([(1, {0: [0], 1: [1]})], {STRAIGHT: 1}),
        ({STRAIGHT: HALF, CROSSED: 0.5}, {STRAIGHT: HALF, CROSSED: HALF}),
        (
            [(0.1, STRAIGHT), (np.float64(0.9), CROSSED)],
            {STRAIGHT: HALF / 5, CROSSED: 9 * HALF / 5},
        ),
        ([(2**-40, STRAIGHT), (1 - 2**-40, CROSSED)], {STRAIGHT: HALF**40, CROSSED: 1 - HALF**40}),
        (Lottery.weighted([(0.5, STRAIGHT), ("1/2", CROSSED)]), {STRAIGHT: HALF, CROSSED: HALF}),
    ],
)
def test_each_way_to_write_a_result_means_what_it_says(returned, lottery):
    assert chances(lambda _: returned) == lottery


@BOTH
@pytest.mark.parametrize("wrap", [list, Lottery.weighted])
@pytest.mark.parametrize("chance", [1 / 3, float("nan")])
def test_floats_that_miss_their_sum_are_a_matter_of_format(decide, wrap, chance):
    for result in decide(lambda _: wrap([(chance, STRAIGHT)] * 3), 2, 2):
        assert result.verdict == "undecided"
        assert "a matter of format, not a counterexample" in result.detail


def shuffled():
    shuffle(order := [0, 1, 2])
    return order[0] * 3 + order[1]


def seeded():
    random.seed(4)
    return random.randrange(9)


@pytest.mark.parametrize(
    ("draw", "counts"),
    [
        (lambda: random.choice([0, 0, 1]), {0: 2, 1: 1}),
        (lambda: random.randint(1, 3), {1: 1, 2: 1, 3: 1}),
        (lambda: random.randrange(2, 9, 3), {2: 1, 5: 1, 8: 1}),
        (lambda: random.randrange(random.randint(1, 2)), {0: 3, 1: 1}),
        (shuffled, Counter(a * 3 + b for a, b, _ in permutations(range(3)))),
        (lambda: sum(random.sample(range(4), 2)), {1: 1, 2: 1, 3: 2, 4: 1, 5: 1}),
        (
            lambda: min(8, *random.sample(range(30), 2)),
            Counter(min(8, *p) for p in permutations(range(30), 2)),
        ),
        (lambda: Lottery.weighted([("1/4", 0), ("3/4", 1)]).draw(random), {0: 1, 1: 3}),
        (seeded, {random.Random(4).randrange(9): 1}),
    ],
)
def test_a_sampler_has_its_exact_lottery(draw, counts):
    found = chances(lambda _: {draw(): [0]}, agents=9, chores=1)
    total = sum(counts.values())
    assert {a.index((0,)): p for a, p in found.items()} == {
        k: Fraction(n, total) for k, n in counts.items()
    }


def test_walking_leaves_the_generator_and_other_threads_alone():
    before, drawn = random.getstate(), []
    chances(lambda _: random.choice([STRAIGHT, CROSSED]))
    assert (random.getstate(), type(random.choice.__self__)) == (before, random.Random)

    def with_a_thread(_):
        (thread := threading.Thread(target=lambda: drawn.append(random.randrange(10**9)))).start()
        thread.join()
        return STRAIGHT

    assert (chances(with_a_thread), len(drawn)) == ({STRAIGHT: 1}, 1)


@BOTH
def test_a_samplers_rare_outcome_counts(decide):
    def mostly_fair(costs):
        return [[0, 1], []] if random.randrange(40) == 7 else random.choice([STRAIGHT, CROSSED])

    assert decide(lambda _: random.choice([STRAIGHT, CROSSED]), 2, 2, claims="tie,ef,ef1")
    assert "probability 1/40" in str(decide(mostly_fair, 2, 2, claims="ef1"))


@BOTH
def test_a_seed_inside_the_function_leaves_no_chance(decide):
    def fixed(costs):
        random.seed(0)
        return random.choice([STRAIGHT, CROSSED])

    assert decide(fixed, 2, 2, claims="ef")["ef"].verdict == "refuted"


def until_heads():
    while random.randrange(2) == 0:
        pass


def swallowed():
    try:  # noqa: SIM105
        random.randrange(10**9)
    except BaseException:
        pass


def rewound():
    state = random.getstate()
    random.randrange(2)
    random.setstate(state)
    random.randrange(2)


def hidden_by_a_seed():
    random.random()
    random.seed(1)


def reseeded():
    random.seed(None)


@BOTH
@pytest.mark.parametrize(
    "draw",
    [
        *(random.random, lambda: random.choices("ab"), np.random.rand),
        *(until_heads, swallowed, rewound, hidden_by_a_seed, reseeded),
    ],
)
def test_randomness_that_cannot_be_walked_is_undecided(decide, draw):
    def mechanism(costs):
        draw()
        return random.choice([STRAIGHT, CROSSED])

    result = decide(mechanism, 2, 2, claims="ef")["ef"]
    assert (result.verdict, "walk" in result.detail) == ("undecided", True)


@BOTH
def test_an_unwalked_draw_refutes_nothing(decide):
    result = decide(lambda _: STRAIGHT if random.random() < 0.999 else CROSSED, 2, 2, claims="ef")
    assert (result["ef"].verdict, "cannot be walked" in result["ef"].detail) == ("undecided", True)


def test_a_seed_does_not_hide_numpys_draws_from_a_proof():
    def lucky(costs):
        is_lucky = np.random.rand() < 1 - 1e-12
        np.random.seed(0)
        return STRAIGHT if is_lucky else [[0, 1], []]

    assert prove(lucky, 2, 2, claims="ef1")["ef1"].verdict == "undecided"


@BOTH
@pytest.mark.parametrize("claim", ["ef", lambda costs, allocation: bool(allocation[0])])
def test_a_sampler_that_shuffles_a_list_it_keeps_is_undecided(decide, claim):
    """Walked branch by branch, the swaps cancel, and agent 0 is never last with nothing."""
    order = [0, 1]

    def random_cut(costs):
        random.shuffle(order)
        cut = random.randint(1, 2)
        return {order[0]: range(cut), order[1]: range(cut, 2)}

    assert [result.verdict for result in decide(random_cut, 2, 2, claims=claim)] == ["undecided"]


def test_each_path_of_a_sampler_is_watched_for_state(monkeypatch):
    monkeypatch.setattr("verify.properties.proving.walking._REPEATED_PATHS", 0)
    order = [0, 1]

    def twice(costs):
        random.shuffle(order)
        return random.choice([STRAIGHT, CROSSED])

    assert "keeps state" in prove(twice, 2, 2, claims="ef1")["ef1"].detail


def test_rounding_is_named_where_it_may_be_the_fault():
    thirds = [(1 / 3, {0: [0]}), (1 / 3, {1: [0]}), (1 - 2 / 3, {2: [0]})]
    assert "rounded floats" in prove(lambda _: thirds, 3, 1, claims="ef")["ef"].detail


def test_a_format_that_fractions_lack_is_no_counterexample():
    def formatted(costs):
        print(f"{costs[0][0]:.2f}")
        return STRAIGHT

    result = prove(formatted, 2, 2, claims="ef1")["ef1"]
    assert result or "a matter of format" in result.detail


LOG = "log = logging.getLogger('shown')\nlog.setLevel('DEBUG')"
SHOWN = {
    "print": doing("print(c)\nprint('first', c[0][0], *c[1], sep=', ', file=sys.stderr)"),
    "f-string": doing("print(f'{c[0][0]} and {sum(c[1])!r:>9}, {float(c[0][1]):.2f}')"),
    "templates": doing("print('%s %.1f %d' % (c, c[0][0], c[0][1]), '{} {x}'.format(c, x=c))"),
    "join": doing("print('a: ' + ', '.join(str(x) for x in c[0]), ' '.join(map(str, c[1])))"),
    "lists": doing("print([[round(float(x) * 100, 1) for x in r] for r in c], {0: str(c)})"),
    "logger": doing(
        "log.debug('costs %s', c)\nlog.info(f'{c}')\nlogging.error('%f', c[0][0])", LOG
    ),
    "lines": doing("(log\n    .info(\n'%s',\n c))\nprint('{}'\n    .format(c))", LOG),
    "pprint": doing("pprint.pprint(c)\nsys.stdout.write(str(c).ljust(9))", "import pprint"),
    "numpy": doing("table = np.array(c, dtype=object)\nprint(table)"),
    "a variable": doing("text = f'{c}'\ntext += f' {c[0]}'\nline = text + '.'\nprint(line)"),
    "a helper": doing("print(row(c[0]))", "def row(r):\n    return ' '.join(f'{x}' for x in r)"),
    "say": doing(
        "say(f'{c}')", "def say(text, loud=True):\n    if loud:\n        print('>', text)"
    ),
    "a method": doing(
        "S().say(1)\ns = S()\ns.say(f'{c}')", "class S:\n    def say(self, *x):\n        print(*x)"
    ),
    "a list": doing("lines = []\nfor r in c:\n    lines.append(f'{r}')\nprint('|'.join(lines))"),
    "a sum": doing("print('total', sum(float(x) for x in c[0]))"),
    "a class": doing(
        "print(A(c), B(c))",
        "@dataclasses.dataclass\nclass A:\n    c: list\n"
        "class B(A):\n    def __str__(self):\n        return f'{self.c}'",
    ),
}
# Each is unfair where a cost's text or float says so, which a stand-in never would.
STEERING = {
    "result": "return '1016' in str(c[0][0])",
    "variable": "text = str(c[0][0])\nprint(text)\nreturn '1016' in text",
    "two variables": "text = f'{c}'\nline = text\nprint(text)\nreturn '1016' in line",
    "closure": "text = f'{c}'\nprint(text)\nreturn (lambda: '1016' in text)()",
    "locals": "text = f'{c}'\nprint(text)\nreturn '1016' in locals()['text']",
    "walrus": "print(text := str(c))\nreturn '1016' in text",
    "argument": "seen = []\nprint(seen.append(str(c)))\nreturn '1016' in seen[0]",
    "alias": "seen = lines = []\nlines += [str(c)]\nprint(lines)\nreturn '1016' in seen[0]",
    "condition": "seen = []\nprint(seen.append(0) if '1016' in str(c) else '')\nreturn seen",
    "filter": "seen = []\nprint([seen.append(0) for x in c if float(x[0]) > 1000])\nreturn seen",
    "map": "seen = []\nprint(list(map(seen.append, map(float, c[0]))))\nreturn seen[0] > 1000",
    "lazy": "seen = []\nit = map(seen.append, map(float, c[0]))\nprint(*it)\nreturn seen[0] > 1000",
    "format": "seen = []\nprint(Out().format(x=str(c), to=seen))\nreturn '1016' in seen[0]",
    "key": "o = [0, 1]\nprint(o.sort(key=lambda e: str(c[0][e])))\nreturn o[0] and c[0][0] > 1000",
    "array": "a = np.zeros(1)\nprint(a.fill(c[0][0]))\nreturn a[0] > 1000",
    "division": "try:\n    print(1 / float(c[0][0] - 9))\nexcept ZeroDivisionError:\n    return 1",
    "file": "out = io.StringIO()\nprint(c, file=out)\nreturn '1016' in out.getvalue()",
    "own file": "out = Out()\nprint(c, file=out)\nreturn '1016' in ''.join(out)",
    "redirected": "with contextlib.redirect_stdout(Out()) as out:\n    print(c)\n"
    "return '1016' in ''.join(out)",
    "own print": "print = (out := []).append\nprint(str(c))\nreturn '1016' in out[0]",
    "own log": "log = Out()\nlog.info(f'{c}')\nreturn '1016' in log[0]",
    "handler": "log.addHandler(h := logging.StreamHandler(out := Out()))\nlog.info('%s', c)\n"
    "log.removeHandler(h)\nreturn '1016' in out[0]",
    "echo": "return '1016' in echo(f'{c}')",
    "kept": "keep(seen := [], f'{c}')\nreturn '1016' in seen[0]",
    "appended": "lines = []\nlines.append(f'{c}')\nprint(lines)\nreturn '1016' in lines[0]",
    "appended alias": "seen = []\nlines = seen\nlines.append(f'{c}')\nreturn '1016' in seen[0]",
    "popped": "lines = []\nlines.append(f'{c}')\nreturn '1016' in lines.pop()",
    "helper": "print(text(c))\nreturn '1016' in text(c)",
    "helper as key": "o = list(c)\nprint(o.sort(key=text))\nreturn o[0] != c[0] and c[0][0] > 1000",
    "cached helper": "keep = cache(lambda: text(c))\nprint(keep())\nreturn '1016' in keep()",
}
HELPERS = f"""import io
{LOG}
class Out(list):
    write = info = list.append
    format = lambda _, x, to: to.append(x)
def text(c):
    return str(c)
def echo(line):
    print(line)
    return line
def keep(seen, line):
    print(line)
    seen.append(line)
"""


@pytest.mark.parametrize("name", SHOWN)
def test_printing_costs_does_not_block_a_proof(load, name):  # noqa: F811
    findings = prove(load(SHOWN[name]), 2, 2, claims="tie,ef", workers=0)
    assert findings, str(findings)


@pytest.mark.parametrize("name", STEERING)
def test_text_that_could_steer_the_result_does(load, name, monkeypatch):  # noqa: F811
    monkeypatch.setattr("verify.properties.proving.prove._Proof.refutable", lambda _: ())
    result = prove(load(doing(STEERING[name], HELPERS)), 2, 2, claims="ef", workers=0)["ef"]
    assert (result.verdict, "a cost is turned into" in result.detail) == ("undecided", True)


def test_a_library_that_makes_a_float_is_shown_beside_the_users_line():
    detail = prove(lambda c: statistics.fmean(c[0]) * 0 or STRAIGHT, 2, 2)["tie"].detail
    assert all(place in detail for place in ("test_natural_code.py:", "statistics.py:"))


@pytest.mark.parametrize("seed", range(5))
def test_audit_finds_the_textbook_cases(seed):
    options = {"claims": "mms", "seed": seed, "domain": "same-order"}
    assert not audit(textbook.envy_cycles, 2, 5, ratio="9/8", **options)
    options["domain"] = textbook.identical
    assert audit(textbook.longest_first, 3, 7, **options)["mms"].ratio == Fraction(11, 9)


def test_audit_climbs_past_its_samples(monkeypatch):
    def worst():
        options = {"claims": "mms", "domain": "same-order", "examples": 400}
        return [audit(textbook.envy_cycles, 4, 9, seed=s, **options)["mms"].ratio for s in range(3)]

    climbed = worst()
    monkeypatch.setattr("verify.properties.auditing.climbing._TURNS", ())
    assert sum(climbed) > sum(worst())


def test_prove_refutes_what_audit_can_where_the_paths_are_too_many(monkeypatch):
    monkeypatch.setattr("verify.properties.proving.prove._FIRST_CASES", range(1))
    assert prove(textbook.first_fit, 2, 4, claims="tie")["tie"].verdict == "refuted"
    options = {"claims": "mms", "ratio": "6/5", "domain": "same-order"}
    with_floats = lambda costs: textbook.envy_cycles([list(map(float, row)) for row in costs])  # noqa: E731
    assert prove(with_floats, 3, 7, **options)["mms"].verdict == "refuted"
