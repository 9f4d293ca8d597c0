"""`choreproof mms`: each row's exact maximin share."""

from argparse import Namespace

from certificates import Unreadable
from mechanisms import certify_mms
from verify.text import table
from verify.verdicts import Exit, Verdict

from .files import load_instance, save_certificate
from .terminal import Output


def execute(options: Namespace) -> Output:
    instance = load_instance(options)
    try:
        certificate = certify_mms(instance.costs, options.agents, options.time_limit)
    except (TimeoutError, Unreadable):
        data: dict[str, object] = {"mms": None, "verdict": Verdict.UNDECIDED}
        return Output(data, lambda: ["undecided: no proof within the limits"], Exit.UNDECIDED)
    values = certificate["claim"]["mms"]
    saved = save_certificate(options.cert, certificate)
    lines = [*table(["agent", "MMS"], zip(instance.agents, values)), "", Verdict.CERTIFIED, *saved]
    return Output({"mms": values, "verdict": Verdict.CERTIFIED}, lambda: lines)
