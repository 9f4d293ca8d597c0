"""Holds the rows of a manifest against their certificates, the standings and the page."""

import json
from collections import Counter
from collections.abc import Collection, Iterator
from html.parser import HTMLParser
from pathlib import Path
from typing import Any

from .requirements import Requirement, described, overstated
from .standing import Standing, standing_of

PAGE = "index.html"
_COQ_FILES = ("coq/Paper/Statements.v", "coq/Audit.v")
Json = dict[str, Any]
Fault = tuple[str, str]  # where, and what is wrong there


def faults(folder: Path, manifest: Json, valid: Collection[str]) -> list[Fault]:
    """`valid` lists the certificates that the checker accepted."""
    try:
        found = [f for row in manifest["claims"] for f in _row_faults(folder, row, valid)]
        return [
            *found,
            *_standing_faults(manifest),
            *_formal_faults(folder, manifest),
            *_page_faults(folder, manifest),
        ]
    except (OSError, ValueError, LookupError, TypeError, AttributeError, ArithmeticError) as error:
        return [("manifest.json", f"cannot be held against the page and certificates: {error!r}")]


def summary(manifest: Json) -> Iterator[str]:
    for statement in manifest["statements"]:
        required = [r for row in _rows_of(manifest, statement) for r in requirements_of(row)]
        backing = (
            f"certified: {described(required)}"
            if required
            else "no certificate, so not rechecked here"
        )
        yield f"{statement['standing']:7} {statement['id']}: {backing}"


def requirements_of(row: Json) -> list[Requirement]:
    return [Requirement(**wanted) for wanted in row["requires"].values()]


def _rows_of(manifest: Json, statement: Json) -> list[Json]:
    return [row for row in manifest["claims"] if row["id"] == statement["id"]]


def _row_faults(folder: Path, row: Json, valid: Collection[str]) -> Iterator[Fault]:
    if row["verdict"] == "certified":
        if not row["requires"]:
            yield row["id"], "a row is marked certified, but requires no certificate"
        if reason := overstated(row["scope"], requirements_of(row)):
            yield row["id"], reason
    if {path for path in row["evidence"] if path.endswith(".json")} != set(row["requires"]):
        yield row["id"], "a row's evidence is not the certificates that it requires"
    for path, wanted in zip(row["requires"], requirements_of(row)):
        if path not in valid:
            yield row["id"], f"needs a valid certificate at {path}: {described([wanted])}"
        elif difference := wanted.unmet_by(json.loads((folder / path).read_bytes())):
            yield path, f"does not back {row['id']}: {difference}"


def _standing_faults(manifest: Json) -> Iterator[Fault]:
    stated = {statement["id"]: statement["standing"] for statement in manifest["statements"]}
    if stated.keys() != {row["id"] for row in manifest["claims"]}:
        yield "manifest.json", "its rows and its statements do not have the same ids"
    for statement in manifest["statements"]:
        rows = _rows_of(manifest, statement)
        earned = standing_of(
            [row["verdict"] for row in rows],
            [row["verdict"] for row in rows if row["settles"]],
            [stated[base] for base in statement["rests_on"]],
        )
        if earned != statement["standing"]:
            yield statement["id"], f"is said to stand {statement['standing']}, but stands {earned}"


def _formal_faults(folder: Path, manifest: Json) -> Iterator[Fault]:
    for statement in manifest["statements"]:
        if formal := statement["formal"]:
            name = formal.split()[1]
            stated, audited = ((folder / path).read_text("utf-8") for path in _COQ_FILES)
            if (
                formal not in stated
                or f"Definition {name} : Paper.Statements.{name} " not in audited
            ):
                yield statement["id"], "its formal statement is not one that coq/recheck.sh checks"


def page_texts(manifest: Json) -> dict[str, str]:
    """What the page must say, by the `data-shows` attribute of the element that says it."""
    counts = Counter(statement["standing"] for statement in manifest["statements"])
    texts = {f"count of {standing}": str(counts[standing]) for standing in Standing}
    for statement in manifest["statements"]:
        name = statement["id"]
        texts |= {
            f"{name} {key}": statement[key] for key in ("standing", "words", "missing", "formal")
        }
        for number, row in enumerate(_rows_of(manifest, statement), start=1):
            shown = {key: row[key] for key in ("verdict", "scope", "detail")}
            shown["requires"] = described(requirements_of(row))
            texts |= {f"{name} row {number} {key}": text for key, text in shown.items()}
    return {key: text for key, text in texts.items() if text}


def _page_faults(folder: Path, manifest: Json) -> Iterator[Fault]:
    page, expected = _Page(), page_texts(manifest)
    page.feed((folder / PAGE).read_text("utf-8"))
    for key in sorted(expected.keys() - {key for key, _ in page.shown}):
        yield PAGE, f"does not show {key}"
    for key, pieces in page.shown:
        if (text := "".join(pieces)).split() != expected.get(key, "").split():
            yield PAGE, f"shows {key} as '{text}', but the manifest has '{expected.get(key, '')}'"


class _Page(HTMLParser):
    """Collects the text of each marked element."""

    def __init__(self) -> None:
        super().__init__()
        self.shown: list[tuple[str, list[str]]] = []
        self._inside = ""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if key := dict(attrs).get("data-shows"):
            self.shown.append((key, []))
            self._inside = tag

    def handle_endtag(self, tag: str) -> None:
        if tag == self._inside:
            self._inside = ""

    def handle_data(self, data: str) -> None:
        if self._inside:
            self.shown[-1][1].append(data)
