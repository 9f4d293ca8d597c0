"""An exact maximin share, by certificate."""

from collections.abc import Iterable

from mechanisms import certify_mms
from verify.recheck.requirements import Requirement
from verify.verdicts import Verdict

from .evidence import CHECKER, Backed, Evidence, certified, exact_ratio


def mms_certified(scope: str, costs: Iterable[object], agents: int, share: object) -> Evidence:
    """Split among that many agents, chores with these costs have exactly that maximin share."""
    certificate, stated = certify_mms([costs], agents), exact_ratio(share)
    (found,) = certificate["claim"]["mms"]
    if isinstance(found, list):
        return Evidence(Verdict.UNDECIDED, scope, f"it is between {found[0]} and {found[1]}")
    if exact_ratio(found) != stated:
        return Evidence(Verdict.REFUTED, scope, f"the share is {found}, not {stated}", (CHECKER,))
    wanted = Requirement("mms", agents, mms=[str(stated)])
    return certified(scope, {f"mms-n{agents}": Backed(certificate, wanted)})
