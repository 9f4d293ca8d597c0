"""The exact maximin share (MMS) of a row of costs, with a certificate of optimality."""

from .share import Share, certify_mms, maximin_share

__all__ = ["Share", "certify_mms", "maximin_share"]
