"""Exact mechanisms for dividing chores, the parts they are built from, and their certificates.

>>> lottery = two_agent([[3, 1, 1, 1], [1, 2, 1, 1]])
>>> lottery.draw(seed=1) in [allocation for _, allocation in lottery.outcomes()]
True
"""

from .catalog import auto, guarantee
from .core.certify import certify_lottery, certify_realization
from .core.errors import InputError
from .core.instance import Instance
from .core.lottery import Lottery, LotteryTooLarge
from .core.ranking import ranking
from .files import read_instance
from .mms.share import Share, certify_mms, maximin_share
from .nomination import nomination
from .pairing import pairing
from .partner_nomination import partner_nomination
from .parts.matchings import saturating_matchings
from .parts.rounding import round_by_slots
from .rebalancing import rebalancing
from .two_agent import two_agent
from .zero_nomination import zero_nomination

__all__ = [
    "InputError",
    "Instance",
    "Lottery",
    "LotteryTooLarge",
    "Share",
    "auto",
    "certify_lottery",
    "certify_mms",
    "certify_realization",
    "guarantee",
    "maximin_share",
    "nomination",
    "pairing",
    "partner_nomination",
    "ranking",
    "read_instance",
    "rebalancing",
    "round_by_slots",
    "saturating_matchings",
    "two_agent",
    "zero_nomination",
]
