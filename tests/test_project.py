"""The shape of the project: import directions, a light start, and the public API."""

import ast
import importlib
import re
import subprocess
import sys

import pytest

from tests.conftest import ROOT

NUMERIC = {"flint", "numpy", "scipy", "highspy"}
MAY_IMPORT = {
    "certificates": set(),
    "mechanisms": {"certificates", *NUMERIC, "openpyxl", "sortedcontainers"},
    "verify": {
        *("certificates", "mechanisms", *NUMERIC, "z3", "sympy"),
        *("hypothesis", "pytest", "jinja2", "tqdm", "distributed", "cloudpickle"),
    },
}
# Programs depend on these. Add to them with care, and never take one away.
PUBLIC = {
    "certificates": "FORMAT Invalid Rejected Unreadable check check_file",
    "mechanisms": """InputError Instance Lottery LotteryTooLarge Share auto certify_lottery
        certify_mms certify_realization guarantee maximin_share nomination pairing
        partner_nomination ranking read_instance rebalancing round_by_slots saturating_matchings
        two_agent zero_nomination""",
    "verify": "Bound ClaimResult Findings Verdict audit bound prove",
    "verify.claims": """Backed Control Curve Evidence Identity Implication Requirement Statement
        always_true always_within bounds_certified bounds_proved certified enumerated instead joined
        limit_at_infinity mechanism_proved mms_certified properties_proved properties_tested
        proved_by_sympy proved_by_z3 proved_for_sums real sampled unchecked without""",
    "verify.strategies": "misreports profiles reports",
    "verify.testing": "assert_audited assert_proved assert_snapshot paper_tests",
}


def nodes(package):
    for path in (ROOT / package).rglob("*.py"):
        yield from ast.walk(ast.parse(path.read_text(encoding="utf-8")))


@pytest.mark.parametrize("package", MAY_IMPORT)
def test_imports_run_downward_only(package):
    imported = set()
    for node in nodes(package):
        if isinstance(node, ast.Import):
            imported |= {alias.name.partition(".")[0] for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and not node.level:
            imported.add(node.module.partition(".")[0])
    assert imported - sys.stdlib_module_names - {package} <= MAY_IMPORT[package]


def test_what_papers_are_written_with_imports_no_paper():
    above = ("verify.papers", "verify.checking", "verify.bundle", "verify.cli")
    imports = (node for node in nodes("verify/claims") if isinstance(node, ast.ImportFrom))
    assert not [node.module for node in imports if node.level > 1 or node.module.startswith(above)]


def test_the_checker_has_no_assert_and_no_float():
    for node in nodes("certificates"):
        assert not isinstance(node, ast.Assert)
        assert not isinstance(getattr(node, "value", None), float)
        assert getattr(node, "id", None) != "float"


@pytest.mark.parametrize("arguments", [["--help"], ["check", "tests/certificates/valid"]])
def test_help_and_check_load_no_solver(arguments):
    command = [sys.executable, "-X", "importtime", "-m", "verify", *arguments]
    log = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stderr
    loaded = {line.rpartition("|")[2].strip().partition(".")[0] for line in log.splitlines()}
    assert "verify" in loaded
    assert loaded.isdisjoint({"z3", "sympy", "mechanisms", *NUMERIC})


@pytest.mark.parametrize("name", PUBLIC)
def test_the_public_api_is_what_the_manual_lists(name):
    module, manual = (
        importlib.import_module(name),
        "".join(
            (ROOT / "docs" / page).read_text("utf-8") for page in ("library.md", "authoring.md")
        ),
    )
    assert sorted(module.__all__) == sorted(PUBLIC[name].split())
    for public in module.__all__:
        assert hasattr(module, public)
        assert re.search(rf"[`( ]{public}[`(.]", manual)
