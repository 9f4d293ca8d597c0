"""Checks this bundle with nothing installed: python3 -S check.py

It compares every file with its hash in manifest.json, gives each certificate to the checker in
certificates/, and has recheck/ compare what they claim with the manifest's rows and the page.
It does not solve the SMT-LIB queries; any SMT solver can.
"""

import sys

if sys.version_info < (3, 11):  # noqa: UP036
    print("check.py needs Python 3.11 or later")
    sys.exit(2)
if __name__ == "__main__" and not sys.flags.safe_path:
    del sys.path[0]  # this folder, where a stray json.py would pass for the standard library's

import hashlib
import importlib
import importlib.abc
import importlib.util
import json
import os
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType
from typing import Any

MANIFEST = "manifest.json"
MANIFEST_FORMAT = "choreproof-bundle/2"
FIRST_FORMAT = "choreproof-bundle/1"  # its rows do not say what their certificates must claim
PACKAGES = ("certificates", "recheck")


def read_manifest(folder: Path) -> dict[str, Any] | None:
    """None if this is no bundle's manifest. `files` has a SHA-256 for each file that is cited."""
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
        cited = {str(path): "no hash" for row in manifest["claims"] for path in row["evidence"]}
        hashes = cited | {str(path): str(digest) for path, digest in manifest["files"].items()}
        is_ours = manifest["format"] in (MANIFEST_FORMAT, FIRST_FORMAT)
    except (OSError, ValueError, RecursionError, LookupError, TypeError, AttributeError):
        return None
    return {**manifest, "files": hashes} if is_ours else None


def damaged_files(folder: Path, hashes: dict[str, str]) -> dict[str, str]:
    damaged = {}
    for path, digest in hashes.items():
        if not (folder / path).is_file():
            damaged[path] = "is in the manifest, but missing"
        elif hashlib.sha256((folder / path).read_bytes()).hexdigest() != digest:
            damaged[path] = "was altered: it does not match its hash in the manifest"
    for package in PACKAGES:
        for file in sorted((folder / package).rglob("*.py")):
            path = file.relative_to(folder).as_posix()
            if path not in hashes or file.parent != folder / package:
                damaged[path] = "is not one of the checker's listed files, and was not run"
    return damaged


class ListedCode(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    """Imports the two packages from their listed sources: no other file, and no bytecode."""

    def __init__(self, folder: Path, listed: dict[str, str]) -> None:
        self.folder, self.listed = folder, listed

    def find_spec(self, name: str, *_: object, **__: object) -> ModuleSpec | None:
        if name.partition(".")[0] not in PACKAGES:
            return None
        if _source_of(name) not in self.listed:
            raise ImportError(f"{_source_of(name)} is not in the manifest")
        return importlib.util.spec_from_loader(name, self, is_package=name in PACKAGES)

    def exec_module(self, module: ModuleType) -> None:
        path = self.folder / _source_of(module.__name__)
        exec(compile(path.read_bytes(), path, "exec"), vars(module))


def _source_of(name: str) -> str:
    package, _, module = name.partition(".")
    return f"{package}/{module or '__init__'}.py"


def check_bundle(folder: Path) -> tuple[int, list[str]]:
    """The exit code, and the lines to print."""
    manifest = read_manifest(folder)
    if manifest is None or manifest["format"] != MANIFEST_FORMAT:
        return 2, [f"FAILED  {MANIFEST} is missing or unreadable, so this bundle is not complete"]
    hashes, failures = manifest["files"], damaged_files(folder, manifest["files"])
    if any(path.endswith(".py") for path in failures):
        return 1, [f"FAILED  {path}: {reason}" for path, reason in failures.items()]
    sys.meta_path.insert(0, ListedCode(folder, hashes))
    try:
        checker, report = map(importlib.import_module, ("certificates", "recheck.report"))
    except ImportError as error:
        return 1, [f"FAILED  the checker is not complete: {error}"]
    valid = {}
    for path in hashes:
        if path.endswith(".json") and path not in failures:
            try:
                valid[path] = checker.check_file(folder / path)
            except checker.Rejected as error:
                failures[path] = str(error)
    lines = [f"valid   {path}: {sentence}" for path, sentence in valid.items()]
    if faults := [*failures.items(), *report.faults(folder, manifest, valid)]:
        return 1, [*lines, *(f"FAILED  {where}: {what}" for where, what in faults)]
    if not valid:
        return 3, ["The files match the manifest, but none is a certificate: nothing was checked."]
    return 0, [
        *lines,
        "",
        *report.summary(manifest),
        "",
        f"All {len(valid)} certificates are valid and claim what their rows and the page say.",
        "Only what is marked `certified` was checked here. See index.html for the rest.",
    ]


def main() -> int:
    code, lines = check_bundle(Path(__file__).resolve().parent)
    try:
        for line in lines:
            spelled = line.replace("ε", "epsilon")
            print(
                "".join(c if c.isprintable() and c.isascii() else ascii(c)[1:-1] for c in spelled)
            )
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python retries at exit
    return code


if __name__ == "__main__":
    sys.exit(main())
