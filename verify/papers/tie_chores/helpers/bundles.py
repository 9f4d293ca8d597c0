"""Z3 claims about every bundle of a given shape, for all real costs, against the true MMS."""

from fractions import Fraction
from itertools import combinations

import z3

from mechanisms.core.ranking import blocks_of
from verify.claims import Implication, instead, real
from verify.smt import Formula, descending, every, splits_within, total


def bundle_within(n: int, m: int, k: int, ratio: Fraction) -> Implication:
    """With k = 0, any bundle with at most one chore from each block; else any safe bundle."""
    costs, held, mms = z3.RealVector("c", m), z3.BoolVector("held", m), z3.Real("mms")
    one_per_block = every(
        [z3.Not(nominated) for nominated in held[:k]]
        + [_at_most_one([held[e] for e in block]) for block in blocks_of(range(k, m), n - k)]
    )
    cost = total([z3.If(holds, c, real(0)) for holds, c in zip(held, costs)])
    return Implication(
        f"n={n}, k={k}, m={m}",
        given={
            "costs are ranked": descending(costs),
            "mms is at least the MMS": splits_within(costs, n, mms),
            "the bundle is safe": z3.Or(one_per_block, _at_most_one(held)),
        },
        then=cost <= real(ratio) * mms,
        control=instead("with ratio 7/5", cost <= real("7/5") * mms),
    )


def _at_most_one(flags: list[Formula]) -> Formula:
    return every([z3.Not(z3.And(a, b)) for a, b in combinations(flags, 2)])
