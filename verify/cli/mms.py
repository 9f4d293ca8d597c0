"""`choreproof mms`: each row's exact maximin share."""

from argparse import Namespace
from collections.abc import Iterator

from certificates import Unreadable
from mechanisms import InputError, certify_mms
from verify.display.text import readable, table
from verify.verdicts import Verdict, exit_code

from .files import load_instance, save_certificate
from .run import bundle_names
from .terminal import Output

_MOST_SHOWN = 12  # bundles of a partition


def execute(options: Namespace) -> Output:
    instance = load_instance(options)
    try:
        certificate = certify_mms(instance.costs, options.agents, options.time_limit)
    except Unreadable as error:
        raise InputError(f"{options.file}: too large to certify: {error}") from None
    claim, partitions = certificate["claim"], certificate["evidence"]["partitions"]
    intervals = [value if isinstance(value, list) else [value, value] for value in claim["mms"]]
    values = [low if low == high else None for low, high in intervals]
    verdict = Verdict.CERTIFIED if all(values) else Verdict.UNDECIDED
    saved = save_certificate(options.cert, certificate)

    def shown(partition: list[list[int]]) -> str:
        if len(partition) > _MOST_SHOWN or len(instance.chores) > 3 * _MOST_SHOWN:
            return "(see --json)"
        return " | ".join(bundle_names(instance.chores, bundle) for bundle in partition)

    def lines() -> Iterator[str]:
        shares = (readable(value or " to ".join(ends)) for value, ends in zip(values, intervals))
        yield from table(
            ["agent", "MMS", "partition"], zip(instance.agents, shares, map(shown, partitions))
        )
        yield ""
        if verdict.holds:
            yield f"{verdict}: no split into {claim['agents']} has a cheaper dearest bundle"
        else:
            yield f"{verdict}: the limits on time and proof length left a certified interval"
        yield from saved

    data = {"mms": values, "intervals": intervals, "agents": claim["agents"], "verdict": verdict}
    data |= {"partitions": partitions, "reading": instance.reading}
    return Output(data, lines, exit_code([verdict]))
