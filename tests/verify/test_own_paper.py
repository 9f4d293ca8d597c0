"""An author's own paper: started by `new`, loaded from anywhere, and never a yes by mistake."""

import json
import subprocess
import sys
import textwrap

import pytest

from tests.conftest import HAS_COQ, ROOT

START = """import z3
from verify.claims import *
it = Statement("it", "It", "words")
"""
TRUE = '\n@it.settled_by\ndef check():\n    return enumerated("all", {"one": True})\n'


def checking(expression):
    return f"{START}\n@it.settled_by\ndef check():\n    x = z3.Real('x')\n    return {expression}\n"


def run_pytest(folder):
    command = [sys.executable, "-m", "pytest", "-v", "-p", "no:cacheprovider", folder]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)


def test_a_new_paper_passes_with_a_bundle_of_its_own(cli, tmp_path):
    assert cli("new", tmp_path / "a b" / "mine").code == 0
    ran = cli("paper", "--paper", tmp_path / "a b" / "mine", "--out", tmp_path / "out", "--json")
    assert ran.code == 0
    assert {s["id"]: s["standing"] for s in ran.json["statements"]} == {
        "theorem-3": "whole" if HAS_COQ else "part",
        "example-1": "whole",
        "lemma-2": "whole",
    }
    command = [sys.executable, "-S", tmp_path / "out" / "check.py"]
    assert subprocess.run(command, capture_output=True, check=False).returncode == 0
    for file in filter(lambda path: path.is_file(), (tmp_path / "out").rglob("*")):
        text = file.read_text("utf-8")
        assert not any(x in text for x in ("Zehan", "1.97", "13/12", "nomination", "Figure")), file


def test_new_refuses_to_overwrite(cli, write, tmp_path):
    mine = write("mine", "paper.py")
    assert [cli("new", path).code for path in (tmp_path, mine, mine / "below")] == [2, 2, 2]
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_pytest_has_a_test_for_each_statement(cli, tmp_path):
    cli("new", tmp_path)
    paper, tests = tmp_path / "paper.py", tmp_path / "test_paper.py"
    tests.write_text(tests.read_text().replace(".parent)", ".parent, coq=False)"))
    extra = (
        'above = Statement("above", "", "", rests_on=["example-1"])\nabove.check(the_inequality)'
    )
    bare = 'Statement("bare", "", "")'
    text = paper.read_text("utf-8").replace("share=6", "share=7")
    paper.write_text(f"{text}\n{extra}\n{bare}\n", "utf-8")
    out = run_pytest(tmp_path).stdout
    for line in ("[lemma-2] PASSED", "[theorem-3] PASSED", "[above] FAILED", "[bare] FAILED"):
        assert line in out
    assert "example-1 is refuted: that instance: the share is 6, not 7" in out


def test_files_import_each_other_in_either_style_and_shadow_nothing(cli, tmp_path):
    files = {
        "__init__.py": "TITLE = 'Mine'\nAUTHORS = ['A', 'B']",
        "section_10.py": "from lemmas import it\nfrom helpers.deep import ONE\n"
        "from verify.claims import *\nlater = Statement('later', '', '', rests_on=['it'])\n"
        "later.settled_by(lambda: enumerated('all', {'one': ONE == 1}))\nprint('noise')",
        "section_2.1.py": "from .lemmas import it\nfrom .mechanisms import OWN",
        "lemmas.py": START + TRUE,
        "mechanisms.py": "from mechanisms import nomination as OWN",
        "helpers/deep.py": "ONE = 1",
        "test_it.py": "raise SystemExit",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    ran = cli("paper", "--paper", tmp_path, "--json", "--out", tmp_path / "out")
    assert [(s["id"], s["standing"]) for s in ran.json["statements"]] == [
        ("it", "whole"),
        ("later", "whole"),
    ]
    manifest = json.loads((tmp_path / "out" / "manifest.json").read_text())
    assert manifest["paper"] == {"title": "Mine", "authors": "A, B"}
    (tmp_path / "helpers" / "deep.py").write_text("ONE = 2")
    assert cli("paper", "--paper", tmp_path).code == 1


def test_a_file_that_an_installed_package_hides_is_named(cli, write, tmp_path):
    write("OWN = 1", "mechanisms.py")
    write(f"from mechanisms import OWN\n{START}", "paper.py")
    assert "`from .mechanisms`" in cli("paper", "--paper", tmp_path).err


@pytest.mark.parametrize(
    ("source", "cause", "line"),
    [
        (START + "def broken(:", "invalid syntax", 4),
        (START + "import nowhere", "No module named 'nowhere'", 4),
        (START + "raise SystemExit(0)", "SystemExit", 4),
        (START + "Statement('it', '', '')", "the id it is declared twice", 4),
        (START + "Statement('../up', '', '')", "must be letters", 4),
        (START + "Statement('b', '', '', rests_on='it')", "must be a list of ids", 4),
        (START + "Statement('b', '', '', rests_on=['ti'])", "rests on 'ti', which is no id", 4),
        (START + "Statement('b', '', '', rests_on=['its'])", "did you mean it?", 4),
        (START + "Statement('b', '', '', ['it'])", "name each argument", 4),
        (START + "it.check(enumerated('all', {'a': True}))", "a check is a function", 4),
    ],
)
def test_a_mistake_while_loading_gets_its_line(cli, write, source, cause, line):
    ran = cli("paper", "--paper", write(source, "mine.py"))
    assert ran.code == 2
    assert cause in ran.err and f"mine.py:{line}" in ran.err and "Traceback" not in ran.err


@pytest.mark.parametrize(
    ("expression", "cause"),
    [
        ("1 / 0", "ZeroDivisionError"),
        ("exit(0)", "SystemExit"),
        ("None", "it returned NoneType"),
        ("True", "it returned bool"),
        ("Evidence('proved', 'all')", "not evidence"),
        ("proved_by_z3(Implication('a', {}, x == x, instead('b', x > 0)))", "scope"),
        ("proved_by_z3('all', Implication('a', [x > 1], x > 0, without('a')))", "must name each"),
        ("proved_by_z3('all', Implication('a', {}, 2 > 1, instead('b', x > 0)))", "not a bool"),
        ("proved_by_z3('all', Implication('a', {}, x == x, x > 0))", "false variant"),
        (
            "proved_by_z3('all', Implication('a', {'h': 3 * x == 1}, x > 1 / 3, without('h')))",
            "float",
        ),
        (
            "proved_by_z3('all', Implication('a', {'h': x > 1}, x > 0, without('g')))",
            "no hypothesis",
        ),
        ("always_true('all', [(1, 1)], lambda c: None, ('no', lambda c: False))", "not True or"),
        ("always_true('all', [(1, 1)], lambda c: True, lambda c: False)", "a name and"),
        ("properties_proved(lambda c: typo, 2, 2, 'ef')", "NameError"),
        ("joined('all', [True])", "takes evidence"),
        ("enumerated('all', [True])", "name each case"),
        ("bounds_certified('all', ({'costs': [[1], [1]]}, 1))", "a list of bounds"),
        ("mms_certified('all', [1, -1], 2, 1)", "is negative"),
        ("properties_proved('two-agent', 2, 2, 'mms')", "needs the ratio"),
        ("bounds_certified('all', [({'costs': [[1], [1]]}, 4 / 3)])", "write it as text"),
    ],
)
def test_a_mistake_in_a_check_is_undecided_with_its_line(cli, write, expression, cause):
    ran = cli("paper", "--paper", write(checking(expression), "mine.py"), "--json")
    (row,) = ran.json["claims"]
    assert (ran.code, row["verdict"]) == (3, "undecided")
    assert cause in row["detail"] and "mine.py:" in row["detail"]


FILE = ROOT / "examples" / "three_agents.json"
TABLE = json.loads(FILE.read_text())


@pytest.mark.parametrize(
    ("expression", "verdict"),
    [
        ("mms_certified('all', [3, 3, 2, 2, 2], 2, 6)", "certified"),
        ("mms_certified('all', [3, 3, 2, 2, 2], 2, 7)", "refuted"),
        (f"bounds_certified('all', [({TABLE}, '7/6')])", "certified"),
        (f"bounds_certified('all', [({str(FILE)!r}, '7/6')])", "certified"),
        ("always_within('all', [(2, 2)], lambda c: [(0, [0, 1])], '2', '3/2')", "proved"),
        ("always_within('all', [(2, 2)], lambda c: [(0, [0, 1])], '3/2', '1')", "refuted"),
        (f"bounds_certified('all', [({TABLE}, '6/5')])", "undecided"),
        (f"bounds_certified('all', [({TABLE}, '7/6')], against='ef')", "undecided"),
        ("properties_proved('two-agent', 2, 4, 'tie,mms', '4/3', tight=True)", "proved"),
        ("properties_proved('two-agent', 2, 3, 'mms', '3/2', tight=True)", "refuted"),
        ("properties_proved('two-agent', 2, 3, 'tie,equal-marginal')", "refuted"),
        ("properties_tested('two-agent', 2, 6, 'tie,mms', '4/3', examples=20)", "tested"),
        ("properties_tested('two-agent', 2, 6, 'mms', 1)", "refuted"),
    ],
)
def test_each_kind_of_claim_can_hold_and_can_fail(cli, write, expression, verdict):
    ran = cli("paper", "--paper", write(checking(expression), "mine.py"), "--json")
    assert [row["verdict"] for row in ran.json["claims"]] == [verdict]
    whole = verdict in ("certified", "proved")
    assert (ran.json["statements"][0]["standing"] == "whole") == whole


@pytest.mark.parametrize(
    ("name", "content"), [("empty.py", ""), ("paper.tex", "x"), ("gone", None)]
)
def test_what_is_no_paper_is_refused(cli, write, tmp_path, name, content):
    path = tmp_path / name if content is None else write(content, name)
    ran = cli("paper", "--paper", path)
    assert ran.code == 2 and name in ran.err


def test_the_imports_that_the_first_release_documented_still_work():
    source = """
        from verify.claims.algebra import proved_by_sympy
        from verify.claims.evidence import certified, enumerated, sampled
        from verify.claims.explored import always_true, always_within, mechanism_proved
        from verify.claims.implications import Implication, instead, proved_by_z3, proved_for_sums
        from verify.claims.lower_bounds import bounds_certified, bounds_proved
        from verify.claims.statements import Statement
        from verify.smt import real
    """
    names = {}
    exec(textwrap.dedent(source), names)
    public = vars(sys.modules["verify.claims"])
    assert all(public[name] is value for name, value in names.items() if name != "__builtins__")
