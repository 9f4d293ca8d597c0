"""Asks the questions: a paper's claims, lower bounds, and the `choreproof` command."""

from .verdicts import Result, Verdict

__all__ = ["Result", "Verdict"]
