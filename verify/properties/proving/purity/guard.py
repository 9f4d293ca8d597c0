"""Watching a user's function run. Every path is watched, so a rare effect is seen too."""

import gc
import inspect
import io
import os
import random
import sys
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout
from fractions import Fraction
from types import CodeType, FrameType, FunctionType
from typing import Any

from verify.properties.calling.outputs import lottery_of
from verify.properties.calling.predicates import Predicate
from verify.runtime.blame import at, blamed_line, defining_line
from verify.symbolic.symbols import disguised

from .belongings import ATOMS, Belongings, package_of
from .bytecode import UNKNOWN, closure_of, read
from .outside import effect_of_call
from .printing import is_only_shown

_STATE = "keeps state between calls"
_TELLS = "can tell symbolic costs from plain ones"
_SEED, _OS = random.Random.seed.__code__, vars(os)
_BOOKKEEPING = ("importlib", "_frozen_importlib", "logging", "warnings")  # no result comes of it
_CALLERS = (lottery_of.__code__, Predicate.__call__.__code__)
_CAPTURING = (redirect_stdout, redirect_stderr, io.StringIO)
_HANDLING = ("addHandler", "addFilter", "handlers", "setStream", "setLogRecordFactory")


class Guard:
    """`doubt` is the first sign that the function depends on more than the values of the costs."""

    def __init__(self, *watched: Callable[..., Any]) -> None:
        roots: list[tuple[object, str]] = [
            (function, defining_line(function)) for function in watched
        ]
        self._kept = Belongings(roots, set(map(package_of, watched)))
        self.doubt = ""
        self._suspect(self._kept.doubt)
        functions = self._kept.functions
        self._lasting = {function.__code__ for function in functions}
        self._namespaces = list({id(f.__globals__): f.__globals__ for f in functions}.values())
        self._catches = any(map(_has_handler, self._lasting))
        self._caught: dict[bool, set[tuple[str, int, type]]] = {True: set(), False: set()}
        self._is_users: dict[tuple[str, str], bool] = {}
        self._cached = {inspect.unwrap(cache).__code__ for cache in self._kept.caches}
        self._remembered: list[Belongings] = []  # what the caches hold
        self._misses: list[int] | None = None
        for function in functions:
            self._check_unrun(function)
        for code in self._cached:
            if code.co_flags & inspect.CO_GENERATOR:
                self._suspect(f"caches a generator{at(code.co_filename, code.co_firstlineno)}")

    @contextmanager
    def on_symbols(self) -> Iterator[None]:
        with ExitStack() as stack:
            stack.enter_context(disguised(self._namespaces))
            if self._catches and not self.doubt:
                stack.enter_context(self._traced(symbolic=True))
            yield
        self.require_no_change()

    @contextmanager
    def on_replay(self) -> Iterator[None]:
        """Around a second run of the same path. Our own mechanisms need no watching."""
        if self.doubt or not self._lasting:
            yield
            return
        if self._misses != self._cache_misses():  # so that every entry is made under our eyes
            self._remembered.clear()
            for cache in self._kept.caches:
                cache.cache_clear()
        collecting, profiler = gc.isenabled(), sys.getprofile()
        gc.disable()  # or someone else's finalizer would be blamed on the function
        try:
            with self._traced(symbolic=False):
                sys.setprofile(self._on_call)
                try:
                    yield
                finally:
                    _restore_profiler(profiler)
        finally:
            if collecting:
                gc.enable()
        self._misses = self._cache_misses()
        self.require_no_change()
        if self._catches:
            for file, line, kind in self._caught[True] ^ self._caught[False]:
                self._suspect(f"{_TELLS}: only one kind raises {kind.__name__}{at(file, line)}")

    def is_only_shown(self, frame: FrameType) -> bool:
        """A function that could read its own output gets no text at all."""
        kept = self._kept
        reads = any(thing in kept for thing in _CAPTURING) or kept.names.keys() & _HANDLING
        return not reads and is_only_shown(frame, self._in_users_code)

    def _suspect(self, doubt: str) -> None:
        self.doubt = self.doubt or (doubt and f"the function {doubt}")

    def _cache_misses(self) -> list[int]:
        return [cache.cache_info().misses for cache in self._kept.caches]

    def require_no_change(self) -> None:
        for kept in () if self.doubt else (self._kept, *self._remembered):
            if (place := kept.change()) is not None:
                self._suspect(_STATE + place)

    def _in_users_code(self, frame: FrameType) -> bool:
        code = frame.f_code  # slow to hash, and this runs at every call
        if (known := self._is_users.get(key := (code.co_filename, code.co_qualname))) is None:
            known = self._is_users[key] = self._kept.is_users(code, frame.f_globals)
        return known

    def _on_call(self, frame: FrameType, event: str, callee: Any) -> None:
        """Sees the calls that libraries make too, such as numpy's for a seed."""
        if event == "c_call":
            effect = effect_of_call(callee)
        elif event != "call":
            return
        elif frame.f_globals is _OS and frame.f_code.co_qualname.startswith("_Environ."):
            effect = "reads the environment"
        elif frame.f_code is _SEED and frame.f_locals["a"] is None:
            effect = "makes a random generator without a seed"
        else:
            return
        if effect and not self.doubt and self._is_for_the_user(frame):
            self._suspect(effect + blamed_line(frame))

    def _is_for_the_user(self, frame: FrameType | None) -> bool:
        while frame is not None and frame.f_code not in _CALLERS:
            if str(frame.f_globals.get("__name__")).startswith(_BOOKKEEPING):
                return False
            frame = frame.f_back
        return True

    @contextmanager
    def _traced(self, symbolic: bool) -> Iterator[None]:
        caught = self._caught[symbolic] = set()

        def step(frame: FrameType, event: str, value: Any) -> Any:
            if event == "exception":
                if not issubclass(value[0], StopIteration | GeneratorExit):
                    caught.add((frame.f_code.co_filename, frame.f_lineno, value[0]))
            elif event == "opcode":
                self._check_identity(frame)
            elif event == "return" and not symbolic:
                if read(frame.f_code).writes:  # through a local name, perhaps
                    self._check_writes(frame.f_code, frame.f_locals, frame.f_globals)
                if frame.f_code in self._cached:
                    self._remembered.append(Belongings([(value, _here(frame))]))
                    self._suspect(self._remembered[-1].doubt)
            return step

        def enter(frame: FrameType, *_: object) -> Any:
            if not self._in_users_code(frame):
                return None
            frame.f_trace, frame.f_trace_lines = step, False  # Python 3.13 needs it before opcodes
            if not symbolic:
                frame.f_trace_opcodes = bool(read(frame.f_code).identities)
                if frame.f_code in self._cached:
                    self._check_key(frame)
            return step

        tracer, here = sys.gettrace(), sys._getframe()
        here.f_trace_opcodes, here.f_trace_opcodes = True, False  # 3.12 sends none until once asked
        sys.settrace(enter)
        try:
            yield
        finally:
            sys.settrace(tracer)

    def _check_identity(self, frame: FrameType) -> None:
        """Whether equal costs are one object is up to the caller, so `is` must not meet two."""
        sides = read(frame.f_code).identities.get(frame.f_lasti)
        if sides is not None:
            values = [side.value(frame.f_code, frame.f_locals, frame.f_globals) for side in sides]
            if all(value is UNKNOWN or isinstance(value, Fraction) for value in values):
                self._suspect(f"may compare costs by identity{_here(frame)}")

    def _check_unrun(self, function: FunctionType) -> None:
        """A cache that was full before the proof began never changes, and its filler never runs."""
        code = function.__code__
        self._check_writes(code, closure_of(function), function.__globals__)
        if read(code).writes and code.co_argcount and code.co_name in self._kept.names:
            for thing in self._kept if code.co_name != "__init__" else ():
                if getattr(type(thing), code.co_name, None) is function:
                    self._check_writes(code, {code.co_varnames[0]: thing}, function.__globals__)

    def _check_writes(
        self, code: CodeType, local: Mapping[str, Any], namespace: dict[str, Any]
    ) -> None:
        """Whether or not a call gets as far as them."""
        reading = read(code)
        for name, line in reading.rebinds:
            if name not in code.co_freevars or code in self._lasting:
                self._suspect(f"{_STATE} in {name}{at(code.co_filename, line)}")
        for target, line, by_method in reading.writes:
            value = target.value(code, local, namespace)
            if value in self._kept and (
                not by_method or isinstance(value, list | dict | set | deque)
            ):
                self._suspect(f"{_STATE} in {target.variable}{at(code.co_filename, line)}")

    def _check_key(self, frame: FrameType) -> None:
        """A cache is harmless if its key is all that the cached function is given."""
        given = inspect.getargvalues(frame)
        values = [given.locals.get(name) for name in (*given.args, given.varargs or "")]
        values += given.locals.get(given.keywords or "", {}).values()
        if not all(map(self._is_its_own_key, values)):
            self._suspect(f"has a cache whose key may hide part of its argument{_here(frame)}")

    def _is_its_own_key(self, value: Any) -> bool:
        if type(value) in (tuple, frozenset):
            return all(map(self._is_its_own_key, value))
        return type(value) in ATOMS or value in self._kept


def _has_handler(code: CodeType) -> bool:
    inner = (constant for constant in code.co_consts if isinstance(constant, CodeType))
    return bool(code.co_exceptiontable) or any(map(_has_handler, inner))


def _here(frame: FrameType) -> str:
    return at(frame.f_code.co_filename, frame.f_lineno)


def _restore_profiler(profiler: Any) -> None:
    if hasattr(profiler, "enable"):  # cProfile's is not callable
        profiler.enable()
    else:
        sys.setprofile(profiler)
