"""`choreproof prove`"""

from argparse import Namespace

from verify.properties.proving.prove import prove

from .findings import asked, report
from .terminal import Output


def execute(options: Namespace) -> Output:
    target, common = asked(options)
    return report(prove(target.mechanism, **common).claims, options.cert)
