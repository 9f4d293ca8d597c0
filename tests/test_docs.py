"""The manual's commands and programs run, and print what it shows.

In a `console` block a command starts with `$ `, and ends with `# exit N` unless it exits 0. Lines
below it are its output, in which `...` stands for anything. `sh` blocks install or time things,
and are not run here.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.conftest import ROOT

PAGES = pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name
)


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


def steps(page):
    for language, text in blocks(page):
        if language == "python":
            yield [sys.executable, "-c", text], 0, ""
        elif language == "console":
            for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.M):
                code = re.search(r"# exit (\d)$", command)
                yield ["bash", "-c", command], int(code[1]) if code else 0, shown


@PAGES
def test_commands_run_and_print_what_is_shown(page, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = {**os.environ, "PATH": path, "COLUMNS": "100", "PYTHONUTF8": "1"}
    for command, code, shown in steps(page):
        ran = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False
        )
        assert ran.returncode == code, (command[-1], ran.stdout, ran.stderr)
        pattern = ".*".join(map(re.escape, shown.split("...")))
        assert not shown or re.fullmatch(pattern, ran.stdout, re.S), (command[-1], ran.stdout)
