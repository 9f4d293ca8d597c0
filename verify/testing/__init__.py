"""One-line assertions about mechanisms and papers, for pytest. There is no plugin."""

from .assertions import assert_audited, assert_proved
from .papers import paper_tests
from .snapshots import assert_snapshot

__all__ = ["assert_audited", "assert_proved", "assert_snapshot", "paper_tests"]
