"""What a piece of code names, writes to and compares by identity. It needs no source file."""

import builtins
import dis
import gc
import inspect
from collections import ChainMap
from collections.abc import Iterator, Mapping
from functools import lru_cache
from types import CodeType, FunctionType
from typing import Any, NamedTuple

_VARIABLE = ("LOAD_GLOBAL", "LOAD_NAME", "LOAD_FAST", "LOAD_DEREF")
_ATTRIBUTE = ("LOAD_ATTR", "LOAD_METHOD")
_STORES = ("STORE_SUBSCR", "DELETE_SUBSCR", "STORE_SLICE", "STORE_ATTR", "DELETE_ATTR")
_CHANGES = {"add", "append", "appendleft", "extend", "insert", "setdefault", "update"}
UNKNOWN = object()


class Operand(NamedTuple):
    """A variable and attributes of it, such as `self.cache`."""

    variable: str
    attributes: tuple[str, ...]

    def value(self, code: CodeType, local: Mapping[str, Any], namespace: dict[str, Any]) -> object:
        """Found without running any of the user's code."""
        own = self.variable in (*code.co_varnames, *code.co_cellvars, *code.co_freevars)
        scope = local if own else ChainMap(namespace, vars(builtins))
        value = scope.get(self.variable, UNKNOWN)
        for name in self.attributes:
            value = inspect.getattr_static(value, name, UNKNOWN)
            if inspect.isdatadescriptor(value):
                return UNKNOWN
        return value


class Write(NamedTuple):
    target: Operand
    line: int
    by_method: bool


class Reading(NamedTuple):
    writes: list[Write]
    rebinds: list[tuple[str, int]]  # variables declared global or nonlocal, and the line
    identities: dict[int, list[Operand]]  # by offset: each `is` between two values, and its sides


def instructions(code: CodeType) -> Iterator[dis.Instruction]:
    """Its own, and those of the functions and comprehensions within it."""
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from instructions(constant)


def closure_of(function: FunctionType) -> dict[str, Any]:
    cells = zip(function.__code__.co_freevars, function.__closure__ or ())
    return {name: value for name, cell in cells for value in gc.get_referents(cell)}


def line_of(step: dis.Instruction) -> int:
    return (step.positions and step.positions.lineno) or 0


def read(code: CodeType) -> Reading:
    return _read(code, code.co_linetable)  # code objects that differ only in layout may be equal


@lru_cache(maxsize=4096)
def _read(code: CodeType, _layout: bytes) -> Reading:
    steps = [step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG"]
    reading = Reading([], [], {})
    for index, step in enumerate(steps):
        by_method = step.opname in _ATTRIBUTE and step.argval in _CHANGES
        if by_method or step.opname in _STORES:
            target, rest = _leading(steps[:index], step)
            if target and not any(later.opname.startswith("CALL") for later in rest):
                reading.writes.append(Write(target, line_of(step), by_method))
        elif step.opname == "STORE_GLOBAL" or (
            step.opname == "STORE_DEREF" and step.argval in code.co_freevars
        ):
            reading.rebinds.append((step.argval, line_of(step)))
        elif step.opname == "IS_OP" and steps[index - 1].opname != "LOAD_CONST":
            sides = [_leading(steps[:index], step), _leading(steps[:index], steps[index - 1])]
            reading.identities[step.offset] = [side for side, rest in sides if side and not rest]
    return reading


def _leading(
    earlier: list[dis.Instruction], step: dis.Instruction
) -> tuple[Operand | None, list[dis.Instruction]]:
    """The operand that the step's expression begins with, and what is then done to that operand.

    In `self.cache[key] = x`, the loads of `self` and `cache` start in the same column as the store.
    """
    chain = [other for other in earlier if _start(other) == _start(step)]
    loads = [i for i, other in enumerate(chain) if other.opname.startswith(_VARIABLE)]
    if not loads or _start(step) is None:
        return None, []
    root, *rest = chain[loads[-1] :]
    attributes = []
    while rest and rest[0].opname in _ATTRIBUTE:
        attributes.append(rest.pop(0).argval)
    name = root.argval if isinstance(root.argval, str) else root.argval[0]
    return Operand(name, tuple(attributes)), rest


def _start(step: dis.Instruction) -> tuple[int, int] | None:
    place = step.positions
    return None if not place or place.col_offset is None else (line_of(step), place.col_offset)
