"""The file that holds each proof to its statement, and what Coq must say about it."""

import re
from collections.abc import Mapping

from .sources import STATEMENTS

# The real numbers, excluded middle and choice, all from Coq's standard library.
AXIOMS = (
    "Coq.Reals.ClassicalDedekindReals.sig_forall_dec",
    "Coq.Reals.ClassicalDedekindReals.sig_not_dec",
    "Coq.Logic.FunctionalExtensionality.functional_extensionality_dep",
    "Coq.Logic.Classical_Prop.classic",
    "Coq.Logic.ClassicalEpsilon.constructive_indefinite_description",
)
_SHORT = [axiom.split(".", 2)[2] for axiom in AXIOMS]  # as Print Assumptions names them
_NO_AXIOMS = "Closed under the global context"


def audit_file(proofs: Mapping[str, str]) -> str:
    """For statements by name, each with the module of its proof.

    It imports nothing, so no file can change what its words mean.
    """
    modules = sorted({STATEMENTS, *proofs.values(), *(a.rpartition(".")[0] for a in AXIOMS)})
    lines = ["(** Each proof against its statement, and the axioms that they rest on. *)"]
    lines += [f"Require {module}." for module in modules]
    lines += [f"Definition {x} : {STATEMENTS}.{x} := {m}.{x}_holds." for x, m in proofs.items()]
    everything = "Coq.Init.Logic.I"
    for name in proofs:
        everything = f"Coq.Init.Logic.conj {name}\n  ({everything})"
    lines += [f"Definition everything := {everything}.", "Print Assumptions everything."]
    lines += ["(* These names must be the standard library's. *)"]
    return "\n".join([*lines, *(f"Locate Term {axiom}." for axiom in _SHORT), ""])


def objection(printed: str) -> str:
    """What is wrong with Coq's output for that file, if anything."""
    assumptions, *located = re.split(r"^Constant\s+", printed, flags=re.MULTILINE)
    heading, _, listed = assumptions.strip().partition("\n")
    if heading not in ("Axioms:", _NO_AXIOMS):
        return "Coq did not list the proof's assumptions"
    if others := [x for x in re.findall(r"^\S+", listed, re.MULTILINE) if x not in _SHORT]:
        return f"the proof assumes {', '.join(others)}"
    # Rocq calls its standard library Stdlib. A second match would be a namesake of ours.
    if [re.sub(r"^Stdlib\.", "Coq.", place.split()[0]) for place in located] != list(AXIOMS):
        return "the proof's axioms have the standard library's names, but are not its own"
    return ""
