"""`choreproof audit`"""

from argparse import Namespace

from verify.properties.auditing import audit
from verify.properties.targets import load_target

from .findings import common_options, report
from .terminal import Output


def execute(options: Namespace) -> Output:
    target = load_target(options.target, options.agents, options.k)
    common = common_options(options)
    if options.ratio is None and "mms" in options.claims:
        common["ratio"] = target.guarantee
    findings = audit(target.mechanism, examples=options.examples, seed=options.seed, **common)
    return report(findings.claims, options.cert)
