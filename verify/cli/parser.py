"""The commands and their flags. Imports nothing heavy, so that `--help` is quick."""

import argparse
import math
from typing import NoReturn

_EXIT_CODES = (
    "exit codes: 0 all that was asked holds; 1 something is refuted or a certificate is invalid; "
    "2 bad usage or unreadable input; 3 undecided"
)
_MECHANISMS = (
    "auto",
    "zero-nomination",
    "nomination",
    "two-agent",
    "rebalancing",
    "partner-nomination",
    "pairing",
)
CLAIMS = ("tie", "ef", "mms", "equal-marginal", "ef1", "efx", "prop", "prop1", "po")
DOMAINS = ("same-order", "binary", "bivalued", "positive")


class UsageError(Exception):
    pass


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message} (see `{self.prog} --help`)")


class _ChoresOnly(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object) -> NoReturn:
        raise UsageError(f"`{parser.prog}` is about chores only; `prove` and `audit` take --goods")


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="choreproof",
        description="Machine-checked fair division of chores, in exact arithmetic.",
        epilog=_EXIT_CODES,
    )
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary, add_flags in (
        ("paper", "check a paper's statements", _paper),
        ("new", "start a folder in which to check a paper of your own", _new),
        ("run", "draw an allocation of chores and certify it", _run),
        ("check", "check certificates", _check),
        ("mms", "compute and certify each row's maximin share of chores", _mms),
        ("audit", "hunt for counterexamples to a mechanism's claims", _audit),
        ("prove", "decide a mechanism's claims for all real costs at one size", _prove),
        ("replay", "run a mechanism on saved counterexamples", _replay),
        ("bound", "certify the best ratio for chores on a finite set of reports", _bound),
        ("search", "look for reports of chores that force a ratio", _search),
    ):
        command = commands.add_parser(
            name, help=summary, description=summary, epilog=_EXIT_CODES, allow_abbrev=False
        )
        add_flags(command)
        if name in ("run", "mms", "bound", "search"):
            command.add_argument("--goods", action=_ChoresOnly, nargs=0, help=argparse.SUPPRESS)
        command.add_argument("--json", action="store_true", help="print one JSON object")
    return parser


def _paper(command: argparse.ArgumentParser) -> None:
    command.add_argument("--out", metavar="DIR", help="write the evidence to this folder")
    command.add_argument("--only", metavar="ID", nargs="+", action="extend", help="just these ids")
    command.add_argument("--thorough", action="store_true", help="go to larger sizes")
    command.add_argument("--checks", action="store_true", help="also show each single check")
    command.add_argument(
        "--no-coq", dest="coq", action="store_false", help="skip the proofs in Coq"
    )
    command.add_argument(
        "--coq-time-limit", type=_seconds, default=900, metavar="S", help="default: 900"
    )
    command.add_argument("--list", action="store_true", help="show the ids, and check nothing")
    command.add_argument(
        "--all-queries", action="store_true", help="also write the explorer's many small queries"
    )
    command.add_argument(
        "--paper", default="tie_chores", metavar="PATH", help="your own folder or file; see `new`"
    )


def _new(command: argparse.ArgumentParser) -> None:
    command.add_argument("folder", metavar="DIR", help="a new or empty folder")


def _run(command: argparse.ArgumentParser) -> None:
    _input_file(command, "an instance: a row of costs for each agent")
    command.add_argument("--mechanism", choices=_MECHANISMS, help="default: auto, the best for n")
    _nominations(command)

    command.add_argument("--seed", type=_whole, metavar="S", help="default: a fresh one, reported")
    command.add_argument("--lottery", action="store_true", help="list the whole distribution")
    _cert(command)


def _check(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "paths", metavar="PATH", nargs="+", help="a certificate, or a folder of them"
    )


def _mms(command: argparse.ArgumentParser) -> None:
    _input_file(command, "an instance: each row is solved on its own")
    command.add_argument(
        "--agents", type=_positive, metavar="N", help="default: the number of rows"
    )
    _time_limit(command, 60)
    _cert(command)


def _audit(command: argparse.ArgumentParser) -> None:
    _question(command, "default: a built-in's guarantee; else the worst seen is reported")
    command.add_argument("--examples", type=_positive, metavar="N", help="default: by size")
    command.add_argument("--seed", type=_whole, default=0, metavar="S", help="default: 0")
    _time_limit(command, 120)


def _prove(command: argparse.ArgumentParser) -> None:
    _question(command, "default: find the exact worst one")
    _time_limit(command, 300)


def _replay(command: argparse.ArgumentParser) -> None:
    _target(command)
    explained = "a `violation` certificate; or, with --claims, also a file of costs"
    command.add_argument("paths", metavar="PATH", nargs="+", help=explained)
    _claims(command, None, "that of the certificate", "default: that of the certificate")
    _time_limit(command, 60)


def _bound(command: argparse.ArgumentParser) -> None:
    _input_file(command, "a set of reports, a table with a row for each report, or an instance")
    command.add_argument("--agents", type=_positive, metavar="N", help="needed with a table")
    command.add_argument(
        "--require", metavar="LIST", help="from tie, equal-marginal, ef; or none (default: tie)"
    )
    command.add_argument("--latex", action="store_true", help="print the proof as LaTeX")
    _two_certs(command)
    _time_limit(command, 300)


def _search(command: argparse.ArgumentParser) -> None:
    _size(command)
    command.add_argument("--at-least", metavar="R", required=True, help="the ratio to force")
    command.add_argument(
        "--shape", action="append", help="chain, deviation or a JSON file (default: the first two)"
    )
    command.add_argument("--out", metavar="FILE", help="save the reports, for `bound`")
    command.add_argument(
        "--state",
        metavar="FILE",
        help="keep progress here, and resume from it (default: OUT.state)",
    )
    _two_certs(command)
    _workers(command)
    _time_limit(command, 300)


def _two_certs(command: argparse.ArgumentParser) -> None:
    explained = "save the impossibility as X.json and the mechanism as X.mechanism.json"
    command.add_argument("--cert", metavar="X.json", help=f"{explained}, or both in a folder")


def _question(command: argparse.ArgumentParser, default_ratio: str) -> None:
    _target(command)
    _size(command, "--items")
    _claims(command, "tie,ef,mms", "the first three", default_ratio)
    command.add_argument("--cert", metavar="PATH", help="save the first counterexample")
    _workers(command)


def _claims(
    command: argparse.ArgumentParser, claims: str | None, default_claims: str, default_ratio: str
) -> None:
    command.add_argument("--ratio", metavar="R", help=f"the ex-post MMS ratio; {default_ratio}")
    explained = f"from {', '.join(CLAIMS)}, file.py:function (default: {default_claims})"
    command.add_argument("--claims", default=claims, metavar="LIST", help=explained)
    command.add_argument("--goods", action="store_true", help="the numbers are values, not costs")
    explained = f"only costs and lies in all of these: {', '.join(DOMAINS)}, file.py:function"
    command.add_argument("--domain", metavar="LIST", help=explained)


def _target(command: argparse.ArgumentParser) -> None:
    explained = f"file.py:function, module:function, or one of {', '.join(_MECHANISMS)}"
    command.add_argument("target", metavar="TARGET", help=explained)
    _nominations(command)


def _nominations(command: argparse.ArgumentParser) -> None:
    command.add_argument("-k", type=_positive, help="nominations per agent, for nomination")


def _size(command: argparse.ArgumentParser, *other_names: str) -> None:
    command.add_argument("--agents", type=_positive, metavar="N", required=True)
    command.add_argument("--chores", *other_names, type=_positive, metavar="M", required=True)


def _workers(command: argparse.ArgumentParser) -> None:
    where = command.add_mutually_exclusive_group()
    where.add_argument("--workers", type=_positive, metavar="N", help="default: all local cores")
    where.add_argument("--scheduler", metavar="ADDRESS", help="send the work to a Dask cluster")


def _input_file(command: argparse.ArgumentParser, what: str) -> None:
    command.add_argument("file", metavar="FILE", help=f"{what}; - for standard input")
    reading = command.add_argument_group("reading the file (JSON, CSV, TSV or xlsx)")
    reading.add_argument("--transpose", action="store_true", help="it has a row for each chore")
    reading.add_argument("--negate", action="store_true", help="chores have negative values")
    for flag, where in (("--header", "row"), ("--names", "column")):
        explained = f"whether the first {where} holds names (default: worked out)"
        reading.add_argument(flag, action=argparse.BooleanOptionalAction, help=explained)
    reading.add_argument("--decimal", choices=("point", "comma"), help="the decimal mark")
    reading.add_argument("--skip-rows", type=_whole, metavar="N", help="rows above the table")
    reading.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook")
    for flag, explained in (
        ("--columns", "the only columns of costs: headings or numbers from 1, as in mop,4-6"),
        ("--drop-columns", "columns to leave out"),
    ):
        reading.add_argument(flag, action="append", metavar="LIST", help=explained)
    reading.add_argument("--names-column", metavar="COLUMN", help="the column that holds names")
    reading.add_argument("--fill", metavar="COST", help="the cost of an empty or missing cell")


def _cert(command: argparse.ArgumentParser) -> None:
    command.add_argument("--cert", metavar="PATH", help="save the certificate")


def _time_limit(command: argparse.ArgumentParser, default: int) -> None:
    explained = f"seconds before the answer is undecided (default: {default})"
    command.add_argument(
        "--time-limit", type=_seconds, default=default, metavar="S", help=explained
    )


def _whole(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 100):
        raise argparse.ArgumentTypeError(f"expected a whole number, not {text[:40]!r}")
    return int(text)


def _positive(text: str) -> int:
    if _whole(text) == 0:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds <= 10**6:
        raise argparse.ArgumentTypeError(f"expected seconds from above 0 to 1e6, not {text[:40]!r}")
    return seconds
