"""What `prove`, `audit` and `replay` are asked."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from mechanisms.core.errors import InputError, quoted, whole
from mechanisms.core.rationals import as_fraction, rational

from .calling.predicates import Predicate
from .calling.targets import load_function
from .definitions import PROPERTIES
from .domains import RESTRICTIONS, Domain
from .runs import nouns

Name = str | Callable[..., Any]
Names = Name | Iterable[Name]  # a text may list several, with commas
DEFAULT_CLAIMS = ("tie", "ef", "mms")
OUTPUT = "output"  # stands for every claim: none holds of something that is no lottery
MAX_COSTS = 100_000


@dataclass(frozen=True)
class Setting:
    """All that decides whether a case breaks a claim."""

    ratio: Fraction | None = None
    goods: bool = False
    domain: Domain = field(default_factory=Domain)
    own_claims: dict[str, Predicate] = field(default_factory=dict)

    @property
    def functions(self) -> list[Callable[..., Any]]:
        return [predicate.function for predicate in (*self.domain.own, *self.own_claims.values())]

    @property
    def subject(self) -> str:
        """What a scope says after its noun."""
        return " of goods" * self.goods + f" in the domain {self.domain}" * bool(self.domain)

    @property
    def numbers(self) -> str:
        return f"{nouns(self.goods)[1]}s{self.subject}"

    def worst(self, *ratios: Fraction | None) -> Fraction | None:
        """With no ratio yet, that of chores is 0, and that of goods is None, for infinity."""
        known = [ratio for ratio in ratios if ratio is not None]
        return min(known, default=None) if self.goods else max(known, default=Fraction(0))


@dataclass(frozen=True)
class Question:
    agents: int
    chores: int
    claims: tuple[str, ...]
    setting: Setting

    @staticmethod
    def of(
        agents: int,
        chores: int,
        claims: Names,
        ratio: object,
        goods: object = False,
        domain: Names | None = None,
    ) -> "Question":
        agents = whole(agents, "agents", 1, MAX_COSTS)
        chores = whole(chores, "chores", 1, MAX_COSTS)
        if agents * chores > MAX_COSTS:
            raise InputError(f"agents times chores is past the limit of {MAX_COSTS:,}")
        if goods not in (True, False):
            raise InputError(f"goods must be True or False, not {quoted(goods)}")
        named = claims_of(claims)
        if ratio is not None and "mms" not in named:
            raise InputError("a ratio was given, but mms is not among the claims")
        own = {claim.name: claim for claim in named if isinstance(claim, Predicate)}
        setting = Setting(_exact(ratio), bool(goods), _domain(domain_of(domain)), own)
        return Question(agents, chores, tuple(map(_id, named)), setting)

    @property
    def size(self) -> str:
        return f"n={self.agents}, m={self.chores}"

    def ratio_of(self, claim: str) -> Fraction | None:
        return self.setting.ratio if claim == "mms" else None


def claims_of(names: Names) -> list[str | Predicate]:
    """With the user's files loaded. The result can be given again, and loads nothing."""
    return _resolved(names, "claim", PROPERTIES)


def domain_of(names: Names | None) -> list[str | Predicate] | None:
    return None if names is None else _resolved(names, "domain", RESTRICTIONS)


def _domain(parts: list[str | Predicate] | None) -> Domain:
    return Domain(
        tuple(part for part in parts or () if isinstance(part, str)),
        tuple(part for part in parts or () if isinstance(part, Predicate)),
    )


def _id(claim: str | Predicate) -> str:
    return claim if isinstance(claim, str) else claim.name


def _resolved(names: Names, kind: str, known: Iterable[str]) -> list[str | Predicate]:
    if isinstance(names, str):
        names = names.split(",")
    found: dict[str, str | Predicate] = {}
    for item in (list(names) if isinstance(names, Iterable) else [names]) or [""]:
        name = item.strip() if isinstance(item, str) else ""
        if isinstance(item, Predicate):
            found[item.name] = item
        elif name in known:
            found[name] = name
        elif ":" in name:
            found[name] = Predicate(name, load_function(name))
        elif callable(item):
            name = getattr(getattr(item, "func", item), "__name__", type(item).__name__)
            while name in (*known, *found, OUTPUT):
                name += "'"
            found[name] = Predicate(name, item)
        else:
            choices = f"{', '.join(known)} or file.py:function"
            raise InputError(f"unknown {kind} {quoted(name or item)}; choose from {choices}")
    return list(found.values())


def _exact(ratio: object) -> Fraction | None:
    if ratio is None:
        return None
    if isinstance(ratio, float) and ratio != round(ratio, 10):
        raise InputError(f'ratio: the float {ratio} is rounded; write it as text, such as "4/3"')
    try:
        exact = as_fraction(rational(ratio))
    except InputError as error:
        raise InputError(f"ratio: {error}") from None
    if exact < 0:
        raise InputError(f"ratio: {exact} is negative")
    return exact
