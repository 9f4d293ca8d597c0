"""A bundle's check.py ties each certified row to its certificates, and to the page."""

import json
import py_compile
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

from mechanisms import certify_lottery, certify_mms, certify_realization, nomination
from tests.conftest import ROOT
from verify.bounds.deciding import certify_impossible
from verify.bundle.contents import digest
from verify.claims.evidence import Backed, certified
from verify.papers.tie_chores.data.tables import table_5, table_7
from verify.recheck.requirements import Requirement


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bundle")
    command = [sys.executable, "-m", "verify", "paper", "--only", "theorem-5.3", "--out", folder]
    subprocess.run(
        [*command, "--only", "table-1", "--no-coq"], cwd=ROOT, capture_output=True, check=True
    )
    return folder


@pytest.fixture
def bundle(original, tmp_path):
    return Path(shutil.copytree(original, tmp_path / "copy"))


def recheck(folder, change=lambda manifest: None):
    """As someone would who changes the bundle, and then refreshes its hashes."""
    manifest = json.loads((folder / "manifest.json").read_text())
    change(manifest)
    present = (path for path in manifest["files"] if (folder / path).exists())
    manifest["files"] = {path: digest((folder / path).read_bytes()) for path in present}
    (folder / "manifest.json").write_text(json.dumps(manifest))
    command = [sys.executable, "-S", "check.py"]
    ran = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert not ran.stderr
    return ran


def first_certificate(bundle):
    return min(bundle.glob("evidence/theorem-5.3/*.json"))


def certified_row(manifest):
    return next(row for row in manifest["claims"] if row["verdict"] == "certified")


def test_it_sums_up_by_statement(bundle):
    ran = recheck(bundle)
    assert ran.returncode == 0
    assert "part    theorem-5.3: certified: impossibility (ratio 13/12, tie) for n=4," in ran.stdout


@pytest.mark.parametrize(
    "substitute",
    [
        lambda: certify_realization([[1]] * 4, [[0], [], [], []], "13/12"),
        lambda: certify_impossible(table_5(4), Fraction(1)),
        lambda: certify_impossible(table_5(5), Fraction(13, 12)),
        lambda: certify_impossible(table_7(4), Fraction(13, 12)),
    ],
    ids=["kind", "ratio", "agents", "properties"],
)
def test_another_valid_certificate_does_not_back_the_row(bundle, cli, substitute):
    first_certificate(bundle).write_text(json.dumps(substitute()))
    ran = recheck(bundle)
    assert ran.returncode == 1
    assert "does not back theorem-5.3: it must claim impossibility (ratio 13/12, tie)" in ran.stdout
    assert cli("check", bundle).code == 1


@pytest.mark.parametrize("emptied", [[], ["evidence"], ["evidence", "requires"]])
def test_deleted_certificates_are_missed(bundle, cli, emptied):
    def forget(manifest):
        row = certified_row(manifest)
        for key in emptied:
            row[key].clear()

    shutil.rmtree(bundle / "evidence" / "theorem-5.3")
    assert recheck(bundle, forget).returncode == 1
    assert cli("check", bundle).code == 1


def test_a_requirement_cannot_be_lowered_beneath_the_page(bundle):
    def lower(manifest):
        next(iter(certified_row(manifest)["requires"].values()))["ratio"] = "1"

    first_certificate(bundle).write_text(json.dumps(certify_impossible(table_5(4), Fraction(1))))
    assert "FAILED  index.html: shows theorem-5.3 row 1 requires" in recheck(bundle, lower).stdout


@pytest.mark.parametrize(
    ("old", "new"),
    [("13/12", "7/6"), (">part<", ">whole<"), (">proved<", ">certified<"), ("data-shows", "id")],
)
def test_the_page_cannot_say_more_than_the_manifest(bundle, old, new):
    page = bundle / "index.html"
    page.write_text(page.read_text("utf-8").replace(old, new), "utf-8")
    assert "FAILED  index.html" in recheck(bundle).stdout


def test_the_formal_statement_shown_is_the_one_that_coq_would_check(bundle):
    stated = bundle / "coq" / "Paper" / "Statements.v"
    stated.write_text(stated.read_text().replace("forces TIE n (13 / 12).", "True."))
    assert "theorem-5.3: its formal statement is not" in recheck(bundle).stdout


def test_a_standing_must_follow_from_the_rows(bundle):
    ran = recheck(bundle, lambda manifest: manifest["statements"][0].update(standing="whole"))
    assert "theorem-5.3: is said to stand whole, but stands part" in ran.stdout


@pytest.mark.parametrize("key", ["statements", "format"])
def test_a_manifest_with_a_part_missing_fails(bundle, key):
    assert recheck(bundle, lambda manifest: manifest.pop(key)).returncode in (1, 2)


@pytest.mark.parametrize(
    ("stray", "code"),
    [
        ("certificates/checker/__init__.py", 1),
        ("recheck/report/__init__.py", 1),
        ("json.py", 0),
        ("fractions.py", 0),
        ("certificates.py", 0),
    ],
)
def test_unlisted_code_is_never_run(bundle, stray, code):
    (bundle / stray).parent.mkdir(exist_ok=True)
    (bundle / stray).write_text("raise SystemExit('it ran')")
    assert recheck(bundle).returncode == code


def test_bytecode_is_never_run(bundle, write):
    cached = bundle / f"certificates/__pycache__/__init__.{sys.implementation.cache_tag}.pyc"
    unchecked = py_compile.PycInvalidationMode.UNCHECKED_HASH
    source = write("raise SystemExit('it ran')", "stray.py")
    py_compile.compile(source, cached, invalidation_mode=unchecked)
    assert recheck(bundle).returncode == 0


def test_a_closed_pipe_gives_no_traceback(bundle):
    command = f"'{sys.executable}' -S check.py | true"
    ran = subprocess.run(command, shell=True, cwd=bundle, capture_output=True, check=False)
    assert ran.stderr == b""


def test_a_bundle_of_the_first_format_still_opens_and_can_be_replaced(cli, tmp_path):
    certificate = (ROOT / "tests/certificates/valid/impossibility.json").read_bytes()
    files = {"evidence/a/01-x.json": certificate, "index.html": b"old", "check.py": b"old"}
    for path, content in files.items():
        (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / path).write_bytes(content)
    manifest = {
        "format": "choreproof-bundle/1",
        "claims": [{"id": "a", "verdict": "certified", "evidence": ["evidence/a/01-x.json"]}],
        "files": {path: digest(content) for path, content in files.items()},
    }
    (tmp_path / "manifest.json").write_text(json.dumps(manifest))
    assert cli("check", tmp_path).code == 0
    assert cli("paper", "--no-coq", "--only", "theorem-5.2", "--out", tmp_path).code == 0
    assert recheck(tmp_path).returncode == 0


COSTS = [[3, 2, 1], [2, 3, 1], [1, 1, 3]]


@pytest.mark.parametrize(
    ("scope", "wanted", "verdict"),
    [
        ("within 1.5", Requirement("lottery", 3, "3/2", ["ef"]), "certified"),
        ("within 4/3", Requirement("lottery", 3, "3/2", ["ef"]), "undecided"),
        ("", Requirement("lottery", 3, "4/3"), "undecided"),
        ("", Requirement("lottery", 3, "3/2", ["equal-marginal"]), "undecided"),
        ("", Requirement("lottery", 3, "3/2", chores=4), "undecided"),
        ("", Requirement("mms", 2, mms=["3"] * 3), "certified"),
        ("", Requirement("mms", 2, mms=["3", "3", "2"]), "undecided"),
    ],
)
def test_a_row_is_certified_only_if_its_requirements_are_met(scope, wanted, verdict):
    lottery = certify_lottery(COSTS, nomination(COSTS), "3/2")
    certificate = certify_mms(COSTS, 2) if wanted.kind == "mms" else lottery
    assert certified(scope, {"it": Backed(certificate, wanted)}).verdict == verdict
