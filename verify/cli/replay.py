"""`choreproof replay`: does this code still give the outputs that a certificate complains of?"""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace

from certificates import Rejected, check_file
from mechanisms import InputError
from verify.properties.calling.targets import load_target
from verify.properties.questions import Question, Setting
from verify.properties.replaying import replay_cases
from verify.properties.violations import Saved, read_case, read_violation

from .findings import loading, report
from .terminal import Output


def execute(options: Namespace) -> Output:
    with loading(options):
        cases = [saved for path in options.paths for saved in _cases(path, options)]
        target = load_target(options.target, len(cases[0].case.costs), options.k)
    return report(replay_cases(target.mechanism, cases, options.time_limit))


def _cases(path: str, options: Namespace) -> Iterator[Saved]:
    """The flags take the place of what the file says."""
    if options.claims is None or _is_certificate(path):
        own_claim, case, stored = read_violation(path)
    else:
        own_claim, case, stored = "", read_case(path), Setting()
    if own_claim and options.goods and not stored.goods:
        raise InputError(f"{path} is about chores, not goods")
    size, goods = (len(case.costs), len(case.costs[0])), options.goods or stored.goods
    claims = own_claim if options.claims is None else options.claims
    domain = options.domain or stored.domain.built_in or None
    question = Question.of(*size, claims, options.ratio, goods, domain)
    setting = question.setting
    if setting.ratio is None and "mms" in question.claims:
        if stored.ratio is None:
            raise InputError(f"{path} has no ratio for mms; give --ratio")
        setting = replace(setting, ratio=stored.ratio)
    if "tie" in question.claims and case.liar is None:
        raise InputError(f"{path} has no lie, so it shows nothing about tie")
    if not case.is_inside(setting.domain):
        raise InputError(f"{path} lies outside the domain {setting.domain}")
    return (Saved(claim, case, setting) for claim in question.claims)


def _is_certificate(path: str) -> bool:
    try:
        return bool(check_file(path))
    except Rejected:
        return False
