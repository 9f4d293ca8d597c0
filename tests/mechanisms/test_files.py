"""Files as people save them give the same instance as a clean one, or an error with its place."""

import datetime
import io
import json
import os
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import openpyxl
import pytest
import sympy
from flint import fmpq

from mechanisms import InputError, Instance, read_instance
from mechanisms.files.saving import save

COSTS = [["3/2", "2", "1/1000"], ["3", "1/10", "1200"]]
AGENTS, CHORES = ("Ann", "Zoë"), ("dishes", "café", "bins")
CLEAN = "name,dishes,café,bins\nAnn,1.5,2,0.001\nZoë,3,0.1,1200\n"
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
BY_NAME = {agent: dict(zip(CHORES, row)) for agent, row in zip(AGENTS, COSTS)}
SHUFFLED = {**BY_NAME, "Zoë": dict(reversed(BY_NAME["Zoë"].items()))}


def workbook(*sheets):
    book = openpyxl.Workbook()
    for index, rows in enumerate(sheets):
        sheet = book.create_sheet(f"week {index}")
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def texts(instance):
    return [list(map(str, row)) for row in instance.costs]


SHEET = [
    [None, "name", *CHORES],
    [None, "Ann", "3/2", 2, 1e-3],
    [None, "Zoë", 3, 0.7 - 0.6, 1200.0],
]
NAMED = {
    "clean": CLEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons and decimal commas": GERMAN,
    "thousands": GERMAN.replace("1200", "1.200"),
    "quoted thousands": CLEAN.replace("1200", '"1,200"'),
    "Excel's separator line": "sep=;\n" + GERMAN,
    "a title": "Flat 3, week 12\n\n" + CLEAN,
    "a padded title": "2026;;;\n;;;\n" + GERMAN,
    "blank rows and spaces": CLEAN.replace("\n", " \n,,,\n\n").replace(",", " ,\xa0"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "an empty corner": CLEAN.removeprefix("name"),
    "no corner": CLEAN.removeprefix("name,"),
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "other spellings": CLEAN.replace("1.5", "3/2").replace("0.001", "1e-3").replace("0.1", "+.10"),
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")},
    "xlsx": workbook([["Rota"], [], *SHEET]),
    "xlsx beside notes": workbook([["read me"]], SHEET),
    "JSON": json.dumps({"agents": AGENTS, "chores": CHORES, "costs": COSTS, "note": 1}),
    "by name": json.dumps(SHUFFLED),
    "valuations": json.dumps({"valuations": SHUFFLED, "agent_capacities": 3}).encode("utf-16"),
}
PARTLY_NAMED = {
    "bare": ("1.5,2,.001\n3,.1,1200", None, None),
    "spaces": ("1.5  2 .001\n 3 .1 1200", None, None),
    "header only": ("dishes,café,bins\n1.5,2,.001\n3,.1,1200", None, CHORES),
    "names only": ("Ann,1.5,2,.001\nZoë,3,.1,1200", AGENTS, None),
    "numbers for names": ("id,dishes,café,bins\n7,1.5,2,.001\n9,3,.1,1200", ("7", "9"), CHORES),
    "a slash": ("a/b,c,d\n1.5,2,.001\n3,.1,1200", None, ("a/b", "c", "d")),
    "an ID heading": ("Agent No.,a,b,c\n1,1.5,2,.001\n2,3,.1,1200", ("1", "2"), ("a", "b", "c")),
    "no dates": ("Rota\n\nMario 1,1.5,2,.001\nJun 2,3,.1,1200", ("Mario 1", "Jun 2"), None),
    "a matrix": ("[[1.5, 2, 1e-3], [3, 0.1, 1200]]", None, None),
    "lists by name": (json.dumps(dict(zip(AGENTS, COSTS))), AGENTS, None),
}


@pytest.mark.parametrize("form", NAMED)
def test_every_form_gives_the_same_instance(write, form):
    instance = read_instance(write(NAMED[form], "rota"))
    assert (texts(instance), instance.agents, instance.chores) == (COSTS, AGENTS, CHORES)


@pytest.mark.parametrize("form", PARTLY_NAMED)
def test_missing_names_are_numbered(write, form):
    content, agents, chores = PARTLY_NAMED[form]
    instance = read_instance(write(content, "rota"))
    assert texts(instance) == COSTS
    assert instance.agents == (agents or ("agent 0", "agent 1"))
    assert instance.chores == (chores or ("chore 0", "chore 1", "chore 2"))


@pytest.mark.parametrize(
    ("content", "flag", "settled", "costs"),
    [
        ("a;b\n1,234;2\n", "--decimal", {"decimal": "comma"}, [["617/500", "2"]]),
        ('a,b\n"1,234",2\n', "--decimal", {"decimal": "point"}, [["1234", "2"]]),
        ("a;b\n1.234;2\n", "--decimal", {"decimal": "comma"}, [["1234", "2"]]),
        ("agent,1,2\nAnn,3,4\n", "--header", {"header": True}, [["3", "4"]]),
        ("0,1,2\n3,4,5\n", "--no-header", {"header": False}, [["0", "1", "2"], ["3", "4", "5"]]),
        ("x,a,7\nAnn,3,4\n", "--header", {"header": True}, [["3", "4"]]),
        ("x,a\nAnn,3\n7,4\n", "--names", {"names": True}, [["3"], ["4"]]),
        ("A1,,\nA2,1,2\n", "--skip-rows 1", {"skip_rows": 1}, [["1", "2"]]),
        ("Agent name,1,2\nAnn,3,4\n", "--header", {"header": True}, [["3", "4"]]),
        ("-1,0\n-2,-3\n", "--negate", {"negate": True}, [["1", "0"], ["2", "3"]]),
        ('{"Ann": {"a": -1}}', "--negate", {"negate": True}, [["1"]]),
        (workbook([[1]], [[2]]), "--sheet", {"sheet": "week 1"}, [["2"]]),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_ambiguous_file_names_the_flag_that_settles_it(write, content, flag, settled, costs):
    with pytest.raises(InputError, match=flag):
        read_instance(write(content, "rota"))
    assert texts(read_instance(write(content, "rota"), **settled)) == costs


REFUSED = {
    "row 3, column 3: the cell is empty": CLEAN.replace("0.1", ""),
    "row 2, column 4: an empty or missing cell": CLEAN.replace(",0.001", ""),
    "row 3, column 5: an extra cell": CLEAN.replace("1200", "1,200"),
    "row 2, column 3: an extra cell": "a,b\n1,2,3\n4,5,6",
    "row 3, column 1: the name 'Ann' is repeated": CLEAN.replace("Zoë", "Ann"),
    "row 1, column 4: the name 'dishes' is repeated": CLEAN.replace("bins", "dishes"),
    "row 2, column 3: 'NaN' is not a number": CLEAN.replace(",2,", ",NaN,"),
    "row 1, column 1: 'nan' is not a number": "nan,1\n2,3",
    "mixed signs: row 3, column 2 is negative": CLEAN.replace(",3,", ",-3,"),
    "row 2, column 2: '2-Mar' is a date": CLEAN.replace("1.5", "2-Mar"),
    "row 1, column 1: '03/02/2026' is a date": "03/02/2026,1\n2,3",
    "row 1, column 2: '2026-03-02' is a date": workbook([[1, datetime.date(2026, 3, 2)], [2, 3]]),
    "row 1, column 2: .*no saved value": workbook([[1, "=A1"], [2, 3]]),
    "row 2, column 2 has a decimal point": GERMAN.replace("1,5", "1.5"),
    "row 4, column 1: 'Total' looks like a total": CLEAN + "Total,1,1,1\n",
    "line 3 is not UTF-8": CLEAN.encode().replace("ë".encode(), b"\xeb"),
    "row 2: there is a name, but no costs": "Ann\nBen\n",
    "row 1, column 2: '10min' is not a number": "Ann,10min,0:30\nBen,1,2",
    "row 1, column 2: 'x' is not a number": "Ann,x,y,3\nBen,1,2,3",
    "chores: these differ": '{"costs": {"Ann": {"a": 1, "b": 2}}, "chores": ["b", "a"]}',
    "holds no costs": "\n\n",
    "not an xlsx workbook": b"PK\x03\x04junk",
    "not text": bytes(range(256)),
    "line 1, column 13: not valid JSON": '{"costs": [[,]]}',
    r"costs\[0\]\[1\] \(row 1, column 2\): 'NaN'": '{"costs": [[1, NaN]]}',
    r"costs\[0\]\[0\].*True is not a number": "[[true]]",
    r"costs\[1\] \(row 2\) has 1 costs": "[[1, 2], [3]]",
    r"costs\['Ben'\] has no cost for the chore 'b'": '{"Ann": {"a": 1, "b": 2}, "Ben": {"a": 1}}',
    "the name 'Ann' is repeated": '{"Ann": [1], "Ann": [2]}',
    "divides by zero": '[["1/0"]]',
    "exponent past the limit": "[[1e999999999]]",
    "limit of 10,000 digits": f"[[{'9' * 10_001}]]",
    "digits in all": '{"costs": [[1e9999]], "quantities": [100000]}',
    "common denominator past the limit": json.dumps([[f"1/{10**99 + k}" for k in range(999)]]),
    "nested deeper than the limit": "[" * 200 + "]" * 200,
    "nested deeper than the": "[" * 100_000,
    "past the limit of 1,000,000 chores": '{"costs": [[1]], "quantities": [1000000000000]}',
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_bad_file_is_refused_with_the_cause_and_place(write, message):
    with pytest.raises(InputError, match=f"rota: .*{message}"):
        read_instance(write(REFUSED[message], "rota"))


@pytest.mark.parametrize("command", [["run"], ["mms"], ["bound", "--agents", 2]])
def test_every_command_transposes_standard_input_and_says_how(cli, monkeypatch, command):
    content = b"Week 1\nchore;Ann;Ben\ndishes;1,5;3\nbins;2;1\nlawn;1;1\n"
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
    ran = cli(*command, "-", "--transpose")
    assert ran.code == 0
    assert all(
        words in ran.err for words in ("2 agents, 3 chores", "header in row 2", "transposed")
    )


def test_integers_past_pythons_limit_go_all_the_way(cli, write, tmp_path):
    path = write(f"[[{'7' * 9000}, 1], [1, 2]]")
    assert len(str(read_instance(path).costs[0][0])) == 9000
    for command in ("run", "mms", "bound"):
        assert cli(command, path, "--cert", tmp_path / "out" / f"{command}.json").code == 0
    assert cli("check", tmp_path / "out").code == 0


def test_names_cannot_control_the_terminal(cli, write):
    ran = cli("run", write({"agents": ["\x1b[2Jx\u202e"], "chores": ["a\nb"], "costs": [[1]]}))
    assert r"\x1b[2Jx\u202e" in ran.out
    assert r"a\nb" in ran.out


def test_python_numbers_of_every_type():
    tenths = [Fraction(1, 10), Decimal("0.1"), fmpq(1, 10), sympy.Rational(1, 10), np.float32(0.1)]
    assert texts(Instance.of([[*tenths, 0.1, "0.1"]])) == [["1/10"] * 7]
    large = Instance.of(np.array([[2**62, 2**62]]))
    assert sum(large.costs[0]) == 2**63
    for bad in (True, None, float("nan"), sympy.sqrt(2), 1j):
        with pytest.raises(InputError, match=r"costs\[0\]\[0\]"):
            Instance.of([[bad]])


@pytest.mark.parametrize(
    ("failure", "raised"),
    [
        (OSError(28, "No space left on device"), InputError),
        (KeyboardInterrupt(), KeyboardInterrupt),
    ],
)
def test_a_full_disk_or_ctrl_c_leaves_the_old_file(write, tmp_path, monkeypatch, failure, raised):
    def fail(_):
        raise failure

    path = write("old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised):
        save(path, "new")
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])
