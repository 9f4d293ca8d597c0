"""Which calls in a user's code only print, and which only lay text out."""

import ast
import logging
import pprint
import sys
from collections.abc import Iterable, Iterator, Mapping
from types import CodeType
from typing import Any, NamedTuple

from verify.runtime.blame import is_library

from .bytecode import UNKNOWN, Operand

COMPREHENSIONS = (ast.ListComp, ast.GeneratorExp, ast.DictComp)
_CONVERSIONS = (str, repr, ascii, format, float, int, round, abs, pprint.pformat)
_COLLECTIONS = (list, tuple, dict, sum, map, zip, enumerate)
_LEVELS = ("debug", "info", "warning", "error", "exception", "critical", "log")


class Scope(NamedTuple):
    """What the names in a piece of code stand for."""

    code: CodeType
    local: Mapping[str, Any]
    namespace: dict[str, Any]

    def value(self, node: ast.expr) -> object:
        """Of a name or its attributes, without running any of the user's code."""
        attributes: list[str] = []
        while isinstance(node, ast.Attribute):
            attributes.insert(0, node.attr)
            node = node.value
        if not isinstance(node, ast.Name):
            return UNKNOWN
        return Operand(node.id, tuple(attributes)).value(*self)

    def prints(self, call: ast.Call) -> bool:
        streams, method = (sys.stdout, sys.stderr), method_of(call)
        if _among(function := self.value(call.func), (print, pprint.pprint, pprint.pp)):
            named = {word.arg: self.value(word.value) for word in call.keywords}
            given = [named[key] for key in ("file", "stream", None) if key in named]
            only_object = function is print or len(call.args) == 1
            return only_object and all(_among(stream, streams) for stream in given)
        owner = self.value(call.func.value) if isinstance(call.func, ast.Attribute) else None
        if method == "write":
            return _among(owner, streams)
        if _among(function, [getattr(logging, level) for level in _LEVELS]):
            return _is_plain(logging.root)
        return method in _LEVELS and isinstance(owner, logging.Logger) and _is_plain(owner)

    def formats(self, call: ast.Call) -> bool:
        if isinstance(call.func, ast.Attribute) and isinstance(call.func.value, ast.Constant):
            return call.func.attr in ("join", "format")
        function = self.value(call.func)
        if function is map:
            return bool(call.args) and _among(self.value(call.args[0]), _CONVERSIONS)
        return _among(function, (*_CONVERSIONS, *_COLLECTIONS))

    def reads_no_iterator(self, call: ast.Call) -> bool:
        """One such as `map(keep, map(float, row))` does its work where it is read."""
        consumes = _among(self.value(call.func), _COLLECTIONS) or method_of(call) == "join"
        return all(self._is_ready(x) for x in call.args if consumes or isinstance(x, ast.Starred))

    def _is_ready(self, node: ast.expr) -> bool:
        while isinstance(node, ast.Starred | ast.Subscript):
            node = node.value
        if isinstance(node, ast.Call):
            is_map = self.value(node.func) is map and self.formats(node)
            return is_map and all(map(self._is_ready, node.args[1:]))
        if isinstance(node, ast.Name | ast.Attribute):
            return (value := self.value(node)) is not UNKNOWN and not isinstance(value, Iterator)
        return isinstance(node, (*COMPREHENSIONS, ast.List, ast.Tuple))


def method_of(node: ast.AST) -> str | None:
    return getattr(getattr(node, "func", None), "attr", None)


def _is_plain(logger: logging.Logger | None) -> bool:
    """No handler, filter or formatter of the user's own could keep the text."""
    while logger is not None:
        parts: list[object] = [logger, *logger.filters]
        for handler in logger.handlers:
            parts += [handler, *handler.filters, *filter(None, [handler.formatter])]
        modules = (sys.modules.get(type(part).__module__) for part in parts)
        if not all(is_library(getattr(module, "__file__", "")) for module in modules):
            return False
        logger = logger.parent
    return True


def _among(thing: object, things: Iterable[object]) -> bool:
    return any(thing is other for other in things)
