"""What `prove` and `audit` are asked, and what they answer."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction

from mechanisms.errors import InputError, quoted, whole
from mechanisms.rationals import as_fraction, rational
from verify.verdicts import Result, Verdict

from .counterexamples import CLAIMS, Counterexample
from .explaining import explain, headline
from .violations import as_json

DEFAULT_CLAIMS = CLAIMS[:3]
MAX_COSTS = 100_000


@dataclass(frozen=True)
class Question:
    agents: int
    chores: int
    claims: tuple[str, ...]
    ratio: Fraction | None

    @staticmethod
    def of(agents: int, chores: int, claims: str | Iterable[str], ratio: object) -> "Question":
        agents = whole(agents, "agents", 1, MAX_COSTS)
        chores = whole(chores, "chores", 1, MAX_COSTS)
        if agents * chores > MAX_COSTS:
            raise InputError(f"agents times chores is past the limit of {MAX_COSTS:,}")
        names = [
            name.strip() for name in (claims.split(",") if isinstance(claims, str) else claims)
        ]
        for name in names or [""]:
            if name not in CLAIMS:
                raise InputError(f"unknown claim {quoted(name)}; choose from {', '.join(CLAIMS)}")
        if ratio is not None and "mms" not in names:
            raise InputError("a ratio was given, but mms is not among the claims")
        if isinstance(ratio, float) and ratio != round(ratio, 10):
            raise InputError(
                f'ratio: the float {ratio} is rounded; write it as text, such as "4/3"'
            )
        try:
            exact = None if ratio is None else as_fraction(rational(ratio))
        except InputError as error:
            raise InputError(f"ratio: {error}") from None
        if exact is not None and exact < 0:
            raise InputError(f"ratio: {exact} is negative")
        return Question(agents, chores, tuple(dict.fromkeys(names)), exact)

    @property
    def size(self) -> str:
        return f"n={self.agents}, m={self.chores}"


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
        return ClaimResult(
            claim, Verdict.REFUTED, scope, headline(found), found.ratio, count, found
        )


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
