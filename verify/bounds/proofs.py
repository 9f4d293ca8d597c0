"""An `impossibility` certificate as a proof that a person can follow.

Its least values are worked out by the checker's own functions.
"""

import re
import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from certificates import check
from certificates.domains import Domain, Profile, after_lie, read_domain
from certificates.impossibility import allowance, cheapest, weighted_sum
from certificates.reading import Node
from mechanisms.core.certify import Certificate
from verify.display.latex import longtable, paragraph
from verify.display.text import plain, table

_WIDTH = 96
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class Section:
    text: str
    header: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()


def proof_of(certificate: Certificate) -> list[Section]:
    return list(_Proof(certificate).sections())


def as_text(sections: Sequence[Section]) -> str:
    parts = []
    for section in sections:
        parts.append(textwrap.fill(plain(section.text), _WIDTH, break_on_hyphens=False))
        if section.rows:
            parts.append("\n".join(f"  {line}" for line in table(section.header, section.rows)))
    return "\n\n".join(parts)


def as_latex(sections: Sequence[Section]) -> str:
    parts = ["% Needs \\usepackage{longtable}."]
    for section in sections:
        parts.append(paragraph(section.text))
        if section.rows:
            parts.append(longtable(section.header, section.rows))
    return "\n".join(parts)


def polynomial(coefficients: Sequence[Fraction]) -> str:
    """
    >>> polynomial([Fraction(2), Fraction(-1, 2)])
    '2 − ε/2'
    """
    text = ""
    for degree, value in enumerate(coefficients):
        power = "ε" * (degree > 0) + str(degree).translate(_RAISED) * (degree > 1)
        if value:
            top = "" if abs(value.numerator) == 1 and power else str(abs(value.numerator))
            term = top + power + (f"/{value.denominator}" if value.denominator > 1 else "")
            text += f" {'−' if value < 0 else '+'} {term}" if text else "−" * (value < 0) + term
    return text or "0"


class _Proof:
    def __init__(self, certificate: Certificate) -> None:
        self.statement = check(certificate)
        self.claim = Node(certificate["claim"], "claim")
        self.evidence = Node(certificate["evidence"], "evidence")
        self.domain: Domain = read_domain(self.claim)
        self.names: list[str] = certificate["evidence"]["names"]
        self.ratio = self.claim["ratio"].rational()
        self.constraints: list[dict[str, Any]] = certificate["evidence"]["constraints"]
        self.partitions: list[list[list[int]]] = certificate["evidence"]["partitions"]

    def sections(self) -> Iterator[Section]:
        domain = self.domain
        yield Section(self.statement)
        yield self._reports()
        pairs = zip(domain.reports, self.evidence["partitions"].items())
        allowances = [allowance(domain, report, self.ratio, node) for report, node in pairs]
        prices, constant = weighted_sum(domain, self.evidence)
        least = []
        for profile in domain.profiles:
            value = cheapest(domain, profile, allowances, prices)
            if value is None:
                yield Section(f"At {self._profile(profile)} no allocation is within those caps.")
                return
            least.append(value)
        yield self._constraints()
        rows = [
            (self._profile(p), polynomial(x), self._part(p)) for p, x in zip(domain.profiles, least)
        ]
        if any(constant):
            rows.append(("", polynomial(constant), "constants"))
        yield Section(
            "Multiply each by its weight, add them up, and collect the terms by profile. Over the "
            "allocations within the caps, each part has this least value:",
            ("profile", "at least", "its part of the sum"),
            rows,
        )
        total = polynomial([sum(column, Fraction(0)) for column in zip(constant, *least)])
        yield Section(f"So the sum is at least {total} > 0, yet the constraints make it at most 0.")

    def _reports(self) -> Section:
        chores = [
            f"e{index + 1}" + (f" ×{copies}" if copies > 1 else "")
            for index, copies in enumerate(self.domain.quantities)
        ]
        rows = []
        for name, costs, partition in zip(self.names, self.domain.reports, self.partitions):
            share = max(
                tuple(sum((costs[e][k] for e in bundle), Fraction(0)) for k in (0, 1))
                for bundle in partition
            )
            leading = share[:1] if share[0] else share
            cap = f"< {polynomial([self.ratio * x for x in leading])}" if any(share) else "none"
            rows.append((name, *map(polynomial, costs), polynomial(share), cap))
        limit = " as ε → 0" if any(cost[1] for row in self.domain.reports for cost in row) else ""
        return Section(
            "Suppose some mechanism did better. Relabelling at random, we may take it to treat "
            f"like agents and like chores alike. Its ratio caps each bundle's cost{limit}:",
            ("report", *chores, "MMS ≤", "cap"),
            rows,
        )

    def _constraints(self) -> Section:
        rows = []
        for entry in self.constraints:
            (own, *rest), name = self._terms(entry), self.names[entry["report"]]
            if entry["property"] == "equal-marginal":
                fair = Fraction(self.domain.quantities[entry["chore"]], self.domain.agents)
                why, rule = "equal marginals", f"{own[1]} at {self._profile(own[0])} = {fair}"
            else:
                other = self.names[entry["other"]]
                tie = entry["property"] == "tie"
                why = (
                    f"{name} gains nothing by reporting {other}"
                    if tie
                    else f"{name} does not envy {other}"
                )
                rule = " ≤ ".join(f"{term} at {self._profile(p)}" for p, term in (own, *rest))
            rows.append((self._weight(entry), why, rule))
        return Section(
            "Write t[r] for the expected cost, under report t, of the bundle given to an agent who "
            "reports r; and e1[r] for the copies of e1 that she expects. The mechanism must obey:",
            ("weight", "reason", "constraint"),
            rows,
        )

    def _terms(self, entry: dict[str, Any]) -> list[tuple[Profile, str]]:
        """The term that the constraint adds and, unless it is an equality, the one it subtracts."""
        profile, report = self.domain.profiles[entry["profile"]], entry["report"]
        name = self.names[report]
        if entry["property"] == "equal-marginal":
            return [(profile, f"e{entry['chore'] + 1}[{name}]")]
        other = entry["other"]
        there = after_lie(profile, report, other) if entry["property"] == "tie" else profile
        return [(profile, f"{name}[{name}]"), (there, f"{name}[{self.names[other]}]")]

    def _part(self, profile: Profile) -> str:
        text = ""
        for entry in self.constraints:
            weight = self._weight(entry)
            for sign, (where, term) in zip("+−", self._terms(entry)):
                if where == profile:
                    factor = (
                        ""
                        if weight == "1"
                        else f"{weight}·"
                        if weight.isdigit()
                        else f"({weight})·"
                    )
                    text += f" {sign} {factor}{term}"
        return re.sub("^ (?:[+] |(−) )", r"\1", text)

    def _weight(self, entry: dict[str, Any]) -> str:
        given = entry["weight"] if isinstance(entry["weight"], list) else [entry["weight"]]
        return polynomial([self.claim.entry(0, term).rational() for term in given])

    def _profile(self, profile: Profile) -> str:
        groups = [(self.names[report], count) for report, count in Counter(profile).items()]
        parts = (
            f"{name} ×{count}" if count > 3 else ", ".join([name] * count) for name, count in groups
        )
        return f"({', '.join(parts)})"
