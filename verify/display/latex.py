"""Text and tables for LaTeX, in ASCII, that fit the line. They need only `longtable`."""

import re
import textwrap
import unicodedata
from collections.abc import Iterable, Sequence

_GREEK = """αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu
ξxi πpi ρrho ςvarsigma σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda
ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega"""
_LETTERS = "ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi"
_MATH = {
    **{pair[0]: f"\\{pair[1:]}" for pair in _GREEK.split()},
    **{greek: f"\\mathrm{{{latin}}}" for greek, latin in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo")},
    "≈": r"\approx",
    "≠": r"\ne",
    "′": r"{}'",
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
    **{digit: f"{{}}^{value}" for value, digit in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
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
    "’": "'",
    "–": "--",
    **{pair[0]: f"\\{pair[1:]}{{}}" for pair in _LETTERS.split()},
}
_MARKS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327"
_ACCENTS = dict(zip(_MARKS, "`'^~=u.\"rHvc"))
_LINE, _BETWEEN_COLUMNS = 66, 2.4  # in characters, of a 10pt article
_LONGEST_UNBROKEN = 14


def escaped(text: str) -> str:
    r"""
    >>> print(escaped("50% of {a_b} ≤ ε"))
    50\% of \{a\_b\} \ensuremath{\le} \ensuremath{\varepsilon}
    """
    return "".join(map(_spelled, unicodedata.normalize("NFC", text)))


def _spelled(character: str) -> str:
    if unicodedata.category(character)[0] in "CZ":
        return " "
    if character in _SPELLINGS or character.isascii():
        return _SPELLINGS.get(character, character)
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    code = f"{ord(character):04X}"  # XeLaTeX and LuaLaTeX set it; pdfLaTeX shows its number
    return f'\\ifdefined\\Umathchar\\char"{code}{{}}\\else U+{code}\\fi{{}}'


def paragraph(text: str) -> str:
    lines = textwrap.fill(
        _within(text, _LINE / 2), 96, break_long_words=False, break_on_hyphens=False
    )
    return f"\\begin{{flushleft}}\n{lines}\n\\end{{flushleft}}\n"


def longtable(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Cells wrap, and columns that still do not fit go on in another table."""
    first, *others = zip(header, *rows)
    parts = [[first]]
    for column in others:
        if sum(_least(c) + _BETWEEN_COLUMNS for c in (*parts[-1], column)) > _LINE:
            parts.append([first])
        parts[-1].append(column)
    return "".join(map(_table, parts))


def _table(columns: Sequence[Sequence[str]]) -> str:
    least, wanted = list(map(_least, columns)), [max(map(_width, column)) for column in columns]
    spare = _LINE - sum(least) - _BETWEEN_COLUMNS * len(columns)
    granted = min(1, spare / (sum(wanted) - sum(least) or 1))
    widths = [low + granted * (high - low) for low, high in zip(least, wanted)]
    shares = ((width + _BETWEEN_COLUMNS) / _LINE for width in widths)
    layout = "".join(rf"p{{\dimexpr{share - 0.001:.3f}\linewidth-2\tabcolsep}}" for share in shares)
    head, *body = (
        " & ".join(rf"\raggedright {_within(cell, width)}" for cell, width in zip(row, widths))
        + r" \tabularnewline"
        for row in zip(*columns)
    )
    start = [rf"\begin{{longtable}}{{{layout}}}", r"\hline", head, r"\hline", r"\endhead"]
    return "\n".join([*start, *body, r"\hline", r"\end{longtable}", ""])


def _least(column: Sequence[str]) -> float:
    words = (word for cell in column for word in cell.split())
    return min(_LONGEST_UNBROKEN, max(map(_width, words), default=1))


def _within(text: str, width: float) -> str:
    """Escaped, and a word that is wider than that may break anywhere."""
    words = re.split("( )", unicodedata.normalize("NFC", text))
    return "".join(
        r"\allowbreak{}".join(map(escaped, word)) if _width(word) > width else escaped(word)
        for word in words
    )


def _width(text: str) -> float:
    """In characters, rather too much than too little."""

    def of(character: str) -> float:
        if "U+" in _spelled(character):
            return 8
        if character in "MWmw%@&#…" or character in _MATH or character in "+=":
            return 2
        return 1.6 if character.isupper() else 1.1

    return sum(map(of, text))
