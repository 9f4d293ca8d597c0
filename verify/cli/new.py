"""`choreproof new`: a folder with a small paper that passes, to make one's own."""

import os
import shlex
import tempfile
from argparse import Namespace
from pathlib import Path

from mechanisms import InputError

from .terminal import Output

_STARTER = Path(__file__).with_name("starter")


def execute(options: Namespace) -> Output:
    folder = Path(options.folder)
    names = sorted(f.relative_to(_STARTER) for x in ("*.py", "coq/*.v") for f in _STARTER.glob(x))
    try:
        if os.path.lexists(folder) and (not folder.is_dir() or any(folder.iterdir())):
            raise InputError(f"{folder} is already there; choose a new or empty folder")
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder) as draft:  # a full disk leaves it empty
            for name in names:
                Path(draft, name).parent.mkdir(exist_ok=True)
                Path(draft, name).write_bytes((_STARTER / name).read_bytes())
            for made in sorted(Path(draft).iterdir()):
                made.rename(folder / made.name)
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {error.strerror}") from None
    files = [str(folder / name) for name in names]
    advice = f"check it with: choreproof paper --paper {shlex.quote(str(folder))}"
    return Output({"folder": str(folder), "files": files}, lambda: [*files, advice])
