"""The number that stands for any cost: a quotient of polynomials in the agents' costs."""

import math
import numbers
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from types import FrameType
from typing import Any, NoReturn, Protocol

from flint import fmpq, fmpz, fmpz_mpoly

from mechanisms.core.costs import SymbolicCost

from .extremes import Extreme

Quotient = tuple[Any, Any]  # polynomials or integers; the second is positive on the current path
_MAX_POWER = 16
_ROUNDED = "a cost is rounded"
_TEXT = "a cost is turned into text that may go elsewhere than to print or logging"
_EXACT = (fmpq, int, fmpz, numbers.Rational)


class Path(Protocol):
    def is_positive(self, polynomial: fmpz_mpoly) -> bool: ...

    def is_expected_positive(self, polynomial: fmpz_mpoly) -> bool: ...

    def give_up(self, reason: str) -> NoReturn: ...

    @property
    def is_only_shown(self) -> Callable[[FrameType], bool]:
        """Whether what that frame makes of a cost goes nowhere but into output."""


def _unfollowable(reason: str) -> Callable[..., NoReturn]:
    def refuse(self: "Symbol", *_: object) -> NoReturn:
        self.path.give_up(reason)

    return refuse


def _shown(method: str, reason: str) -> Callable[..., Any]:
    def stand_in(self: "Symbol", *arguments: object) -> Any:
        if not self.path.is_only_shown(sys._getframe(1)):
            self.path.give_up(reason)
        result = getattr(Fraction(1), method)(*arguments)  # it fails where a Fraction would
        return "?" if isinstance(result, str) else result

    return stand_in


def _arithmetic(
    combine: Callable[["Symbol", Quotient, Quotient], Quotient],
) -> tuple[Callable[..., Any], Callable[..., Any]]:
    def apply(self: "Symbol", other: object, swap: bool = False) -> Any:
        theirs = quotient(other)
        if theirs is None:
            if isinstance(other, numbers.Complex):
                self.path.give_up("arithmetic with a float rounds the cost")
            return NotImplemented
        ours = self.top, self.bottom
        return symbol(
            self.path, *(combine(self, theirs, ours) if swap else combine(self, ours, theirs))
        )

    return apply, lambda self, other: apply(self, other, True)


def _comparison(decide: Callable[[Path, Any], bool], on_floats: str) -> Callable[..., Any]:
    def compare(self: "Symbol", other: object) -> Any:
        if type(other) is Symbol and self.bottom == other.bottom:
            return decide(self.path, self.top - other.top)
        theirs = quotient(other)
        if theirs is None and isinstance(other, float):
            if not math.isfinite(other):
                return getattr(0.0, on_floats)(other)
            theirs = other.as_integer_ratio()  # as Fraction does, so this is exact
        if theirs is None:
            if isinstance(other, numbers.Number):
                self.path.give_up(f"a cost is compared with a {type(other).__name__}")
            return NotImplemented
        return decide(self.path, add((self.top, self.bottom), (-theirs[0], theirs[1]))[0])

    return compare


def quotient(value: object) -> Quotient | None:
    if type(value) is Symbol:
        return value.top, value.bottom
    if type(value) is int:
        return value, 1
    if isinstance(value, _EXACT):
        return int(value.numerator), int(value.denominator)
    return None


def add(left: Quotient, right: Quotient) -> Quotient:
    (a, b), (c, d) = left, right
    if b == d:
        return a + c, b
    if type(b) is int and type(d) is int:
        common = math.lcm(b, d)
        return a * (common // b) + c * (common // d), common
    if type(b) is not int and b % d == 0:
        return a + c * (b / d), b
    if type(d) is not int and d % b == 0:
        return a * (d / b) + c, d
    return a * d + c * b, b * d


def _divide(self: "Symbol", left: Quotient, right: Quotient) -> Quotient:
    top, bottom = left[0] * right[1], left[1] * right[0]
    divisor = right[0] + self.top * 0  # as a polynomial
    if not self.path.is_positive(divisor):
        if not self.path.is_positive(-divisor):
            raise ZeroDivisionError("division by zero")
        top, bottom = -top, -bottom
    return top + self.top * 0, bottom


def _is_zero(path: Path, difference: fmpz_mpoly) -> bool:
    # Two forks, not one, so that a path of linear comparisons stays convex.
    return not path.is_positive(difference) and not path.is_positive(-difference)


class Symbol(SymbolicCost, Fraction):
    """A Fraction to `isinstance`, but every inherited way to read its value gives up the path."""

    __slots__ = ("bottom", "path", "top")
    path: Path
    top: fmpz_mpoly
    bottom: Any

    def __new__(cls, *parts: Any, **named: Any) -> Any:
        """For code that makes a number of the costs' own type."""
        return Fraction(*parts, **named)

    __add__, __radd__ = _arithmetic(lambda _, a, b: add(a, b))
    __sub__, __rsub__ = _arithmetic(lambda _, a, b: add(a, (-b[0], b[1])))
    __mul__, __rmul__ = _arithmetic(lambda _, a, b: (a[0] * b[0], a[1] * b[1]))
    __truediv__, __rtruediv__ = _arithmetic(_divide)
    __gt__ = _comparison(lambda path, gap: path.is_positive(gap), "__gt__")
    __lt__ = _comparison(lambda path, gap: path.is_positive(-gap), "__lt__")
    __ge__ = _comparison(lambda path, gap: not path.is_positive(-gap), "__ge__")
    __le__ = _comparison(lambda path, gap: not path.is_positive(gap), "__le__")
    __eq__ = _comparison(_is_zero, "__eq__")

    def __bool__(self) -> bool:
        return not _is_zero(self.path, self.top)

    def __neg__(self) -> "Symbol":
        return symbol(self.path, -self.top, self.bottom)

    def __abs__(self) -> "Symbol":
        return -self if self < 0 else self

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return Fraction

    def __pow__(self, power: Any, _modulo: None = None) -> Any:
        if not isinstance(power, numbers.Rational) or power.denominator != 1:
            self.path.give_up("a cost is raised to a power that is not an integer")
        if abs(power := int(power.numerator)) > _MAX_POWER:
            self.path.give_up(f"a cost is raised to a power above {_MAX_POWER}")
        raised = symbol(self.path, self.top ** abs(power), self.bottom ** abs(power))
        return raised if power >= 0 else 1 / raised

    def _itself(self, *_: object) -> "Symbol":
        return self

    __pos__ = __copy__ = __deepcopy__ = _itself  # type: ignore[assignment]

    __hash__ = _unfollowable("a cost is hashed, as by a set, a dictionary key or a cache")
    __trunc__ = __floor__ = __ceil__ = _unfollowable(_ROUNDED)
    __float__ = _shown("__float__", "a cost is turned into a float")
    __int__, __round__ = (_shown(method, _ROUNDED) for method in ("__int__", "__round__"))
    __repr__, __str__, __format__ = (_shown(f"__{x}__", _TEXT) for x in ("repr", "str", "format"))
    _numerator = _denominator = property(_unfollowable("a cost's numerator or denominator is read"))


Symbol.__name__ = "Fraction"  # as the messages of exceptions give it


def symbol(path: Path, top: fmpz_mpoly, bottom: Any = 1) -> Symbol:
    made = object.__new__(Symbol)
    if type(bottom) is not int:
        if bottom.is_constant():
            bottom = int(bottom.leading_coefficient())
        elif top % bottom == 0:
            top, bottom = top / bottom, 1
    made.path, made.top, made.bottom = path, top, bottom
    return made


@contextmanager
def fractions_of_symbols() -> Iterator[None]:
    """Lets `Fraction(cost)` and `Fraction(cost, total)` work, which would read their digits."""
    stored, plain = vars(Fraction)["__new__"], Fraction.__new__

    def construct(cls: Any, numerator: Any = 0, denominator: Any = None, **named: Any) -> Any:
        if type(numerator) is Symbol or type(denominator) is Symbol:
            if denominator is None:
                return numerator
            if isinstance(numerator, numbers.Rational) and isinstance(
                denominator, numbers.Rational
            ):
                return numerator / denominator
        return plain(cls, numerator, denominator, **named)

    Fraction.__new__ = staticmethod(construct)  # type: ignore[method-assign]
    try:
        yield
    finally:
        Fraction.__new__ = stored  # type: ignore[method-assign]


class _Type(type):
    def __call__(cls, *given: Any, **named: Any) -> Any:
        kind = type(*given, **named)
        return Fraction if kind is Symbol else kind

    def __instancecheck__(cls, thing: object) -> bool:
        return isinstance(thing, type)


def _asking(ask: Callable[..., Any]) -> Callable[..., Any]:
    def asked(thing: object, name: str, *default: object) -> Any:
        hidden = type(thing) is Symbol and not hasattr(Fraction, name)
        return ask(Fraction() if hidden else thing, name, *default)

    return asked


DISGUISES = {
    "type": _Type("type", (), {}),
    "hasattr": _asking(hasattr),
    "getattr": _asking(getattr),
    "min": Extreme(min, 1),
    "max": Extreme(max, -1),
}


@contextmanager
def disguised(namespaces: Sequence[dict[str, Any]]) -> Iterator[None]:
    """In code with those globals, Python's questions about a symbol get a Fraction's answers."""
    added = [(space, name) for space in namespaces for name in DISGUISES if name not in space]
    for space, name in added:
        space[name] = DISGUISES[name]
    try:
        yield
    finally:
        for space, name in added:
            del space[name]
