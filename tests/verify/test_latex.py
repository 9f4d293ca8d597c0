"""What we write as LaTeX compiles with pdfLaTeX, and stays within the line."""

import shutil
import subprocess

import pytest

from verify import bound
from verify.bundle.contents import bundle_files
from verify.checking.formal import CoqOptions
from verify.checking.loading import load_paper
from verify.checking.report import check_paper

ROWS = [["eps", 2, 1, 1], ["2+eps", 2, 1, 1], [3, 1, 1, 1]]


def proof(*names):
    return bound({"agents": 2, "reports": dict(zip(names, ROWS))}).proof(latex=True)


def standings():
    paper = load_paper()
    report = check_paper(
        paper, paper.select(["theorem-5.1", "finding-matching"]), coq=CoqOptions(False)
    )
    return "\\def\\choreproofchecks{}" + bundle_files(report)["verdicts.tex"]


SOURCES = {
    "words": lambda: proof("Low", "Average", "High"),
    "scripts": lambda: proof("β", "Zoë Łęk", "高い😀"),
    "signs": lambda: proof("[a]_1%", "\\x{^~}", "Ωμέγα"),
    "long names": lambda: proof("W" * 70, "a rather long name " * 5, "m" * 15),
    "many long costs": lambda: bound(
        {"costs": [[10**k + i * 10**20 for k in range(21, 30)] for i in (0, 1)]}
    ).proof(latex=True),
    "standings": standings,
}


@pytest.mark.parametrize("name", SOURCES)
def test_it_compiles_and_fits(name, tmp_path):
    source = SOURCES[name]()
    assert source.isascii()
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex on PATH")
    start = "\\documentclass{article}\\usepackage{longtable}\\begin{document}\n"
    (tmp_path / "it.tex").write_text(f"{start}{source}\n\\end{{document}}\n")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "it.tex"]
    ran = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert ran.returncode == 0, ran.stdout[-800:]
    assert "Overfull \\hbox" not in ran.stdout
