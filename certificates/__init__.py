"""The certificate checker: the only code a reviewer must trust. Standard library only.

docs/certificates.md specifies the format and argues why each kind is sound.
"""

from .checker import FORMAT, check, check_file
from .work import Invalid, Rejected, Unreadable

__all__ = ["FORMAT", "Invalid", "Rejected", "Unreadable", "check", "check_file"]
