"""A finite set of reports and profiles, with costs that may depend on a small ε > 0."""

from fractions import Fraction
from typing import NamedTuple

from .reading import Node, count
from .work import Polynomial

PROPERTIES = {
    "tie": "truthful in expectation",
    "equal-marginal": "equal-marginal",
    "ef": "envy-free ex ante",
}
Profile = tuple[int, ...]  # who reports what, sorted: it stands for all its orderings


class Domain(NamedTuple):
    agents: int
    quantities: list[int]
    reports: list[list[Polynomial]]
    profiles: list[Profile]
    required: set[str]

    def describe(self) -> str:
        wanted = [words for name, words in PROPERTIES.items() if name in self.required]
        that_is = f" that is {' and '.join(wanted)}" if wanted else ""
        return f"mechanism for {count(self.agents, 'agent')}{that_is}"

    def has_eps(self) -> bool:
        return any(slope for report in self.reports for _, slope in report)

    def extent(self) -> str:
        profiles, reports = count(len(self.profiles), "profile"), count(len(self.reports), "report")
        return f"{profiles}, in every order, of {reports} on {count(sum(self.quantities), 'chore')}"


def read_domain(claim: Node) -> Domain:
    agents = claim["agents"].quantity()
    quantities = [node.quantity() for node in claim["quantities"].items()]
    reports = [
        [read_polynomial(cost, terms=2, signed=False) for cost in row.items(len(quantities))]
        for row in claim["reports"].items()
    ]
    profiles = [read_profile(node, agents, len(reports)) for node in claim["profiles"].items()]
    claim["profiles"].require(profiles, "is empty")
    claim["profiles"].require(len(set(profiles)) == len(profiles), "repeats a profile")
    required = {node.word(PROPERTIES) for node in claim["require"].items()}
    return Domain(agents, quantities, reports, profiles, required)


def read_polynomial(node: Node, terms: int, signed: bool) -> Polynomial:
    """A rational or a list of coefficients, padded to `terms` of them."""
    given = [x.rational() for x in (node.items() if isinstance(node.value, list) else [node])]
    node.require(1 <= len(given) <= terms, f"must have 1 to {terms} coefficients")
    polynomial = (*given, *[Fraction(0)] * (terms - len(given)))
    node.require(signed or polynomial >= (Fraction(0),) * terms, "is negative for small ε")
    return polynomial


def read_profile(node: Node, agents: int, reports: int) -> Profile:
    profile = [entry.integer(0, reports - 1) for entry in node.items(agents)]
    node.require(profile == sorted(profile), "is not in ascending order")
    return tuple(profile)


def after_lie(profile: Profile, truth: int, lie: int) -> Profile:
    others = list(profile)
    others.remove(truth)
    return tuple(sorted([*others, lie]))
