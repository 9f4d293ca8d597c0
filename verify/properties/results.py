"""What `prove` and `audit` answer."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from verify.verdicts import Result, Verdict

from .cases.counterexamples import Counterexample
from .cases.explaining import explain
from .violations import as_json


@dataclass(frozen=True)
class ClaimResult(Result):
    ratio: Fraction | None = None  # for mms: the one asked about, or else the worst one found
    count: int = 0  # paths walked, or cases tried
    counterexample: Counterexample | None = None

    def __str__(self) -> str:
        why = f" ({self.detail})" if self.detail and not self.counterexample else ""
        heading = f"{self.id}: {self.verdict}; {self.scope}{why}"
        return "\n".join([heading, *(explain(self.counterexample) if self.counterexample else ())])

    def to_json(self) -> dict[str, object]:
        data = {**super().to_json(), "count": self.count}
        if self.ratio is not None:
            data["ratio"] = str(self.ratio)
        if self.counterexample is not None:
            data["counterexample"] = as_json(self.counterexample)
        return data

    @staticmethod
    def refuted(claim: str, scope: str, found: Counterexample, count: int) -> "ClaimResult":
        ratio = found.fault.facts.get("ratio")
        return ClaimResult(claim, Verdict.REFUTED, scope, found.fault.sentence, ratio, count, found)


@dataclass(frozen=True)
class Findings:
    """A result for each claim, by id. It is true only if every one of them holds."""

    claims: tuple[ClaimResult, ...]

    def __iter__(self) -> Iterator[ClaimResult]:
        return iter(self.claims)

    def __getitem__(self, claim: str) -> ClaimResult:
        return {result.id: result for result in self.claims}[claim]

    def __bool__(self) -> bool:
        return bool(self.claims) and all(self.claims)

    def __str__(self) -> str:
        return "\n".join(map(str, self.claims))
