"""That some costs make a shape's weighted constraints contradictory, in linear arithmetic.

The query is written as SMT-LIB text, which is far quicker to build than Z3's Python terms.
Report r costs c{r}_{k} for a chore of class k, and has an MMS of at most u{r}.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import product
from operator import sub

from ..reports import Profile
from .shapes import Shape

Bundle = tuple[int, ...]  # chores of each class
Allocation = tuple[Bundle, ...]


def allocation_count(agents: int, classes: Sequence[int]) -> int:
    return math.prod(math.comb(size + agents - 1, size) for size in classes)


class Encoding:
    def __init__(self, shape: Shape, classes: tuple[int, ...]) -> None:
        self.shape, self.classes = shape, classes
        self.reports = range(len(shape.reports))
        self.bundles = list(product(*(range(size + 1) for size in classes)))

    @cached_property
    def partitions(self) -> list[Allocation]:
        return list(self.allocations((0,) * self.shape.agents, self.classes))

    def query(self, ratio: Fraction) -> str:
        """Z3 chooses the costs, and with them the bundles that `ratio` forbids and a partition."""
        lines = [self.declarations()]
        for r, bundle in product(self.reports, self.bundles):
            lines.append(
                f"(define-fun {_flag('no', r, bundle)} () Bool {self.forbids(r, bundle, ratio)})"
            )
            lines.append(f"(define-fun {_flag('ok', r, bundle)} () Bool {self.fits(r, bundle)})")
        for r in self.reports:
            ways = (" ".join(_flag("ok", r, bundle) for bundle in p) for p in self.partitions)
            lines.append(f"(assert (or false {' '.join(f'(and true {way})' for way in ways)}))")
            # Implied, but it spares Z3 from learning the average bound one partition at a time.
            lines.append(f"(assert (<= {self.cost(r, self.classes)} (* {self.shape.agents} u{r})))")
        for k in range(len(self.classes) - 1):
            if self.classes[k] == self.classes[k + 1]:  # such classes can be swapped
                lines.append(f"(assert (>= c0_{k} c0_{k + 1}))")
        for profile, allocation, bounded in self.sums():
            flags = " ".join(_flag("no", r, bundle) for r, bundle in zip(profile, allocation))
            lines.append(f"(assert (or {flags} {bounded}))")
        return "\n".join([*lines, f"(assert (> {self.total()} 0))"])

    def declarations(self) -> str:
        costs = [f"c{r}_{k}" for r in self.reports for k in range(len(self.classes))]
        shares = [f"u{r}" for r in self.reports]
        floors = [f"v{index}" for index in range(len(self.shape.profiles()))]
        return "\n".join(
            [f"(declare-const {name} Real)" for name in costs + shares + floors]
            + [f"(assert (>= {name} 0))" for name in costs]
            + [f"(assert (>= {name} 1))" for name in shares]
        )

    def cost(self, report: int, bundle: Bundle) -> str:
        return _sum((copies, f"c{report}_{k}") for k, copies in enumerate(bundle))

    def fits(self, report: int, bundle: Bundle) -> str:
        return f"(<= {self.cost(report, bundle)} u{report})"

    def forbids(self, report: int, bundle: Bundle, ratio: Fraction) -> str:
        scaled = tuple(copies * ratio.denominator for copies in bundle)
        return f"(>= {self.cost(report, scaled)} (* {ratio.numerator} u{report}))"

    def total(self) -> str:
        return _sum((1, f"v{index}") for index in range(len(self.shape.profiles())))

    def sums(self) -> Iterator[tuple[Profile, Allocation, str]]:
        """For each allocation: that it adds at least its profile's v to the weighted sum."""
        for index, profile in enumerate(self.shape.profiles()):
            rates: dict[tuple[int, int], Fraction] = defaultdict(Fraction)  # by truth and holder
            for lie, weight in self.shape.lies:
                for (where, holder), sign in (((lie.profile, lie.report), 1), (lie.compared(), -1)):
                    if where == profile:
                        rates[lie.report, holder] += sign * weight / profile.count(holder)
            scale = math.lcm(*(rate.denominator for rate in rates.values()))
            whole = [(truth, holder, int(rate * scale)) for (truth, holder), rate in rates.items()]
            for allocation in self.allocations(profile, self.classes):
                terms: dict[str, int] = defaultdict(int)
                for (truth, holder, rate), (report, bundle) in product(
                    whole, zip(profile, allocation)
                ):
                    for k, copies in enumerate(bundle if report == holder else ()):
                        terms[f"c{truth}_{k}"] += rate * copies
                added = _sum((rate, name) for name, rate in terms.items())
                yield profile, allocation, f"(>= {added} (* {scale} v{index}))"

    def allocations(
        self, profile: Profile, left: Bundle, most: Bundle | None = None
    ) -> Iterator[Allocation]:
        """Up to the order of agents with the same report."""
        choices = product(*(range(size + 1) for size in left)) if len(profile) > 1 else [left]
        for bundle in choices:
            if most is not None and bundle > most:
                break
            if len(profile) == 1:
                yield (bundle,)
                continue
            limit = bundle if profile[0] == profile[1] else None
            for rest in self.allocations(profile[1:], tuple(map(sub, left, bundle)), limit):
                yield (bundle, *rest)


def _flag(kind: str, report: int, bundle: Bundle) -> str:
    return f"{kind}{report}_{'_'.join(map(str, bundle))}"


def _sum(terms: Iterable[tuple[int, str]]) -> str:
    parts = (f"(* {k} {name})" if k > 0 else f"(* (- {-k}) {name})" for k, name in terms if k)
    return f"(+ 0 0 {' '.join(parts)})"
