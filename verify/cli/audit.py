"""`choreproof audit`"""

from argparse import Namespace

from verify.properties.auditing.audit import audit

from .findings import asked, report
from .terminal import Output


def execute(options: Namespace) -> Output:
    target, common = asked(options)
    if options.ratio is None and not options.goods and "mms" in common["claims"]:
        common["ratio"] = target.guarantee
    findings = audit(target.mechanism, examples=options.examples, seed=options.seed, **common)
    return report(findings.claims, options.cert)
