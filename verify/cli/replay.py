"""`choreproof replay`: does this code still give the outputs that a certificate complains of?"""

from argparse import Namespace

from verify.properties.replaying import replay_cases
from verify.properties.targets import load_target
from verify.properties.violations import read_violation

from .findings import report
from .terminal import Output


def execute(options: Namespace) -> Output:
    cases = [read_violation(path) for path in options.paths]
    target = load_target(options.target, len(cases[0].case.costs), options.k)
    return report(replay_cases(target.mechanism, cases, options.time_limit))
