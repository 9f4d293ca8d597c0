"""`choreproof check`: only the standalone checker is loaded."""

import os
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from certificates import Invalid, Rejected, check_file
from verify.display.text import plain
from verify.recheck.launcher import MANIFEST, MANIFEST_FORMAT, damaged_files, read_manifest
from verify.recheck.report import faults
from verify.verdicts import Exit

from .terminal import Output

_WORDS = {Exit.HOLDS: "valid", Exit.REFUTED: "INVALID", Exit.BAD_INPUT: "UNREADABLE"}


class _Checked(NamedTuple):
    path: str
    code: Exit
    text: str  # the claim, or the first thing that fails


def execute(options: Namespace) -> Output:
    checked = [result for path in options.paths for result in _check_path(path)]
    codes = [result.code for result in checked]
    results = [
        {"path": path, "valid": True, "statement": text}
        if code == Exit.HOLDS
        else {"path": path, "valid": False, "statement": None, "error": text}
        for path, code, text in checked
    ]

    def lines() -> Iterator[str]:
        for path, code, text in checked:
            yield plain(f"{_WORDS[code]}  {path}")
            yield plain(f"  {text}")
        if len(checked) > 1:
            yield f"{codes.count(Exit.HOLDS)} of {len(checked)} valid"

    worst = Exit.REFUTED if Exit.REFUTED in codes else max(codes)
    return Output({"results": results}, lines, worst)


def _check_path(path: str) -> list[_Checked]:
    if not os.path.isdir(path):
        return [_check_one(path)]
    found: list[_Checked] = []
    damaged: dict[Path, str] = {}  # files that differ from the manifest of their bundle
    bundles: dict[Path, dict[str, Any]] = {}

    def unreadable(error: OSError) -> None:
        found.append(_Checked(str(error.filename), Exit.BAD_INPUT, str(error.strerror)))

    for folder, subfolders, names in os.walk(path, onerror=unreadable):
        subfolders[:] = sorted(name for name in subfolders if not name.startswith("."))
        files = (Path(folder, name) for name in sorted(names) if name.lower().endswith(".json"))
        if manifest := read_manifest(Path(folder)):
            files = (file for file in files if file.name != MANIFEST)
            broken = damaged_files(Path(folder), manifest["files"])
            damaged |= {Path(folder, name): why for name, why in broken.items()}
            bundles[Path(folder)] = manifest
        found += [_check_one(str(file)) for file in files if file not in damaged]
    found += [_Checked(str(file), Exit.REFUTED, why) for file, why in damaged.items()]
    valid = {Path(result.path) for result in found if result.code == Exit.HOLDS}
    for root, manifest in bundles.items():
        if manifest["format"] == MANIFEST_FORMAT:
            accepted = {name for name in manifest["files"] if root / name in valid}
            for where, why in faults(root, manifest, accepted):
                found.append(_Checked(str(root), Exit.REFUTED, f"{where}: {why}"))
    return found or [_Checked(path, Exit.BAD_INPUT, "this folder holds no .json certificate")]


def _check_one(path: str) -> _Checked:
    try:
        return _Checked(path, Exit.HOLDS, check_file(path))
    except Rejected as error:
        code = Exit.REFUTED if isinstance(error, Invalid) else Exit.BAD_INPUT
        return _Checked(path, code, str(error))
