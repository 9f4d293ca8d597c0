"""One-line assertions about mechanisms, for pytest or any other runner. There is no plugin."""

from .assertions import assert_audited, assert_proved
from .snapshots import assert_snapshot

__all__ = ["assert_audited", "assert_proved", "assert_snapshot"]
