"""Linear equations whose coefficients are a + bε, solved for every ε at once with python-flint."""

from collections.abc import Sequence
from functools import reduce
from itertools import count

from flint import fmpq, fmpq_mat, fmpq_poly

Rows = Sequence[Sequence[fmpq]]
_FAR = 1_000_003  # a value of ε at which nothing special should happen


def sign(polynomial: fmpq_poly) -> int:
    """For every small enough ε > 0.

    >>> sign(fmpq_poly([0, -1, 1000]))
    -1
    """
    return next((1 if x > 0 else -1 for x in polynomial.coeffs() if x), 0)


def direction(bases: Rows, slopes: Rows, size: int) -> list[fmpq_poly] | None:
    """The x with (bases + ε·slopes)·x = 0 and a positive sum, if it is unique up to a factor.

    By Cramer's rule x is a vector of determinants, which are polynomials. They are interpolated
    until one more point changes nothing. That could be chance, so the caller must check x.

    >>> print(direction([[fmpq(0), fmpq(-1)]], [[fmpq(1), fmpq(0)]], 2))
    [1, x]
    """
    kept = list(range(len(bases)))
    if len(kept) >= size:
        kept = _independent(
            fmpq_mat(list(map(list, bases))) + _FAR * fmpq_mat(list(map(list, slopes)))
        )
    if len(kept) != size - 1:
        return None
    base = fmpq_mat([[1] * size, *(list(bases[row]) for row in kept)])
    slope = fmpq_mat([[0] * size, *(list(slopes[row]) for row in kept)])
    varies, unit = any(slope.entries()), fmpq_mat(size, 1, [1] + [0] * (size - 1))
    found, vanishing = [fmpq_poly()] * size, fmpq_poly([1])  # the second is 0 at earlier points
    for point in count(_FAR):
        square = base + point * slope
        try:
            values = square.solve(unit) * (square.det() if varies else 1)
        except ZeroDivisionError:
            return None
        misses = [
            (value - x(point)) / vanishing(point) for value, x in zip(values.entries(), found)
        ]
        found = [x + miss * vanishing for x, miss in zip(found, misses)]
        vanishing *= fmpq_poly([-point, 1])
        if not varies or not any(misses):
            break
    common = reduce(fmpq_poly.gcd, found)
    turn = sign(sum(found, fmpq_poly())) * sign(common)
    return [turn * (x // common) for x in found]


def _independent(matrix: fmpq_mat) -> list[int]:
    reduced, rank = matrix.transpose().rref()
    return [next(k for k, x in enumerate(row) if x) for row in reduced.tolist()[:rank]]
