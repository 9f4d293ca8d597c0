"""From a name on the command line to a function."""

import importlib
import os
import sys
import types
from contextlib import redirect_stdout
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from mechanisms.catalog import NAMES, choose
from mechanisms.core.errors import InputError, quoted
from verify.runtime.blame import raising_line

from .outputs import Mechanism

_SCRIPT = "choreproof_target"


class Target(NamedTuple):
    mechanism: Mechanism
    guarantee: Fraction | None = None


def as_mechanism(given: Mechanism | str, agents: int) -> Mechanism:
    if isinstance(given, str):
        return load_target(given, agents).mechanism
    if not callable(given):
        raise InputError(f"a mechanism is a function or a name, not {quoted(given)}")
    return given


def load_target(name: str, agents: int, k: int | None = None) -> Target:
    if name in NAMES:
        choice = choose(name, agents, k)
        return Target(choice.run, choice.ratio)
    if ":" not in name:
        raise InputError(
            f"{quoted(name)} is not file.py:function, module:function or one of {', '.join(NAMES)}"
        )
    if k is not None:
        raise InputError("k is for the built-in nomination mechanism only")
    return Target(load_function(name))


def load_function(name: str) -> Mechanism:
    source, _, attribute = name.rpartition(":")
    if not source or not attribute:
        raise InputError(f"{quoted(name)} is not file.py:function or module:function")
    if source.endswith(".py") and not os.path.isfile(source):
        raise InputError(f"there is no file {source}")
    try:
        with redirect_stdout(sys.stderr):  # standard output is ours
            module = _run_file(Path(source)) if source.endswith(".py") else _import(source)
    except (Exception, SystemExit) as error:
        failure = f"{type(error).__name__}: {error}{raising_line(error)}"
        raise InputError(f"loading {source} raised {failure}") from None
    function: Mechanism | None = getattr(module, attribute, None)
    if not callable(function):
        raise InputError(f"{source} has no function named {quoted(attribute)}")
    return function


def _import(name: str) -> types.ModuleType:
    sys.path.append(os.getcwd())
    return importlib.import_module(name)


def _run_file(path: Path) -> types.ModuleType:
    """Under a name of its own, so that a file called mechanisms.py shadows nothing."""
    sys.path.append(str(path.resolve().parent))
    module = sys.modules[_SCRIPT] = types.ModuleType(_SCRIPT)
    module.__file__ = str(path)
    try:
        exec(compile(path.read_bytes(), str(path), "exec"), vars(module))
    finally:
        del sys.modules[_SCRIPT]  # a cluster is then sent the function itself, not its name
    return module
