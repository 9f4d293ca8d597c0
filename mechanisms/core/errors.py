"""The error for input that cannot be used."""

from numbers import Integral


class InputError(ValueError):
    """Bad input or usage. The message names the cause and the place."""


def quoted(value: object) -> str:
    """A value as it may appear in a message: short, and with no control characters."""
    try:
        text = repr(value)
    except ValueError:  # Python refuses to print very long integers
        return "a very long number"
    return text if len(text) <= 60 else f"{text[:56]}…{text[-3:]}"


def whole(value: object, name: str, low: int, high: int) -> int:
    """An argument of any integer type, within its range."""
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        raise InputError(f"{name} must be from {low} to {high:,}, not {quoted(value)}")
    return int(value)
