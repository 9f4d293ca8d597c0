"""The standard library's ways to learn something that is not in the costs."""

import _random
import builtins
import contextvars
import inspect
import io
import operator
import os
import random
import sys
import types
from functools import cache

import numpy

from mechanisms.core.costs import SymbolicCost

_SYSTEM = "uses the operating system (its entropy, files, processes or environment)"
_MODULES = {
    **dict.fromkeys(("posix", "nt", "os", "_posixsubprocess", "_socket", "_ssl"), _SYSTEM),
    **dict.fromkeys(("_uuid", "_sqlite3", "sqlite3", "resource", "mmap"), _SYSTEM),
    "time": "reads the clock",
}
_NAMES = {
    "io": (("open", "read", "readline", "readlines", "readinto"), _SYSTEM),
    "datetime": (("now", "utcnow", "today"), "reads the clock"),
    "thread": (("start_new_thread", "start_joinable_thread"), "starts a thread"),
    "numpy": (("fromfile",), _SYSTEM),
    "builtins": (("input",), _SYSTEM),
}
DISGUISED = ("type", "hasattr", "getattr")  # under these names, `symbols` can answer for them
_REFLECTIVE = ("id", "hash", "dir", "globals", "eval", "exec", "__import__", *DISGUISED)
_INTROSPECTIVE = ("sys", "gc", "inspect", "traceback", "importlib", "ctypes", "_ctypes", "_thread")
_DICE = (
    random.Random,
    numpy.random.Generator,
    numpy.random.RandomState,
    numpy.random.BitGenerator,
    numpy.random.SeedSequence,
)
_HARMLESS = ("exit", "intern", "setrecursionlimit", "fspath")


def effect_of_call(function: object) -> str | None:
    """For a function written in C, whoever calls it."""
    return _effect(_module_of(function), getattr(function, "__name__", ""))


@cache
def _effect(module: str, name: str) -> str | None:
    names, effect = _NAMES.get(module.lstrip("_").partition(".")[0], ((), None))
    if name not in names:
        effect = None if name in _HARMLESS else _MODULES.get(module)
    return effect and f"{effect} through {name}"


def effect_of_holding(thing: object) -> str | None:
    """For what the user's own code refers to, where a call could pass unseen or means more."""
    if thing is os.environ or thing is getattr(os, "environb", os.environ):
        return "reads the environment"
    if thing is _random.Random or thing is io.FileIO or isinstance(thing, io.IOBase):
        return _SYSTEM
    if isinstance(thing, contextvars.ContextVar) or hasattr(type(thing), "__next__"):
        return f"keeps state between calls in a {type(thing).__name__} object"
    if isinstance(thing, _DICE):
        return "keeps a random generator"
    if thing is numpy.random.seed or thing is numpy.random.set_state:  # they hide earlier draws
        return "sets NumPy's shared generator, where default_rng(seed) would make its own"
    if thing is operator.is_ or thing is operator.is_not:
        return "may compare costs by identity"
    if isinstance(thing, type) and issubclass(thing, SymbolicCost):
        return "can tell symbolic costs from plain ones"
    if thing is type or inspect.isroutine(thing):
        name = getattr(thing, "__name__", "")
        if (name in _REFLECTIVE and thing is getattr(builtins, name)) or (
            _module_of(thing) in _INTROSPECTIVE and name not in _HARMLESS
        ):
            return f"looks at more than values through {name}"
    return effect_of_call(thing) if isinstance(thing, types.BuiltinFunctionType) else None


def is_exempt(thing: object) -> bool:
    """Output, from which nothing comes back; and the shared generators, which `Watch` follows."""
    streams = (sys.stdout, sys.stderr, sys.__stdout__, sys.__stderr__)
    shared = (vars(random)["_inst"], vars(numpy.random.mtrand)["_rand"])
    return (
        any(thing is other for other in (*streams, *shared)) or type(thing).__module__ == "logging"
    )


def _module_of(function: object) -> str:
    if module := getattr(function, "__module__", None):
        return str(module)
    owner = getattr(function, "__self__", None)
    return (owner if isinstance(owner, type) else type(owner)).__module__
