"""Theorems for every size: a Coq library for papers to import, and how their proofs are checked."""
