import json

import pytest

from tests.conftest import ROOT

ROTA = ROOT / "examples" / "rota.csv"


def test_run_names_agents_and_chores(cli):
    ran = cli("run", ROTA, "--seed", 1)
    assert ran.code == 0
    assert all(word in ran.out for word in ("Ann", "bathroom", "seed 1", "certified", "3/2"))


def test_the_reported_seed_gives_the_same_certificate_bytes(cli, tmp_path):
    seed = cli("run", ROTA, "--json", "--cert", tmp_path / "a.json").json["seed"]
    cli("run", ROTA, "--seed", seed, "--cert", tmp_path / "b.json")
    assert (tmp_path / "a.json").read_bytes() == (tmp_path / "b.json").read_bytes()
    assert [r["valid"] for r in cli("check", tmp_path, "--json").json["results"]] == [True, True]


def test_a_lottery_lists_probabilities_and_marginals(cli, write):
    found = cli("run", write({"costs": [[3, "1/2", 0.1], [1, 2, 1]]}), "--lottery", "--json").json
    assert [outcome["probability"] for outcome in found["lottery"]] == ["1/2", "1/2"]
    assert found["marginals"] == [["0", "1", "1/2"], ["1", "0", "1/2"]]
    assert (found["mechanism"], found["ratio"], found["verdict"]) == (
        "two-agent",
        "4/3",
        "certified",
    )


def test_mms_takes_the_number_of_bundles(cli, write, tmp_path):
    path = write({"costs": [[0.3, 0.3, 0.2, 0.2, 0.2]]})
    assert cli("mms", path, "--agents", 2, "--json", "--cert", tmp_path / "c").json["mms"] == [
        "3/5"
    ]
    assert cli("check", tmp_path / "c").code == 0


def test_check_tells_invalid_from_unreadable_from_nothing(cli, tmp_path):
    stored = ROOT / "tests" / "certificates"
    codes = [cli("check", stored / folder).code for folder in ("valid", "invalid", "unparsable")]
    assert codes == [0, 1, 2]
    assert cli("check", tmp_path).code == 2
    assert cli("check", tmp_path / "missing.json").code == 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "missing.csv"], "cannot read missing.csv"),
        (["run", ROTA, "--mechanism", "two-agent"], "exactly 2 agents"),
        (["run", ROTA, "-k", 3], "from 1 to 2"),
        (["run", ROTA, "--seed", "x"], "whole number"),
        (["run", ROTA, "--cert", ROTA], "is the input file"),
        (["run", ROTA, "--cert", ROTA / "inside"], "cannot write"),
        (["mms", ROTA, "--time-limit", "nan"], "expected seconds"),
        (["paper", "--only", "theorem-52"], "did you mean theorem-5.2"),
        ([], "COMMAND"),
    ],
)
def test_bad_usage_is_one_clear_line(cli, arguments, message):
    ran = cli(*arguments, "--json")
    assert ran.code == 2
    assert message in ran.err
    assert message in ran.json["error"]


def test_a_lottery_too_large_is_refused_and_writes_nothing(cli, write, tmp_path):
    costs = write({"costs": [[1] * 20] * 20})
    ran = cli("run", costs, "--mechanism=nomination", "--lottery", "--cert", tmp_path / "c.json")
    assert ran.code == 2
    assert "670,442,572,800 outcomes" in ran.err
    assert not (tmp_path / "c.json").exists()


def test_paper_writes_certificates_that_check_accepts(cli, tmp_path):
    ran = cli("paper", "--no-coq", "--only", "theorem-5.2", "--out", tmp_path, "--json")
    assert {row["verdict"] for row in ran.json["claims"]} == {"certified", "proved", "unchecked"}
    assert cli("check", tmp_path).code == 0
    stored = next(tmp_path.rglob("*impossibility*.json"))
    assert json.loads(stored.read_text())["claim"]["ratio"] == "4/3"
