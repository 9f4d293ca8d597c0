"""What a heading says about its column. No list of words is complete, so values count too."""

import re

_NAMES = {
    *("number", "id", "no", "nr", "index", "name", "who", "agent", "person", "people", "player"),
    *("worker", "student", "employee", "member", "user", "flatmate", "report", "chore", "task"),
}
_IDENTIFIERS = re.compile(
    r"\b(?:ids?|no|nr|num|number|n[uú]m[eé]ro|numer|index|timestamp|n[º°]|номер)\W*$|(?:nummer|#)$"
    r"|^(?:id|nr|n[uú]m[eé]ro|numer|номер)\b|^(?:no\.|n\.?[º°])|№|番号|[编編学學序][号號]|번호"
)
_NOTES = re.compile(
    r"\b(?:not[ae]s?|notiz(?:en)?|[ck]omment(?:s|are?|aires?)?|comentarios?|remar(?:k|que)s?"
    r"|[ab][en]merkung(?:en)?|opmerking(?:en)?|feedback|description|e-?mail)\b|备注|備考"
)
_DATES = re.compile(r"\b(?:date|datum|fecha|data|timestamp|submitted|created)\b")


def heads_names(cell: str) -> bool:
    """Such as "Agent no.", "agentID", "person/chore", or what pandas calls its index."""
    known = [word.removesuffix("s") in _NAMES for word in re.findall(r"[^\W_]+", _spaced(cell))]
    return cell in ("", "#", "Unnamed: 0") or (any(known) and all(known))


def heads_identifiers(cell: str) -> bool:
    """Such as "Team no.", but not the chore "Room no. 3"."""
    return not any(map(str.isdigit, cell)) and bool(_IDENTIFIERS.search(_spaced(cell)))


def heads_notes(cell: str) -> bool:
    return bool(_NOTES.search(_spaced(cell)))


def heads_dates(cell: str) -> bool:
    return bool(_DATES.search(_spaced(cell)))


def _spaced(cell: str) -> str:
    return re.sub("(?<=[a-z])(?=[A-Z])|_", " ", cell).casefold()
