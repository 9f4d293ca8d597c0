"""`choreproof audit`"""

from argparse import Namespace

from verify.properties.auditing import audit

from .findings import common_options, report, target_of
from .terminal import Output


def execute(options: Namespace) -> Output:
    target = target_of(options, options.agents)
    common = common_options(options)
    if options.ratio is None and "mms" in options.claims:
        common["ratio"] = target.guarantee
    findings = audit(target.mechanism, examples=options.examples, seed=options.seed, **common)
    return report(findings.claims, options.cert)
