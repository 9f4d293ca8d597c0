"""`choreproof prove`"""

from argparse import Namespace

from verify.properties.proving import prove

from .findings import common_options, report, target_of
from .terminal import Output


def execute(options: Namespace) -> Output:
    target = target_of(options, options.agents)
    return report(prove(target.mechanism, **common_options(options)).claims, options.cert)
