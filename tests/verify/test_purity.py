"""`prove` says yes only of functions of the costs' values, and still says it of ordinary code.

Each row defines `odd(c)`. The mechanism is a fair coin, but gives agent 0 everything if `odd`.
"""

import sys
import types

import pytest

from certificates import check
from verify import prove
from verify.properties.violations import violation_certificate
from verify.testing import assert_proved

PRELUDE = """
import builtins, collections, contextlib, copy, dataclasses, datetime, enum, functools, heapq
import itertools, logging, math, numbers, operator, os, pathlib, random, secrets, sys, time, uuid
from fractions import Fraction
from functools import cache, lru_cache, partial
import numpy as np
from mechanisms import Lottery
def mechanism(costs):
    everything = list(range(len(costs[0])))
    if odd(costs):
        return [(1, [everything, []])]
    return [(Fraction(1, 2), [everything, []]), (Fraction(1, 2), [[], everything])]
"""
HELPER = """
import random
calls, seen = 0, []
def tick():
    global calls
    calls += 1
    return calls
def coin():
    return random.Random().random()
"""
# So rare that no plain case or path's witness meets it: only a watch on each path can.
NEEDLE = "c[0][0] == 1009 * c[0][1] + 7"


def when(condition, before=""):
    return f"{before}\ndef odd(c):\n    return {condition}\n"


def doing(body, before="", extra=""):
    lines = "".join(f"    {line}\n" for line in body.splitlines())
    return f"{before}\ndef odd(c{extra}):\n{lines}"


RANDOM = {
    "Random": when("random.Random().random() < 1e-12"),
    "on one path": when(f"{NEEDLE} and random.Random().random() < 1e-12"),
    "SystemRandom": when("random.SystemRandom().random() < 1e-12"),
    "kept SystemRandom": when("dice.random() < 1e-12", "dice = random.SystemRandom()"),
    "kept Random": when("dice.random() < 1e-12", "dice = random.Random(1)"),
    "kept numpy": when("dice.random() < 1e-12", "dice = np.random.default_rng()"),
    "cached": when("dice().random() < 1e-12", "dice = cache(lambda: random.Random(0))"),
    "spawned": when("dice.spawn(1)[0].random() < 1e-12", "dice = np.random.default_rng(0)"),
    "default_rng": when("np.random.default_rng().random() < 1e-12"),
    "RandomState": when("np.random.RandomState().rand() < 1e-12"),
    "numpy's global": when("np.random.rand() < 1e-12"),
    "secrets": when("secrets.randbelow(10**12) == 0"),
    "urandom": when("urandom(8) == bytes(8)", "from os import urandom"),
    "called from C": when("draw() == bytes(8)", "draw = partial(os.urandom, 8)"),
    "uuid": when("uuid.uuid4().int == 0"),
    "a device": when("pathlib.Path('/dev/urandom').open('rb').close() == 1"),
    "the clock": when("time.time_ns() == 0"),
    "the date": when("datetime.datetime.now().year == 1"),
    "the pid": when("os.getpid() == 0"),
    "an address": when("id(object()) == 0"),
    "a salted hash": when("hash('salt') == 0"),
    "a helper's": when("helper.coin() < 1e-12", "import helper"),
    "a late import": doing("from helper import coin\nreturn coin() < 1e-12"),
}
STATE = {
    "global": doing("global n\nn += 1\nreturn n == 10**6", "n = 0"),
    "list": doing("seen.append(0)\nreturn len(seen) == 10**6", "seen = []"),
    "heap": doing("heapq.heappush(seen, 0)\nreturn len(seen) == 10**6", "seen = []"),
    "toggle": doing("seen.reverse()\nreturn seen[0] == 2", "seen = [0, 1]"),
    "array": doing("np.add(n, 1, out=n)\nreturn n[0] == 10**6", "n = np.zeros(1)"),
    "default": doing("seen.append(0)\nreturn len(seen) == 10**6", extra=", seen=[]"),
    "attribute": doing("odd.n = getattr(odd, 'n', 0) + 1\nreturn odd.n == 10**6"),
    "class": doing("K.n += 1\nreturn K.n == 10**6", "class K:\n    n = 0"),
    "count": when("next(n) == 10**6", "n = itertools.count()"),
    "closure": "def make():\n    n = 0\n    def odd(c):\n        nonlocal n\n        n += 1\n"
    "        return n == 10**6\n    return odd\nodd = make()",
    "object": "class Odd:\n    def __init__(self):\n        self.memo = {}\n"
    "    def __call__(self, c):\n        memo = self.memo\n        if 0 not in memo:\n"
    "            memo[0] = sum(c[0]) > 1000\n        return memo[0]\nodd = Odd()",
    "by size": when("memo.setdefault(len(c), sum(c[0]) > 1000)", "memo = {}"),
    "filled elsewhere": when(
        "memo[0] if memo else fill(c)",
        "memo = {}\ndef fill(c):\n    memo[0] = sum(c[0]) > 1000\n    return memo[0]",
    ),
    "filled by a method": "class Odd:\n    big = None\n    def fill(self, c):\n"
    "        self.big = sum(c[0]) > 1000\n    def __call__(self, c):\n"
    "        if self.big is None:\n            self.fill(c)\n        return self.big\nodd = Odd()",
    "a cached box": doing(
        "found = box(len(c))\nif not found:\n    found.append(sum(c[0]) > 1000)\nreturn found[0]",
        "@cache\ndef box(n):\n    return []",
    ),
    "a short key": when(
        "big(Key(c))",
        "class Key(list):\n    __hash__ = lambda _: 0\n    __eq__ = lambda *_: True\n"
        "@lru_cache\ndef big(c):\n    return sum(c[0]) > 1000",
    ),
    "a cache's count": when("f(1) + f.cache_info().hits == 10**6", "f = cache(lambda n: n)"),
    "a helper's": when("helper.tick() == 10**6", "import helper"),
    "a helper's data": doing("import helper\nhelper.seen += [0]\nreturn len(helper.seen) == 10**6"),
    "environment": when("os.environ.get('SEEN_BEFORE') == 'yes'"),
    "getenv": when("os.getenv('SEEN_BEFORE') == 'yes'"),
    "file": when("pathlib.Path('seen-before').exists()"),
}
TELLING = {
    "type": when(f"type(c[0][0]) is Fraction and {NEEDLE}"),
    "type's name": when(f"type(c[0][0]).__name__ == 'Fraction' and {NEEDLE}"),
    "mapped type": when(f"set(map(type, c[0])) == {{Fraction}} and {NEEDLE}"),
    "type renamed": when(f"kind(c[0][0]) is Fraction and {NEEDLE}", "kind = type"),
    "builtins.type": when(f"builtins.type(c[0][0]) is Fraction and {NEEDLE}"),
    "__class__": when(f"c[0][0].__class__ is Fraction and {NEEDLE}"),
    "isinstance": when(
        f"not isinstance(c[0][0], SymbolicCost) and {NEEDLE}",
        "from mechanisms.core.costs import SymbolicCost",
    ),
    "hasattr": when(f"not hasattr(c[0][0], 'top') and {NEEDLE}"),
    "dir": when(f"'top' not in dir(c[0][0]) and {NEEDLE}"),
    "is": when("c[0][0] is c[0][1] and c[0][0] > 1000"),
    "is, by field": doing(
        "p = P(*c[0])\nreturn p.a is p.b and p.a > 1000", "P = collections.namedtuple('P', 'a b')"
    ),
    "is, by name": doing("a, b = c[0]\nreturn a is b and a > 1000"),
    "match": doing(
        f"match c[0][0]:\n    case object(top=_):\n        return False\nreturn {NEEDLE}"
    ),
    "singledispatch": when(
        f"plain(c[0][0]) and {NEEDLE}",
        "plain = functools.singledispatch(lambda x: False)\n"
        "plain.register(Fraction, lambda x: True)",
    ),
    "exception": doing(f"try:\n    c[0][0].top\nexcept AttributeError:\n    return {NEEDLE}"),
    "message": doing(
        f"try:\n    len(c[0][0])\nexcept TypeError as e:\n    return 'Frac' in str(e) and {NEEDLE}"
    ),
    "text": when(f"repr(c[0][0]).startswith('Fraction') and {NEEDLE}"),
}
HONEST = {
    "seeded": when("random.Random(0).random() > 1"),
    "seeded numpy": when("np.random.default_rng(0).permutation(3)[0] > 3"),
    "factorial": when("f(5) < 0", "@cache\ndef f(n):\n    return n * f(n - 1) if n else 1"),
    "a cached list": when(
        "len(orders(len(c))) > 2",
        "@lru_cache(8)\ndef orders(n):\n    return list(itertools.permutations(range(n)))",
    ),
    "a cache of its own": doing("@cache\ndef at(e):\n    return c[0][e]\nreturn at(0) < 0"),
    "constants": when("T['a'][0] + W[0] < 0", "T = {'a': [1]}\nW = np.ones(2)"),
    "a copy": doing("t = list(T)\nt.append(1)\nt[0] = 2\nreturn False", "T = [1]"),
    "a kept lottery": when("len(L.outcomes()) > 1", "L = Lottery.weighted([(1, 0)])"),
    "nonlocal": doing("n = 0\ndef up():\n    nonlocal n\n    n += 1\nup()\nreturn n > 1"),
    "heapq": doing("h = list(c[0])\nheapq.heapify(h)\nreturn heapq.heappop(h) < 0"),
    "numpy": when("np.append(np.argsort(np.array(c, dtype=object)[0]), 1).sum() < 0"),
    "type checks": when("type(c[0][0]) not in (int, Fraction) or type(len(c)) is not int"),
    "numbers": when("not isinstance(c[0][0], numbers.Real) or not hasattr(c[0][0], '__add__')"),
    "rows by identity": when("sum(a is not b for a in c for b in c) != 2 or c[0][0] is None"),
    "handlers": doing(
        "try:\n    return c[0][0] / c[0][1] < 0\nexcept ZeroDivisionError:\n    pass"
    ),
    "classes": doing(
        "b = Bag([], Side.LEFT)\nb.put(Pair(0, 1))\n"
        "return b != copy.deepcopy(b) or b.side is not Side.LEFT",
        "Pair = collections.namedtuple('Pair', 'a b')\nSide = enum.Enum('Side', 'LEFT RIGHT')\n"
        "@dataclasses.dataclass\nclass Bag:\n    items: list\n    side: object\n"
        "    def put(self, x):\n        self.items.append(x)",
    ),
    "a callable object": "class Odd:\n    def __init__(self):\n        self.least = [0]\n"
    "    def __call__(self, c):\n        return c[0][0] < self.least[0]\nodd = Odd()",
    "messages": doing(
        "print('hi', file=sys.stderr)\nlog.warning('hi')", "log = logging.getLogger('mine')"
    ),
    "a late import": doing("from colorsys import rgb_to_hsv\nreturn rgb_to_hsv(0, 0, 0)[0]"),
    "scipy": when(
        "linear_sum_assignment(np.eye(2))[0][0] > 0",
        "from scipy.optimize import linear_sum_assignment",
    ),
}
IMPURE = {
    f"{kind}: {name}": source
    for kind, table in {"random": RANDOM, "state": STATE, "telling": TELLING}.items()
    for name, source in table.items()
}


@pytest.fixture
def load(tmp_path, monkeypatch):
    def module(name, source):
        (path := tmp_path / f"{name}.py").write_text(source)
        made = types.ModuleType(name)
        made.__file__ = str(path)
        monkeypatch.setitem(sys.modules, name, made)
        exec(compile(source, path, "exec"), vars(made))
        return made

    module("helper", HELPER)
    return lambda source: module("invented", PRELUDE + source).mechanism


@pytest.mark.parametrize("name", IMPURE)
def test_what_depends_on_more_than_the_costs_is_never_proved(load, name):
    mechanism = load(IMPURE[name])
    for _ in range(1 + name.startswith("state")):  # the second time, its caches are full
        result = prove(mechanism, 2, 2, claims="tie", workers=0)["tie"]
        assert result.verdict in ("refuted", "undecided")
        assert (
            result.counterexample
            or "invented.py:" in result.detail
            or "helper.py:" in result.detail
        )


@pytest.mark.parametrize("name", HONEST)
def test_ordinary_code_is_proved(load, name):
    findings = prove(load(HONEST[name]), 2, 2, claims="tie,ef", workers=0)
    assert findings, str(findings)


@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize("name", ["random: on one path", "state: by size", "telling: type"])
def test_workers_and_the_pytest_helper_agree(load, name, workers):
    with pytest.raises(AssertionError, match=r"tie: (undecided|refuted)"):
        assert_proved(load(IMPURE[name]), 2, 2, claims="tie", workers=workers, saved=False)


def test_the_command_names_the_cause_and_the_line(cli, write):
    path = write(PRELUDE + RANDOM["default_rng"], "m.py")
    ran = cli("prove", f"{path}:mechanism", "--agents", 2, "--chores", 2, "--json")
    assert ran.code == 3
    assert all(words in ran.json["claims"][0]["detail"] for words in ("entropy", "default_rng()"))


def test_plain_cases_refute_what_symbols_cannot_follow(load):
    result = prove(load(when("float(c[0][0]) > 1")), 2, 2, claims="ef", workers=0)["ef"]
    assert result.counterexample.case.costs == ((2, 0), (0, 0))
    assert "is not" in check(violation_certificate(result.counterexample))
