"""`choreproof prove`"""

from argparse import Namespace

from verify.properties.proving import prove
from verify.properties.targets import load_target

from .findings import common_options, report
from .terminal import Output


def execute(options: Namespace) -> Output:
    target = load_target(options.target, options.agents, options.k)
    return report(prove(target.mechanism, **common_options(options)).claims, options.cert)
