"""What a paper's folder is written with: statements, and ways to establish them."""

from verify.recheck.requirements import Requirement
from verify.smt import real

from .algebra import Identity, limit_at_infinity, proved_by_sympy
from .evidence import Backed, Curve, Evidence, certified, enumerated, joined, sampled, unchecked
from .explored import (
    always_true,
    always_within,
    mechanism_proved,
    properties_proved,
    properties_tested,
)
from .implications import Control, Implication, instead, proved_by_z3, proved_for_sums, without
from .lower_bounds import bounds_certified, bounds_proved
from .shares import mms_certified
from .statements import Statement

__all__ = [
    "Backed",
    "Control",
    "Curve",
    "Evidence",
    "Identity",
    "Implication",
    "Requirement",
    "Statement",
    "always_true",
    "always_within",
    "bounds_certified",
    "bounds_proved",
    "certified",
    "enumerated",
    "instead",
    "joined",
    "limit_at_infinity",
    "mechanism_proved",
    "mms_certified",
    "properties_proved",
    "properties_tested",
    "proved_by_sympy",
    "proved_by_z3",
    "proved_for_sums",
    "real",
    "sampled",
    "unchecked",
    "without",
]
