"""What a search has tried, kept in a file so that it can be resumed."""

import json
import os

from mechanisms.core.errors import InputError
from mechanisms.files.saving import save

FORMAT = "choreproof-search/1"
EMPTY = "none"


class Ledger:
    """For each attempt: that no reports exist, or the seconds that were too few to tell."""

    def __init__(self, path: str | os.PathLike[str] | None) -> None:
        self.path = path
        self.entries: dict[str, str | float] = {}
        if path is None or not os.path.exists(path):
            return
        try:
            with open(path, "rb") as file:
                content = json.load(file)
            entries = dict(content["attempts"]) if content["format"] == FORMAT else None
        except (OSError, ValueError, LookupError, TypeError, RecursionError):
            entries = None
        if entries is None or not all(
            x == EMPTY or type(x) in (int, float) for x in entries.values()
        ):
            raise InputError(f"{path} is not the state of a search; it was left as it is")
        self.entries = entries

    def is_empty(self, attempt: str) -> bool:
        return self.entries.get(attempt) == EMPTY

    def seconds_spent(self, attempt: str) -> float:
        entry = self.entries.get(attempt, 0)
        return 0 if isinstance(entry, str) else entry

    def record(self, attempt: str, entry: str | float) -> None:
        self.entries[attempt] = entry
        if self.path is not None:
            save(
                self.path, json.dumps({"format": FORMAT, "attempts": self.entries}, indent=1) + "\n"
            )
