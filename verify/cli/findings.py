"""What `audit`, `prove` and `replay` share: their options, and how their results are shown."""

import signal
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from verify.display.text import plain, readable
from verify.properties.calling.targets import Target, load_target
from verify.properties.cases.explaining import explain
from verify.properties.questions import claims_of, domain_of
from verify.properties.results import ClaimResult
from verify.properties.violations import is_certifiable, violation_certificate
from verify.verdicts import exit_code

from .files import require_writable, save_certificate
from .terminal import Output, note, verdict_table

_SECONDS_TO_LOAD = 3


@contextmanager
def loading(options: Namespace) -> Iterator[None]:
    """A file may run a whole experiment as it loads, so the time limit applies to that too."""

    def too_slow(*_: object) -> None:
        raise TimeoutError(
            'it outlasted the time limit; put its work under `if __name__ == "__main__"`'
        )

    handler = signal.signal(signal.SIGALRM, too_slow)
    signal.setitimer(signal.ITIMER_REAL, max(options.time_limit, _SECONDS_TO_LOAD))
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler)


def asked(options: Namespace) -> tuple[Target, dict[str, Any]]:
    """The mechanism, and the arguments that `prove` and `audit` both take."""
    named = [options.target, *f"{options.claims},{options.domain}".split(",")]
    require_writable(options.cert, sources=[name.strip().rpartition(":")[0] for name in named])
    with loading(options):
        target = load_target(options.target, options.agents, options.k)
        loaded = {"claims": claims_of(options.claims), "domain": domain_of(options.domain)}
    names = ("agents", "chores", "ratio", "goods", "time_limit", "workers", "scheduler")
    return target, {"progress": True, **loaded, **{name: getattr(options, name) for name in names}}


def report(results: Sequence[ClaimResult], cert: str | None = None) -> Output:
    found = [result.counterexample for result in results if result.counterexample]
    certifiable = [example for example in found if is_certifiable(example)]
    saved = (
        save_certificate(cert, violation_certificate(certifiable[0]))
        if cert and certifiable
        else []
    )
    if cert and not certifiable:
        why = "only built-in properties have certificates" if found else "there is no violation"
        note(f"note: {why}, so {cert} was not written")

    def lines() -> Iterator[str]:
        yield from verdict_table(
            [
                replace(r, scope=readable(r.scope), detail="" if r.counterexample else r.detail)
                for r in results
            ]
        )
        for index, example in enumerate(found):
            if example not in found[:index]:
                yield ""
                yield from map(plain, explain(example))
        yield from saved

    data: dict[str, object] = {"claims": [result.to_json() for result in results]}
    return Output(data, lines, exit_code(result.verdict for result in results))
