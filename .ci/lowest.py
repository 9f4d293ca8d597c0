"""Prints a pin to the lowest version that pyproject.toml allows of each library."""

import sys
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text())["project"]
extras = project["optional-dependencies"]
for requirement in (*project["dependencies"], *extras["cluster"], *extras["test"]):
    if ">=" in requirement:
        print(requirement.replace(">=", "=="))
    elif not requirement.startswith(f"{project['name']}["):
        sys.exit(f"pyproject.toml gives no lowest version of {requirement}")
