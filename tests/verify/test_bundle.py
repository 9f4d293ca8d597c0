"""One run of the whole paper, then everything a reviewer would do with its bundle."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from mechanisms import InputError
from tests.conftest import HAS_COQ, NEEDS_COQ, ROOT
from verify import bound
from verify.bundle import folder as bundle_folder
from verify.bundle.contents import bundle_files
from verify.checking.loading import load_paper
from verify.checking.paper import Paper
from verify.checking.report import Report
from verify.checking.running import Row
from verify.claims.evidence import certified
from verify.claims.statements import Statement

SECOND_SOLVER = Path(__file__).with_name("second_solver.py")


@pytest.fixture(scope="module")
def bundle(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bundle")
    command = [sys.executable, "-m", "verify", "paper", "--out", folder, "--json"]
    ran = subprocess.run(command, cwd=ROOT, capture_output=True, check=False)
    (folder.parent / "claims.json").write_bytes(ran.stdout)
    assert ran.returncode == 0, ran.stdout
    return folder


@pytest.fixture
def copy(bundle, tmp_path):
    return Path(shutil.copytree(bundle, tmp_path / "copy"))


def standalone(folder):
    command = [sys.executable, "-S", "-O", "check.py"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)


def test_every_statement_holds_but_the_one_with_nothing_to_check(bundle):
    rows = json.loads((bundle.parent / "claims.json").read_text())["claims"]
    formal = {s.id for s in load_paper().statements if s.coq}
    unchecked = {"section-6"} if HAS_COQ else {"section-6", *formal}
    assert {row["id"] for row in rows} == {s.id for s in load_paper().statements}
    assert {row["id"] for row in rows if row["verdict"] == "unchecked"} == unchecked
    assert all(row["scope"] for row in rows)


def test_only_what_is_covered_entirely_stands_whole(bundle):
    statements = json.loads((bundle.parent / "claims.json").read_text())["statements"]
    without_coq = {
        *("theorem-5.2", "example-3.3", "example-4.1", "example-4.3", "finding-matching"),
        *("finding-zero-report", "finding-figure-3", "finding-seven-chores"),
        "better-lower-bounds",
    }
    with_coq = {s["id"] for s in statements} - {"section-6"}
    whole = {s["id"] for s in statements if s["standing"] == "whole"}
    assert whole == (with_coq if HAS_COQ else without_coq)
    assert all(s["missing"] for s in statements if s["standing"] != "whole")


@NEEDS_COQ
def test_the_readme_shows_this_run(bundle):
    statements = json.loads((bundle.parent / "claims.json").read_text())["statements"]
    readme, standings = (ROOT / "README.md").read_text("utf-8"), [s["standing"] for s in statements]
    shown = re.findall(r"^(\S+) +(whole|part|open|false) ", readme.partition("\n## ")[0], re.M)
    assert shown and set(shown) <= {(s["id"], s["standing"]) for s in statements}
    assert f"{standings.count('whole')} whole, {standings.count('open')} open\n" in readme
    figure = (ROOT / "docs" / "bounds.svg").read_text("utf-8").strip()
    assert figure in (bundle / "index.html").read_text("utf-8")


def test_the_bundle_checks_itself_with_nothing_installed(bundle, cli):
    ran = standalone(bundle)
    assert ran.returncode == 0
    assert ran.stdout.count("valid   ") == len(list(bundle.glob("evidence/*/*.json"))) > 50
    assert cli("check", bundle).code == 0


@pytest.mark.parametrize("damage", ["missing", "altered", "swapped"])
def test_a_damaged_certificate_fails_the_bundle(copy, cli, damage):
    victim, other = sorted(copy.glob("evidence/lemma-3.1/*.json"))[:2]
    if damage == "missing":
        victim.unlink()
    else:
        victim.write_bytes(
            other.read_bytes() if damage == "swapped" else victim.read_bytes() + b" "
        )
    ran = standalone(copy)
    assert ran.returncode == 1
    assert re.search(f"FAILED .*{victim.name}", ran.stdout)
    assert cli("check", copy).code == 1


def test_a_false_certificate_fails_even_with_a_matching_hash(copy):
    path = next(copy.glob("evidence/theorem-5.2/*.json"))
    path.write_text(path.read_text().replace('"4/3"', '"3/2"'))
    manifest = json.loads((copy / "manifest.json").read_text())
    manifest["files"][path.relative_to(copy).as_posix()] = bundle_folder.digest(path.read_bytes())
    (copy / "manifest.json").write_text(json.dumps(manifest))
    assert "no contradiction" in standalone(copy).stdout


def test_a_bundle_with_no_certificate_does_not_pass(cli, tmp_path):
    assert cli("paper", "--no-coq", "--only", "example-4.1", "--out", tmp_path).code == 0
    assert standalone(tmp_path).returncode == 3


def test_rewriting_drops_old_evidence_and_keeps_other_files(copy, cli):
    mine = [copy / "notes.txt", copy / "evidence" / "lemma-3.1" / "mine.txt"]
    for path in mine:
        path.write_text("mine")
    assert cli("paper", "--no-coq", "--only", "theorem-5.2", "--out", copy).code == 0
    assert [path.read_text() for path in mine] == ["mine", "mine"]
    assert len(list(copy.glob("evidence/*/*.json"))) == 1
    assert standalone(copy).returncode == 0


def test_someone_elses_page_is_never_overwritten(cli, tmp_path):
    (tmp_path / "index.html").write_text("mine")
    ran = cli("paper", "--no-coq", "--only", "example-4.1", "--out", tmp_path)
    assert (ran.code, (tmp_path / "index.html").read_text()) == (2, "mine")
    assert "index.html is in the way" in ran.err


def test_an_interrupted_write_looks_incomplete_and_can_be_redone(copy, cli, monkeypatch):
    moved, replace = [], os.replace

    def interrupted(source, target):
        moved.append(target)
        if len(moved) == 13:
            raise KeyboardInterrupt
        replace(source, target)

    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", interrupted)
        assert cli("paper", "--no-coq", "--only", "theorem-5.2", "--out", copy).code == 130
    assert not (copy / "index.html").exists()
    assert standalone(copy).returncode == 2
    assert cli("paper", "--no-coq", "--only", "theorem-5.2", "--out", copy).code == 0
    assert standalone(copy).returncode == 0


def test_a_full_disk_leaves_the_earlier_bundle_whole(copy, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", full)
    with pytest.raises(InputError, match="No space left"):
        bundle_folder.write_bundle(copy, {"index.html": "new"})
    assert standalone(copy).returncode == 0


def test_names_stay_text_in_the_page():
    rows = {"<script>L": ["eps", 2, 1, 1], "A": ["2+eps", 2, 1, 1], "H": [3, 1, 1, 1]}
    found = certified("<b>", {"bound": bound({"agents": 2, "reports": rows}).impossibility})
    statement = Statement("id", "<i>", "a & b")
    page = bundle_files(Report.of(Paper("<u>", "", [statement]), [Row(statement, found)]))[
        "index.html"
    ]
    assert "&lt;script&gt;L" in page
    assert not re.search("<(script|i|u)>|<b></div>", page)


def second_opinions(path, seconds=8):
    """Z3's answers, and those that cvc5 gave in time."""
    expected = re.findall(r":status (\w+)", path.read_text(encoding="utf-8"))
    command = [sys.executable, SECOND_SOLVER, path]
    try:
        printed = subprocess.run(command, capture_output=True, timeout=seconds, check=True).stdout
    except subprocess.TimeoutExpired as stopped:
        printed = stopped.stdout or b""
    return expected, printed.decode().split()


def test_cvc5_agrees_with_z3(bundle):
    pytest.importorskip("cvc5")
    queries = agreed = 0
    for path in sorted(bundle.glob("queries/*/*.smt2")):
        expected, answers = second_opinions(path)
        assert all(ours == theirs for ours, theirs in zip(expected, answers)), path
        queries, agreed = queries + len(expected), agreed + len(answers)
    print(f"cvc5 agreed on {agreed} of {queries} queries and ran out of time on the rest")
    assert agreed >= 0.95 * queries > 200


def test_the_small_queries_are_written_on_request(cli, tmp_path):
    pytest.importorskip("cvc5")
    assert (
        cli("paper", "--no-coq", "--only", "lemma-B.1", "--all-queries", "--out", tmp_path).code
        == 0
    )
    expected, answers = second_opinions(next(tmp_path.glob("queries/*/*paths.smt2")), seconds=5)
    assert answers
    assert answers == expected[: len(answers)]


def test_the_latex_table_has_a_row_for_each_statement_and_then_each_check(bundle):
    table = (bundle / "verdicts.tex").read_text()
    manifest = json.loads((bundle / "manifest.json").read_text())
    assert table.isascii()
    rows = [part.count("\\tabularnewline") - 1 for part in table.split("\\ifdefined")]
    assert rows == [len(manifest["statements"]), len(manifest["claims"])]


@pytest.mark.parametrize("width", [1280, 360])
def test_the_page_works_offline_in_a_browser(bundle, width):
    playwright = pytest.importorskip("playwright.sync_api")
    browser_path = shutil.which("chromium") or shutil.which("google-chrome")
    if browser_path is None:
        pytest.skip("needs chromium on PATH")
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=browser_path)
        page = browser.new_page(viewport={"width": width, "height": 800}, offline=True)
        requests = []
        page.on("request", lambda request: requests.append(request.url))
        page.goto((bundle / "index.html").as_uri())
        assert len(requests) == 1
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        counts = [int(text) for text in page.locator(".counts b").all_inner_texts()]
        assert (
            sum(counts)
            == page.locator(".standing .badge").count()
            == page.locator(".graph a").count()
        )
        assert not page.locator(".row").first.is_visible()
        assert page.locator("svg circle").count() == 158
        assert page.locator("[id='proof-better-lower-bounds'] strong").count() == 3
        assert "forces TIE 2 (4 / 3)" in page.locator("[id='theorem-5.2'] pre").inner_text()
        assert page.content().count("Definition TIE ") == 1
        assert "2ε/3 > 0" in page.locator("[id='proof-section-5.2']").inner_text()
        page.locator("[id='theorem-5.2'] summary").first.click()
        page.locator("[id='theorem-5.2'] .row summary").first.click()
        assert page.locator("[id='theorem-5.2'] details a").first.is_visible()
        for link in page.eval_on_selector_all("a", "all => all.map(a => a.getAttribute('href'))"):
            target = page.locator(f"[id='{link[1:]}']").count() if link[0] == "#" else 0
            assert target == 1 or (bundle / link).is_file(), link
        assert page.pdf().startswith(b"%PDF")
        browser.close()
