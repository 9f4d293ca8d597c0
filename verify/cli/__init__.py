"""The `choreproof` command. Each subcommand's module is imported only when it is used."""

import importlib
import json
import os
import sys
from collections.abc import Sequence

from verify.verdicts import Exit

from .parser import UsageError, build_parser
from .terminal import Output, note

_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    sys.set_int_max_str_digits(0)  # our own limits on digits apply instead
    try:
        options = build_parser().parse_args(arguments)
        output = importlib.import_module(f"{__name__}.{options.command}").execute(options)
        return _show(output, options.json)
    except KeyboardInterrupt:
        note("choreproof: interrupted")
        return _INTERRUPTED
    except MemoryError:
        return _fail("out of memory; try a smaller input", arguments)
    except UsageError as error:
        return _fail(str(error), arguments)
    except ValueError as error:
        from mechanisms.errors import InputError  # late, so that `check` never loads mechanisms

        if not isinstance(error, InputError):
            raise
        return _fail(str(error), arguments)


def _fail(message: str, arguments: list[str]) -> int:
    note(f"choreproof: error: {message}")
    return _show(Output({"error": message}, list, Exit.BAD_INPUT), "--json" in arguments)


def _show(output: Output, as_json: bool) -> int:
    text = "".join(
        f"{line}\n" for line in ([json.dumps(output.data)] if as_json else output.lines())
    )
    encoding = sys.stdout.encoding or "utf-8"
    try:
        sys.stdout.write(text.encode(encoding, "backslashreplace").decode(encoding))
        sys.stdout.flush()
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python retries at exit
        if not isinstance(error, BrokenPipeError):
            note(f"choreproof: error: cannot write the output: {error.strerror}")
            return Exit.BAD_INPUT
    return output.code
