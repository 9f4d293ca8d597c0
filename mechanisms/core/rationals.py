"""The one place where numbers of any type or spelling become python-flint rationals."""

import math
import numbers
import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from flint import fmpq, fmpz

from .errors import InputError, quoted

MAX_DIGITS = 10_000
MAX_EXPONENT = 10_000
_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?)0*([0-9]+))?")
_QUOTIENT = re.compile(r"([+-]?)([0-9]+)\s*/\s*([0-9]+)")


def rational(value: object) -> fmpq:
    """The exact value. A float means the decimal it prints as, so 0.1 is 1/10.

    >>> [str(rational(x)) for x in (3, "3/2", 0.1, "1e-3", Fraction(2, 6))]
    ['3', '3/2', '1/10', '1/1000', '1/3']
    """
    if isinstance(value, fmpq):
        return value
    if type(value) is Fraction:
        return fmpq(int(value.numerator), int(value.denominator))
    if isinstance(value, str):
        return _parse(value)
    if isinstance(value, int | fmpz) and not isinstance(value, bool):
        return fmpq(value)
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return fmpq(int(value.numerator), int(value.denominator))
    if isinstance(value, Decimal | numbers.Real) and not isinstance(value, bool):
        return _parse(str(value))
    raise InputError(f"{quoted(value)} is not a number")


def as_fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def is_rounded_float(value: Fraction) -> bool:
    """Whether it has all the digits of a float such as 1/3, read in binary or as a decimal.

    >>> [is_rounded_float(x) for x in (Fraction(1 / 3), Fraction(str(1 / 3)), Fraction("1.97"))]
    [True, True, False]
    """
    if value.denominator == 1 or not 1e-300 < abs(value) < 1e15:
        return False
    near = float(value)
    digits = len(Decimal(repr(near)).as_tuple().digits)
    in_binary = Fraction(near) == value and value.numerator.bit_length() > 44
    return in_binary or (Fraction(repr(near)) == value and digits >= 15)


def advice_on_floats(parts: Iterable[object]) -> str:
    """The end of a message about parts that miss their sum, if they are or once were floats."""

    def is_rounded(part: object) -> bool:
        if not isinstance(part, numbers.Rational):
            return isinstance(part, numbers.Real)
        return is_rounded_float(Fraction(int(part.numerator), int(part.denominator)))

    advice = "; floats are rounded, so pass Fractions of integers, such as Fraction(1, 3)"
    return advice if any(map(is_rounded, parts)) else ""


def common_unit(values: Iterable[Fraction]) -> Fraction:
    """The greatest rational of which each value is a whole multiple; 0 if all are 0."""
    listed = list(values)
    top = math.gcd(*(value.numerator for value in listed))
    return Fraction(top, math.lcm(*(value.denominator for value in listed)))


def _parse(spelled: str) -> fmpq:
    if spelled.isascii() and spelled.isdigit() and len(spelled) < 20:
        return fmpq(int(spelled))
    text = spelled.strip().replace("−", "-")
    if len(text) > 2 * MAX_DIGITS + 20:
        raise InputError(f"a number has more than the limit of {MAX_DIGITS:,} digits")
    if match := _QUOTIENT.fullmatch(text):
        sign, top, bottom = match.groups()
        if not bottom.strip("0"):
            raise InputError(f"{quoted(spelled)} divides by zero")
        value = fmpq(_integer(top), _integer(bottom))
    elif match := _DECIMAL.fullmatch(text):
        sign, whole, decimals, exponent_sign, exponent = match.groups("")
        if len(exponent) > 9 or int(exponent or 0) > MAX_EXPONENT:
            raise InputError(
                f"{quoted(spelled)} has an exponent past the limit of ±{MAX_EXPONENT:,}"
            )
        shift = int(exponent_sign + exponent or 0) - len(decimals)
        value = _integer(whole + decimals) * fmpq(10) ** shift
    else:
        raise InputError(f"{quoted(spelled)} is not a number such as 3, 1.5 or 3/2")
    return -value if sign == "-" else value


def _integer(digits: str) -> fmpz:
    if len(digits) > MAX_DIGITS:
        raise InputError(f"a number has more than the limit of {MAX_DIGITS:,} digits")
    return fmpz(digits)
