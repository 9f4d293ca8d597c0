"""The Coq files of a paper and of the library, and which of them a theorem needs."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from mechanisms.core.errors import InputError

LIBRARY = Path(__file__).with_name("library")
DEFINITIONS, STATEMENTS = "Choreproof.Definitions", "Paper.Statements"
_REQUIRE = re.compile(r"\bFrom\s+(Choreproof|Paper)\s+Require\s+(?:Import\s|Export\s)?([\w\s]+)\.")


@dataclass(frozen=True)
class Sources:
    texts: dict[str, str]  # by module, such as Paper.Statements

    @staticmethod
    def of(folder: Path) -> "Sources":
        texts = {}
        for root, place in (("Choreproof", LIBRARY), ("Paper", folder)):
            for path in sorted(place.glob("*.v")):
                try:
                    texts[f"{root}.{path.stem}"] = path.read_text("utf-8")
                except (OSError, ValueError) as error:
                    raise InputError(f"cannot read {path}: {error}") from None
        if STATEMENTS not in texts:
            raise InputError(f"{folder / 'Statements.v'} is missing; formal statements go there")
        if fault := _hidden_meaning(without_comments(texts[STATEMENTS])):
            raise InputError(f"{folder / 'Statements.v'}: {fault}")
        return Sources(texts)

    def requires(self, module: str) -> list[str]:
        """Those that exist. Coq reports any other, with its line."""
        found = _REQUIRE.findall(without_comments(self.texts[module]))
        named = (f"{root}.{name}" for root, names in found for name in names.split())
        return [name for name in named if name in self.texts]

    def needed_for(self, modules: Iterable[str]) -> list[str]:
        """With those beneath them, each after all that it requires."""
        graph: dict[str, list[str]] = {}
        waiting = list(modules)
        while waiting:
            if (module := waiting.pop()) not in graph:
                graph[module] = self.requires(module)
                waiting += graph[module]
        try:
            return list(TopologicalSorter(dict(sorted(graph.items()))).static_order())
        except CycleError as error:
            raise InputError(f"Coq files require each other: {', '.join(error.args[1])}") from None

    def proof_of(self, name: str) -> str | None:
        """The module with the theorem `NAME_holds`. Coq decides whether it is a proof of NAME."""
        theorem = re.compile(rf"\b(?:Theorem|Lemma|Corollary)\s+{re.escape(name)}_holds(?![\w'])")
        found = (m for m, text in self.texts.items() if theorem.search(without_comments(text)))
        return next(found, None)

    def statement(self, name: str) -> str:
        """Its definition, as it is written in the statements file."""
        pattern = rf"^Definition {re.escape(name)}(?![\w']).*?\.(?=\s|\Z)"
        found = re.search(pattern, without_comments(self.texts[STATEMENTS]), re.DOTALL | re.M)
        return found[0] if found else ""

    def vocabulary(self, names: Iterable[str]) -> dict[str, str]:
        """The two files that a reader must judge, less the statements with these names."""
        own = self.texts[STATEMENTS]
        for text in filter(None, map(self.statement, names)):
            own = re.sub(rf"(?:^\(\*\* [^*][^*]*\*\)\n)?{re.escape(text)}\s*", "", own, flags=re.M)
        own = re.sub(
            r"^\(\*\* \* .*\*\)\s*(?=\(\*\* \* |\Z)", "", own, flags=re.M
        )  # empty sections
        return {DEFINITIONS: self.texts[DEFINITIONS], STATEMENTS: own}


def _hidden_meaning(statements: str) -> str:
    """Why the text that a reader is shown might not be what Coq reads, if it might not."""
    if found := re.search(r"\b(Module|Section|Load|Notation|Infix|Coercion)\b", statements):
        return (
            f"it must hold plain definitions, so that they mean what they say, but has {found[0]}"
        )
    for line in re.findall(r"(?:\bFrom\s+\S+\s+)?\bRequire\b.*?\.(?=\s|\Z)", statements, re.DOTALL):
        if not re.fullmatch(r"From (Coq .*|Choreproof Require (Im|Ex)port Definitions.)", line):
            return f"it may require only Definitions and files From Coq, but has “{line}”"
    return ""


def path_of(module: str) -> str:
    return f"{module.replace('.', '/')}.v"


def without_comments(text: str) -> str:
    """
    >>> without_comments("a (* b (* c *) d *) e")
    'a  e'
    """
    kept, depth = [], 0
    for piece in re.split(r"(\(\*|\*\))", text):
        depth += piece == "(*"
        kept += [piece] * (not depth)
        depth -= piece == "*)" and depth > 0
    return "".join(kept)
