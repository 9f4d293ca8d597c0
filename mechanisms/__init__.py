"""Exact mechanisms for dividing chores, the parts they are built from, and their certificates.

>>> lottery = two_agent([[3, 1, 1, 1], [1, 2, 1, 1]])
>>> lottery.draw(seed=1) in [allocation for _, allocation in lottery.outcomes()]
True
"""

from .catalog import auto, guarantee
from .certify import certify_lottery, certify_realization
from .errors import InputError
from .files import read_instance
from .instance import Instance
from .lottery import Lottery, LotteryTooLarge
from .matchings import saturating_matchings
from .mms.share import Share, certify_mms, maximin_share
from .nomination import nomination
from .pairing import pairing
from .partner_nomination import partner_nomination
from .ranking import ranking
from .rebalancing import rebalancing
from .rounding import round_by_slots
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
