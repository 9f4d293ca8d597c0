"""Text and tables for LaTeX. They need `longtable`, and XeLaTeX only for non-Latin names."""

import unicodedata
from collections.abc import Iterable, Sequence

_MATH = {
    "ε": r"\varepsilon",
    "α": r"\alpha",
    "Γ": r"\Gamma",
    "Δ": r"\Delta",
    "μ": r"\mu",
    "≤": r"\le",
    "≥": r"\ge",
    "±": r"\pm",
    "×": r"\times",
    "·": r"\cdot",
    "→": r"\to",
    "⌈": r"\lceil",
    "⌉": r"\rceil",
    "⌊": r"\lfloor",
    "⌋": r"\rfloor",
    "−": "-",
    **{sign: sign for sign in "<>|"},
    **{digit: f"_{value}" for value, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{digit: f"^{value}" for value, digit in enumerate("⁰¹²³⁴")},
}
_SPELLINGS = {
    **{sign: f"\\ensuremath{{{math}}}" for sign, math in _MATH.items()},
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "…": r"\ldots{}",
    "“": "``",
    "”": "''",
}


def escaped(text: str) -> str:
    r"""
    >>> print(escaped("50% of {a_b} ≤ ε"))
    50\% of \{a\_b\} \ensuremath{\le} \ensuremath{\varepsilon}
    """
    visible = (" " if unicodedata.category(c) == "Cc" else c for c in text)
    return "".join(_SPELLINGS.get(character, character) for character in visible)


def longtable(columns: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    head, *body = (" & ".join(map(escaped, row)) + r" \\" for row in (header, *rows))
    start = [rf"\begin{{longtable}}{{{columns}}}", r"\hline", head, r"\hline", r"\endhead"]
    return "\n".join([*start, *body, r"\hline", r"\end{longtable}", ""])
