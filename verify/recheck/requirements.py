"""What a row says that its certificates claim. The checker only shows that they are true."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

_RATIO_IN_SCOPE = re.compile(r"\b(?:below|within|ratio) ([0-9]+[/.][0-9]+)")


class Requirement(NamedTuple):
    """Numbers are text such as "3/2". `chores` and `mms` are compared only if they are given."""

    kind: str
    agents: int
    ratio: str | None = None
    properties: Sequence[str] = ()
    chores: int | None = None
    mms: Sequence[Any] | None = None

    @staticmethod
    def claimed_by(certificate: dict[str, Any]) -> "Requirement":
        """For a certificate that the checker has accepted."""
        kind, claim = certificate["kind"], certificate["claim"]
        agents = claim["agents"] if "agents" in claim else len(claim["costs"])
        chores = sum(claim["quantities"]) if "quantities" in claim else len(claim["costs"][0])
        properties = [claim["property"]] if kind == "violation" else claim.get("require", [])
        if claim.get("goods"):
            properties = [f"{name} for goods" for name in properties]
        if kind == "lottery":
            chances = {Fraction(x) for x in set().union(*claim["marginals"])}
            properties = ["ef", "equal-marginal"] if chances <= {Fraction(1, agents)} else ["ef"]
        ratio = str(claim["ratio"]) if "ratio" in claim else None
        return Requirement(kind, agents, ratio, properties, chores, claim.get("mms"))

    def unmet_by(self, certificate: dict[str, Any]) -> str:
        """The difference in words, if there is one."""
        found = Requirement.claimed_by(certificate)
        wanted, claimed = set(self.properties), set(found.properties)
        met = (
            (self.kind, self.agents) == (found.kind, found.agents)
            and _exact(self.ratio) == _exact(found.ratio)
            and (wanted <= claimed if self.kind == "lottery" else wanted == claimed)
            and self.chores in (None, found.chores)
            and (self.mms is None or _exact(self.mms) == _exact(found.mms))
        )
        return "" if met else f"it must claim {described([self])}, but claims {described([found])}"


def described(requirements: Iterable[Requirement]) -> str:
    """
    >>> described(Requirement("impossibility", n, "3/2", ["tie"]) for n in (4, 5))
    'impossibility (ratio 3/2, tie) for n=4, 5'
    """
    sizes: dict[str, set[int]] = {}
    for wanted in requirements:
        terms = [f"ratio {wanted.ratio}"] * (wanted.ratio is not None) + sorted(wanted.properties)
        terms += [f"{wanted.chores} chores"] * (wanted.chores is not None)
        terms += [f"MMS {value}" for value in wanted.mms or ()]
        what = f"{wanted.kind} ({', '.join(terms)})" if terms else wanted.kind
        sizes.setdefault(what, set()).add(wanted.agents)
    return "; ".join(f"{what} for n={', '.join(map(str, sorted(n)))}" for what, n in sizes.items())


def overstated(scope: str, requirements: Iterable[Requirement]) -> str:
    """A ratio that the scope names, though no certificate is held to it."""
    ratios = [_exact(wanted.ratio) for wanted in requirements]
    named = [text for text in _RATIO_IN_SCOPE.findall(scope) if Fraction(text) not in ratios]
    return (
        f"its scope names the ratio {named[0]}, but no certificate must claim it" if named else ""
    )


def _exact(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return list(map(_exact, value))
    return None if value is None else Fraction(value)
