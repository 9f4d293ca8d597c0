"""Everything that a function can reach and that outlives its call, and whether that changes."""

import array
import builtins
import gc
import inspect
import operator
import sys
import weakref
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import cache, partial
from types import CodeType, FunctionType, ModuleType
from typing import Any, NamedTuple

import numpy

from mechanisms import Lottery
from verify.runtime.blame import at, defining_line, is_library
from verify.symbolic.symbols import DISGUISES, Symbol

from .bytecode import instructions, line_of
from .outside import DISGUISED, effect_of_holding, is_exempt

Cache: Any = type(cache(abs))
ATOMS = (int, bool, float, str, bytes, range, Fraction, type(None))
_ABSENT = object()


class _Part(NamedTuple):
    look: Callable[[], list[Any]]
    seen: list[Any]
    place: str


class Belongings:
    """Follows the user's own code by the names in it, and any data in full."""

    def __init__(self, roots: list[tuple[object, str]], packages: Collection[str] = ()) -> None:
        """Each root comes with the place to blame for it."""
        self.packages = packages  # the user's own, even if they are installed like libraries
        self.functions: list[FunctionType] = []
        self.caches: list[Any] = []
        self.doubt = ""
        self._things: dict[int, object] = {}
        self._parts: list[_Part] = []
        self._buffers: list[tuple[Any, bytes, str]] = []
        self.names: dict[str, str] = {}  # each name that the code uses, and where
        self._modules: dict[ModuleType, set[str]] = {}  # with the names already looked up
        self._pending = list(roots)
        while self._pending:
            while self._pending:
                self._visit(*self._pending.pop())
            self._look_into_modules()

    def __contains__(self, thing: object) -> bool:
        return id(thing) in self._things

    def __iter__(self) -> Iterator[object]:
        return iter(self._things.values())

    def is_users(self, code: CodeType, namespace: dict[str, Any]) -> bool:
        made_by_dataclass = code.co_qualname.startswith("__create_fn__")
        return not made_by_dataclass and self._owns(namespace, code.co_filename)

    def change(self) -> str | None:
        """The place that leads to something which is no longer as it was."""
        for look, seen, place in self._parts:
            now = look()
            if len(now) != len(seen) or not all(map(operator.is_, now, seen)):
                return place
        return next((place for data, seen, place in self._buffers if _bytes(data) != seen), None)

    def _owns(self, namespace: dict[str, Any], file: str | None) -> bool:
        package = str(namespace.get("__name__")).partition(".")[0]
        return package in self.packages or (file is not None and not is_library(file))

    def _watch(self, look: Callable[[], list[Any]], place: str) -> None:
        self._parts.append(_Part(look, look(), place))
        self._follow(self._parts[-1].seen, place)

    def _follow(self, things: Any, place: str) -> None:
        self._pending += [(thing, place) for thing in things if type(thing) not in ATOMS]

    def _visit(self, thing: Any, place: str) -> None:
        if type(thing) in ATOMS or thing is _ABSENT or thing in self or is_exempt(thing):
            return
        self._things[id(thing)] = thing
        if effect := effect_of_holding(thing):
            self.doubt = self.doubt or effect + place
        elif isinstance(thing, FunctionType):
            self._visit_function(thing, place)
        elif isinstance(thing, ModuleType):
            self._modules[thing] = set()
        elif isinstance(thing, type):
            namespace = getattr(sys.modules.get(thing.__module__), "__dict__", None)
            if namespace is None or self._owns(namespace, _file(namespace)):
                self._watch(partial(_class_contents, thing), place)
        elif isinstance(thing, Cache):
            inner = inspect.unwrap(thing)
            if isinstance(inner, FunctionType) and self.is_users(inner.__code__, inner.__globals__):
                self.caches.append(thing)
            elif not (inspect.isfunction(inner) or inspect.isbuiltin(inner)):
                self.doubt = self.doubt or f"caches something that is no plain function{place}"
            self._follow([thing.__wrapped__], place)
        elif isinstance(thing, Lottery) and is_library(_file_of_class(thing)):
            self._follow(vars(thing).values(), place)  # it may still note its own outcomes
        elif isinstance(thing, numpy.ndarray | bytearray | array.array):
            self._buffers.append((thing, _bytes(thing), place))
            if isinstance(thing, numpy.ndarray) and thing.dtype == object:
                self._follow(thing.flat, place)
        elif type(thing) in (tuple, frozenset):
            self._follow(thing, place)
        elif inspect.isbuiltin(thing):
            self._follow([] if inspect.ismodule(thing.__self__) else [thing.__self__], place)
        elif not type(thing).__name__.startswith(("cython", "_abc", "ufunc")):
            self._watch(partial(_contents, thing), place)

    def _visit_function(self, function: FunctionType, place: str) -> None:
        code, namespace = function.__code__, function.__globals__
        cells = dict(zip(code.co_freevars, function.__closure__ or ()))
        if not self.is_users(code, namespace):  # a library's wrapper may hold the user's function
            held = [*gc.get_referents(*cells.values()), *vars(function).values()]
            if not code.co_qualname.startswith("__create_fn__"):
                self._follow((x for x in held if type(x) is not weakref.WeakKeyDictionary), place)
            return
        self.functions.append(function)
        steps, globals_used = list(instructions(code)), set()
        for index, step in enumerate(steps):
            here = at(code.co_filename, line_of(step))
            if step.opname == "MATCH_CLASS" and set(steps[index - 1].argval) & {*Symbol.__slots__}:
                self.doubt = self.doubt or f"can tell symbolic costs from plain ones{here}"
            if not isinstance(name := step.argval, str):
                continue
            self.names.setdefault(name, here)
            if name in ("cache_info", "__globals__"):
                self.doubt = self.doubt or f"looks at more than values through {name}{here}"
            elif step.opname == "IMPORT_NAME":
                level, wanted = (earlier.argval for earlier in steps[index - 2 : index])
                with suppress(Exception):
                    self._follow([__import__(name, namespace, None, wanted, level)], here)
            elif step.opname.endswith(("_GLOBAL", "LOAD_NAME")) and name not in globals_used:
                globals_used.add(name)
                self._watch(partial(_entry, namespace, name), here)
                if name not in (*namespace, *DISGUISED) and code.co_name != "__hash__":
                    self._follow([getattr(builtins, name, None)], here)
            elif step.opname.endswith("_DEREF") and name in cells:
                self._watch(partial(gc.get_referents, cells.pop(name)), here)
        own = [function.__defaults__, function.__kwdefaults__, vars(function)]
        self._follow(own, defining_line(function))

    def _look_into_modules(self) -> None:
        for module, done in self._modules.items():
            namespace = vars(module)
            for name in [name for name in self.names if name not in done]:
                done.add(name)
                if name.startswith("__") or (module is sys and name.startswith("std")):
                    continue
                if name in namespace or self._owns(namespace, _file(namespace)):
                    self._watch(partial(_entry, namespace, name), self.names[name])


def package_of(function: Any) -> str:
    """The top-level package that defines it, unless that is ours or Python's."""
    module = getattr(getattr(function, "func", function), "__module__", None)
    package = str(module).partition(".")[0]
    return "" if package in ("verify", "mechanisms", *sys.stdlib_module_names) else package


def _file(namespace: dict[str, Any]) -> str | None:
    built_in = namespace.get("__name__") in sys.stdlib_module_names
    return namespace.get("__file__") or (None if built_in else "<stdin>")


def _file_of_class(thing: object) -> str:
    return getattr(sys.modules.get(type(thing).__module__), "__file__", None) or ""


def _entry(namespace: dict[str, Any], name: str) -> list[Any]:
    value = namespace.get(name, _ABSENT)
    return [_ABSENT if value is DISGUISES.get(name, _ABSENT) else value]  # ours, during a call


def _contents(thing: object) -> list[Any]:
    with suppress(AttributeError):
        object.__getattribute__(thing, "__dict__")  # Python builds it only when asked
    return [*gc.get_referents(thing), *(dict.keys(thing) if isinstance(thing, dict) else ())]


def _class_contents(kind: type) -> list[Any]:
    """Without the notes that Python keeps there, such as annotations."""
    entries = vars(kind).items()
    kept = (x for name, x in entries if not name.endswith("_") or callable(x) or name[0] != "_")
    return [*kind.__bases__, *kept]


def _bytes(data: Any) -> bytes:
    return data.tobytes() if isinstance(data, numpy.ndarray) else bytes(data)
