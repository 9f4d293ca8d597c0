"""The `choreproof` command. Each subcommand's module is imported only when it is used."""

import importlib
import json
import os
import sys
import textwrap
import traceback
from collections.abc import Sequence
from contextlib import suppress

from verify.verdicts import Exit

from .parser import UsageError, build_parser
from .terminal import Output, note

_INTERRUPTED = 130
_TRACEBACK = "CHOREPROOF_TRACEBACK"


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    sys.set_int_max_str_digits(0)  # our own limits on digits apply instead
    options = None
    try:
        options = build_parser().parse_args(arguments)
        output = importlib.import_module(f"{__name__}.{options.command}").execute(options)
        return _show(output, options.json)
    except KeyboardInterrupt:
        note("choreproof: interrupted")
        return _INTERRUPTED
    except MemoryError:
        return _fail("out of memory; try a smaller input", arguments)
    except BaseException as error:  # left to Python, it would exit 1, which means refuted
        if isinstance(error, SystemExit) and options is None:  # --help
            raise
        return _fail(str(error), arguments) if _is_bad_input(error) else _crash(error, arguments)


def _is_bad_input(error: BaseException) -> bool:
    errors = sys.modules.get(
        "mechanisms.core.errors"
    )  # not imported, so that `check` never loads it
    return isinstance(error, (UsageError, errors.InputError) if errors else UsageError)


def _crash(error: BaseException, arguments: list[str]) -> int:
    cause = textwrap.shorten(f"{type(error).__name__}: {error}", 300)
    message = f"internal error, so nothing was decided: {cause}"
    with suppress(OSError):
        note(f"choreproof: {message}")
        if os.environ.get(_TRACEBACK) == "1":
            traceback.print_exception(error)
        else:
            note(f"this is a fault in choreproof; set {_TRACEBACK}=1 to see the traceback")
    return _show(Output({"error": message}, list, Exit.UNDECIDED), "--json" in arguments)


def _fail(message: str, arguments: list[str]) -> int:
    with suppress(OSError):
        note(f"choreproof: error: {message}")
    return _show(Output({"error": message}, list, Exit.BAD_INPUT), "--json" in arguments)


def _show(output: Output, as_json: bool) -> int:
    text = "".join(
        f"{line}\n" for line in ([json.dumps(output.data)] if as_json else output.lines())
    )
    encoding = sys.stdout.encoding or "utf-8"
    if not "≈".encode(encoding, "ignore"):
        text = text.replace("(≈", "(~")
    try:
        sys.stdout.write(text.encode(encoding, "backslashreplace").decode(encoding))
        sys.stdout.flush()
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python retries at exit
        if not isinstance(error, BrokenPipeError):
            note(f"choreproof: error: cannot write the output: {error.strerror}")
            return Exit.BAD_INPUT
    return output.code
