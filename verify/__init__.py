"""Asks the questions: proofs and audits of mechanisms, lower bounds, and a paper's claims.

Names are imported on first use, so that `choreproof --help` and `check` load no solver.
"""

import importlib
from typing import TYPE_CHECKING

from .verdicts import Verdict

if TYPE_CHECKING:
    from .bounds.best import Bound, bound
    from .properties.auditing.audit import audit
    from .properties.proving.prove import prove
    from .properties.results import ClaimResult, Findings

__all__ = ["Bound", "ClaimResult", "Findings", "Verdict", "audit", "bound", "prove"]

_HOMES = {
    "Bound": ".bounds.best",
    "bound": ".bounds.best",
    "ClaimResult": ".properties.results",
    "Findings": ".properties.results",
    "audit": ".properties.auditing.audit",
    "prove": ".properties.proving.prove",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(_HOMES[name], __name__), name)
