"""A standing is worked out from checks and dependencies, and is never rounded up."""

import pytest

from mechanisms import InputError
from verify.bundle.graph import BOX_HEIGHT, laid_out
from verify.checking.loading import load_paper
from verify.checking.paper import Paper
from verify.checking.report import check_paper
from verify.claims import Evidence, mms_certified
from verify.claims.statements import Statement
from verify.verdicts import Verdict


def evidence(verdict):
    if verdict == "certified":
        return mms_certified("a share", [1], 1, 1)
    return Evidence(Verdict(verdict), f"a {verdict} scope")


def statement(name, settling="", others="", rests_on=()):
    made = Statement(name, name, "words", rests_on=rests_on, gap="every n")
    for attach, verdicts in ((made.settled_by, settling), (made.check, others)):
        for verdict in verdicts.split():
            attach(lambda verdict=verdict: evidence(verdict))
    return made


def standings(*statements, only=None):
    paper = Paper("", "", list(statements))
    report = check_paper(paper, paper.select(only))
    return {e.statement.id: (e.standing, e.missing) for e in report.entries}


@pytest.mark.parametrize(
    ("settling", "others", "standing", "missing"),
    [
        ("certified", "", "whole", ""),
        ("proved unchecked", "tested", "whole", ""),
        ("", "proved proved certified", "part", "every n"),
        ("tested", "", "part", "every n"),
        ("unchecked", "proved", "part", "every n"),
        ("proved", "undecided", "part", "an answer for: a undecided scope"),
        ("undecided", "", "open", "an answer for: a undecided scope"),
        ("", "", "open", "every n"),
        ("proved", "refuted", "false", "refuted: a refuted scope"),
    ],
)
def test_standing_from_checks(settling, others, standing, missing):
    assert standings(statement("a", settling, others)) == {"a": (standing, missing)}


@pytest.mark.parametrize("only", [None, ["top"]])
@pytest.mark.parametrize("base", ["proved", "tested", "refuted", "unchecked", ""])
def test_a_statement_is_no_stronger_than_all_beneath_it(base, only):
    found = standings(
        statement("top", "proved", rests_on=["middle"]),
        statement("middle", "proved", rests_on=["base"]),
        statement("base", base),
        only=only,
    )
    weak = ("part", "middle, which it rests on")
    assert found["top"] == (("whole", "") if base == "proved" else weak)


def test_dependencies_must_exist_and_not_go_round():
    with pytest.raises(InputError, match="a rests on 'b', which is no id"):
        standings(statement("a", rests_on=["b"]))
    with pytest.raises(InputError, match="rest on each other"):
        standings(statement("a", rests_on=["b"]), statement("b", rests_on=["a"]))


def test_the_terminal_has_a_line_for_each_statement_and_checks_on_request(cli):
    only = ("paper", "--no-coq", "--only", "example-4.1", "theorem-5.1")
    brief, full, data = cli(*only).out, cli(*only, "--checks").out, cli(*only, "--json").json
    assert [line.split()[:2] for line in brief.splitlines() if line] == [
        ["Main", "results"],
        ["theorem-5.1", "part"],
        ["Other", "statements"],
        ["example-4.1", "whole"],
        ["To", "check"],
        ["1", "whole,"],
    ]
    assert "proved" in full and "proved" not in brief
    assert {row["id"] for row in data["claims"]} == {"example-4.1", "theorem-5.1"}
    assert [(s["id"], s["standing"]) for s in data["statements"]] == [
        ("theorem-5.1", "part"),
        ("example-4.1", "whole"),
    ]
    assert "theorem-5.2" in {s["id"] for s in data["beneath"]["statements"]}


def test_the_graph_puts_bases_to_the_left_and_no_box_on_another():
    rests_on = {s.id: s.rests_on for s in load_paper().statements}
    graph = laid_out(rests_on)
    assert graph.boxes.keys() == rests_on.keys()
    for name, (x, y) in graph.boxes.items():
        assert all(graph.boxes[base][0] < x for base in rests_on[name])
        assert sum(x == u and abs(y - v) < BOX_HEIGHT for u, v in graph.boxes.values()) == 1
    assert len(laid_out({"a": [], "b": ["a"], "c": ["a", "b"]}).arrows) == 2
