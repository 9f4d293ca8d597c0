"""Putting a bundle into a folder that may hold other things, or an earlier bundle."""

import json
import os
import tempfile
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from mechanisms.core.errors import InputError
from mechanisms.files.saving import save
from verify.recheck.launcher import MANIFEST, read_manifest
from verify.recheck.report import PAGE

from .contents import TABLE, checker_files, digest

# While files are being swapped there is no manifest, so this says which of them are ours.
_JOURNAL = ".choreproof-unfinished"


def require_usable(folder: Path) -> None:
    """Fail before the checks run, if it is already clear that the bundle cannot be written."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
        _refuse_clashes(folder, [*checker_files(), PAGE, MANIFEST, TABLE], _ours(folder))
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {error.strerror}") from None


def write_bundle(folder: Path, files: dict[str, str]) -> None:
    """Only an earlier bundle's unaltered files are replaced or removed."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        old = _ours(folder)
        _refuse_clashes(folder, files, old)
        with tempfile.TemporaryDirectory(prefix=".choreproof-draft-", dir=folder) as draft:
            for number, text in enumerate(files.values()):
                Path(draft, str(number)).write_bytes(text.encode())
            new = [(path, digest(text.encode())) for path, text in files.items()]
            save(folder / _JOURNAL, json.dumps([*old.items(), *new]))
            # The page and the manifest say "complete", so they go first and come back last.
            for path in sorted(old, key=lambda path: path not in (PAGE, MANIFEST)):
                (folder / path).unlink()
            for number, path in sorted(
                enumerate(files), key=lambda f: (f[1] == PAGE, f[1] == MANIFEST)
            ):
                (folder / path).parent.mkdir(parents=True, exist_ok=True)
                os.replace(Path(draft, str(number)), folder / path)
        (folder / _JOURNAL).unlink()
    except OSError as error:
        raise InputError(f"cannot write the bundle to {folder}: {error.strerror}") from None
    for emptied in sorted({(folder / path).parent for path in old} - {folder}, reverse=True):
        with suppress(OSError):
            emptied.rmdir()


def _ours(folder: Path) -> dict[str, str]:
    """The files that an earlier bundle put here and nobody has changed since, with their hashes."""
    recorded: list[tuple[str, str]] = []
    if manifest := read_manifest(folder):
        recorded += manifest["files"].items()
        recorded.append((MANIFEST, digest((folder / MANIFEST).read_bytes())))
    with suppress(OSError, ValueError, TypeError):
        recorded += [(str(p), str(h)) for p, h in json.loads((folder / _JOURNAL).read_bytes())]
    return {
        path: expected
        for path, expected in recorded
        if (folder / path).resolve().is_relative_to(folder.resolve())
        and (folder / path).is_file()
        and digest((folder / path).read_bytes()) == expected
    }


def _refuse_clashes(folder: Path, paths: Iterable[str], ours: dict[str, str]) -> None:
    for path in paths:
        target = folder / path
        blocking = [p for p in target.parents if os.path.lexists(p) and not p.is_dir()]
        if blocking or (os.path.lexists(target) and path not in ours):
            raise InputError(
                f"{(*blocking, target)[0]} is in the way: it is not an unaltered file of an "
                "earlier bundle. Move it, or choose another folder"
            )
