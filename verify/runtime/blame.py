"""Finding the line of a user's code that is to blame."""

import linecache
import site
import sysconfig
import traceback
from collections.abc import Callable, Iterable
from pathlib import Path
from types import FrameType
from typing import Any

_VERIFY = Path(__file__).parent.parent
_OURS = tuple(
    f"{_VERIFY.parent / package}/" for package in ("verify", "mechanisms", "certificates")
)
_LIBRARIES = (
    sysconfig.get_path("stdlib"),
    *site.getsitepackages(),
    site.USER_SITE or "<frozen",
    "<frozen",
)
_CALLERS = f"{_VERIFY / 'properties'}/"  # of the user's functions
_NUMBERS = ("fractions", "numbers")  # their lines tell nothing


def blamed_line(frame: FrameType) -> str:
    return _innermost((f.f_code.co_filename, line) for f, line in traceback.walk_stack(frame))


def blamed_lines(frame: FrameType) -> str:
    """The user's line, and the library's if it was a library that called our code."""
    users = blamed_line(frame)
    for caller, line in traceback.walk_stack(frame):
        file = caller.f_code.co_filename
        if not is_ours(file) and caller.f_globals.get("__name__") not in _NUMBERS:
            inner = at(file, line)
            return users + f"; inside a library{inner}" * (is_library(file) and inner != users)
        if file.startswith(_CALLERS):
            break
    return users


def raising_line(error: BaseException) -> str:
    frames = reversed(list(traceback.walk_tb(error.__traceback__)))
    return _innermost((frame.f_code.co_filename, line) for frame, line in frames)


def defining_line(function: Callable[..., Any]) -> str:
    inner = getattr(function, "func", function)
    code = getattr(inner, "__code__", None) or getattr(type(inner).__call__, "__code__", None)
    return "" if code is None else at(code.co_filename, code.co_firstlineno)


def is_ours(file: str) -> bool:
    return Path(file).as_posix().startswith(_OURS)


def is_library(file: str) -> bool:
    """Ours, Python's or an installed package's."""
    return Path(file).as_posix().startswith((*_OURS, *_LIBRARIES))


def _innermost(places: Iterable[tuple[str, int]]) -> str:
    """Frames run from the inside out, as far as our own call of the function."""
    outside: list[tuple[str, int]] = []
    for file, line in places:
        if file.startswith(_CALLERS) and outside:
            break
        if not is_ours(file):
            outside.append((file, line))
    own = [place for place in outside if not place[0].startswith(_LIBRARIES)]
    own.sort(key=lambda place: place[0] == "<string>")  # generated, as a dataclass's __init__ is
    return at(*(own or outside[::-1])[0]) if outside else ""


def at(file: str, line: int) -> str:
    source = linecache.getline(file, line).strip()
    return f", at {file}:{line}" + (f": {source}" if source else "")
