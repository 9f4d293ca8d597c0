"""A bundle against the MMS on a whole cone, by a search over partitions that needs no solver."""

from collections.abc import Sequence
from fractions import Fraction
from operator import sub

from .cones import MAX_RAYS, Cone

_MAX_CUTS = 60


def stays_within(cone: Cone, bundle: Sequence[int], ratio: Fraction, agents: int) -> bool:
    """True only if the bundle never costs more than ratio × MMS on the cone. False settles nothing.

    It costs more exactly where, in some partition, every part is light: ratio × its cost is below
    the bundle's. So chores are placed one by one, and the cone is cut to where the parts are light.
    """
    if not cone.rays:
        return True
    top, bottom = ratio.as_integer_ratio()
    chores, cuts = len(cone.rays[0]), 0

    def margins(region: Cone) -> tuple[list[int], list[Sequence[int]]]:
        """On each ray, the bundle's cost and ratio × each chore's, both times `bottom`."""
        held = [bottom * sum([ray[chore] for chore in bundle]) for ray in region.rays]
        return held, [[top * cost for cost in column] for column in zip(*region.rays)]

    def impossible(region: Cone, parts: list[list[int]], left: Sequence[int]) -> bool:
        nonlocal cuts
        if not left or cuts > _MAX_CUTS or len(region.rays) > MAX_RAYS:
            return False
        held, costs = margins(region)
        slacks = []
        for part in parts:
            slack = held
            for chore in part:
                slack = list(map(sub, slack, costs[chore]))
            slacks.append(slack)
        options = []
        for chore in left:
            tried = ((j, list(map(sub, slack, costs[chore]))) for j, slack in enumerate(slacks))
            places = [(j, values) for j, values in tried if max(values) > 0]
            if not places:
                return True
            options.append((chore, places))
        chore, places = min(options, key=lambda option: len(option[1]))
        rest = [other for other in left if other != chore]
        for j, values in places:
            cuts += 1
            placed = [*parts[:j], [*parts[j], chore], *parts[j + 1 :]]
            if not parts[j] and len(parts) < agents:  # one empty part stands for all of them
                placed.append([])
            lighter = region.cut(values, True) if min(values) < 0 else region
            if not impossible(lighter, placed, rest):
                return False
        return True

    # The average part is light too.
    values = cone.values(tuple(agents * bottom * (e in bundle) - top for e in range(chores)))
    if max(values) <= 0:
        return True
    region = cone.cut(values, True)
    dearest_first = sorted(range(chores), key=region.point(chores).__getitem__, reverse=True)
    return impossible(region, [[]], dearest_first)
