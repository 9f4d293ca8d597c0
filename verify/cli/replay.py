"""`choreproof replay`: does this code still give the outputs that a certificate complains of?"""

from argparse import Namespace

from verify.properties.replaying import replay_cases
from verify.properties.violations import read_violation

from .findings import report, target_of
from .terminal import Output


def execute(options: Namespace) -> Output:
    cases = [read_violation(path) for path in options.paths]
    target = target_of(options, len(cases[0].case.costs))
    return report(replay_cases(target.mechanism, cases, options.time_limit))
