"""Writing a file whole or not at all."""

import os
import secrets
import shutil
from pathlib import Path

from ..core.errors import InputError


def save(path: str | os.PathLike[str], text: str) -> None:
    """After Ctrl-C or a full disk, the path holds what it held before."""
    try:
        if Path(path).exists() and not Path(path).is_file():  # a device or pipe cannot be replaced
            Path(path).write_bytes(text.encode())
            return
        target = Path(os.path.realpath(path))
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".{secrets.token_hex(6)}.part")
        try:
            with open(draft, "xb") as file:
                file.write(text.encode())
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
