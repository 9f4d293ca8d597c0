"""Whether text made of a cost can only be printed or logged, and so cannot steer the result.

The expression that asks for the text is found in the source, and followed outward: through
formatting, local variables and `return`, to statements that print. Anything else is a no.
"""

import ast
import linecache
import logging
import pprint
import sys
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import islice
from types import FrameType
from typing import Any

from verify.runtime.blame import is_library, is_ours

from .bytecode import UNKNOWN, Operand

_CONVERSIONS = (str, repr, ascii, format, float, int, round, pprint.pformat)
_COLLECTIONS = (list, tuple, dict, map, zip, enumerate)
_PADDING = ("ljust", "rjust", "center")
_LEVELS = ("debug", "info", "warning", "error", "exception", "critical", "log")
_COMPREHENSIONS = (ast.ListComp, ast.GeneratorExp, ast.DictComp)
_WRAPPERS = (ast.JoinedStr, ast.Tuple, ast.List, ast.Starred)
_SCOPES = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda, ast.ClassDef, ast.Module)
IsUsers = Callable[[FrameType], bool]


def is_only_shown(frame: FrameType | None, is_users: IsUsers, callee: object = None) -> bool:
    """`frame` asks for the text, or gets it from the code `callee`; libraries may lie between."""
    while frame is not None and not is_users(frame):
        if is_ours(frame.f_code.co_filename):
            return False
        frame, callee = frame.f_back, None
    if frame is None:
        return False
    source = _source("".join(linecache.getlines(frame.f_code.co_filename, frame.f_globals)))
    node = source.node_at(frame)
    flow = _Flow(source, frame, is_users)
    return node is not None and flow.makes_text(node, callee) and flow.is_shown(node)


class _Source:
    def __init__(self, text: str) -> None:
        try:
            nodes = list(ast.walk(ast.parse(text)))
        except (SyntaxError, ValueError):
            nodes = []
        self.parents = {child: node for node in nodes for child in ast.iter_child_nodes(node)}
        self._ending: dict[tuple[int | None, int | None], list[ast.expr]] = {}
        for node in nodes:
            if isinstance(node, ast.Call | ast.BinOp | ast.JoinedStr | ast.FormattedValue):
                self._ending.setdefault((node.end_lineno, node.end_col_offset), []).append(node)

    def node_at(self, frame: FrameType) -> ast.expr | None:
        """A method call on several lines starts at the method's name, so starts may differ."""
        line, end, column, end_column = next(
            islice(frame.f_code.co_positions(), frame.f_lasti // 2, None)
        )
        around = [
            node
            for node in self._ending.get((end, end_column), ())
            if (node.lineno, node.col_offset) == (line, column)
            or (_method(node) and node.lineno < (line or 0) == node.func.end_lineno)  # type: ignore[attr-defined]
        ]
        return around[0] if around else None

    def ancestors(self, node: ast.AST) -> Iterator[ast.AST]:
        yield node
        while node in self.parents:
            yield (node := self.parents[node])


_source = lru_cache(maxsize=32)(_Source)


class _Flow:
    def __init__(self, source: _Source, frame: FrameType, is_users: IsUsers) -> None:
        self.source, self.frame, self.is_users = source, frame, is_users
        self._followed: set[str] = set()

    def makes_text(self, node: ast.expr, callee: object) -> bool:
        """That it does nothing else with it: `array.fill(cost)` asks for a float too."""
        if isinstance(node, ast.Call):
            function = self._value(node.func)
            if callee and getattr(function, "__code__", None) is callee:
                return not any(isinstance(given, ast.Starred) for given in node.args)
            consumes = _among(function, _COLLECTIONS) or _method(node) == "join"
            consumed = [x for x in node.args if consumes or isinstance(x, ast.Starred)]
            return (self._prints(node) or self._formats(node)) and all(
                map(self._is_ready, consumed)
            )
        return not isinstance(node, ast.BinOp) or _is_template(node)

    def _is_ready(self, node: ast.expr) -> bool:
        """No iterator such as `map(keep, map(float, row))`, which does its work when it is read."""
        while isinstance(node, ast.Starred | ast.Subscript):
            node = node.value
        if isinstance(node, ast.Call):
            is_map = self._value(node.func) is map and self._formats(node)
            return is_map and all(map(self._is_ready, node.args[1:]))
        if isinstance(node, ast.Name | ast.Attribute):
            return (value := self._value(node)) is not UNKNOWN and not isinstance(value, Iterator)
        return isinstance(node, (*_COMPREHENSIONS, ast.List, ast.Tuple))

    def is_shown(self, node: ast.AST) -> bool:
        parent = self.source.parents[node]
        if isinstance(node, ast.Call) and self._prints(node):
            return isinstance(parent, ast.Expr)
        if isinstance(parent, ast.Assign | ast.AugAssign | ast.AnnAssign):
            return node is parent.value and self._variable_is_shown(parent)
        if isinstance(parent, ast.Return):
            return self._result_is_shown(parent)
        if isinstance(parent, ast.keyword):
            call = self.source.parents[parent]
            return (
                _method(call) == "format" and self._passes_on(call, parent) and self.is_shown(call)
            )
        if isinstance(parent, ast.Attribute):
            call = self.source.parents[parent]
            return (
                getattr(call, "func", None) is parent
                and parent.attr in _PADDING
                and self.is_shown(call)
            )
        return self._passes_on(parent, node) and self.is_shown(parent)

    def _passes_on(self, parent: ast.AST, node: ast.AST) -> bool:
        if isinstance(parent, ast.Call):
            return node is not parent.func and (self._prints(parent) or self._formats(parent))
        if isinstance(parent, ast.BinOp):  # nothing that could divide by it
            divides = isinstance(parent.op, ast.Div) and node is parent.left
            safe = isinstance(parent.op, ast.Add | ast.Sub | ast.Mult)
            return safe or divides or _is_template(parent)
        if isinstance(parent, ast.IfExp):
            return node is not parent.test
        if isinstance(parent, ast.FormattedValue):
            return node is parent.value
        if isinstance(parent, ast.Dict):
            return node in parent.values
        if isinstance(parent, _COMPREHENSIONS):
            return node is (parent.value if isinstance(parent, ast.DictComp) else parent.elt)
        return isinstance(parent, _WRAPPERS)

    def _variable_is_shown(self, statement: ast.Assign | ast.AugAssign | ast.AnnAssign) -> bool:
        target, *others = getattr(statement, "targets", None) or [statement.target]  # type: ignore[union-attr]
        scope = self._scope(statement)
        if others or not isinstance(target, ast.Name) or not isinstance(scope, ast.FunctionDef):
            return False
        if isinstance(statement, ast.AugAssign) and not isinstance(statement.value, ast.JoinedStr):
            return False  # it may extend a list that has another name
        if target.id in self._followed:
            return True
        self._followed.add(target.id)
        for node in ast.walk(scope):
            if isinstance(node, ast.Global | ast.Nonlocal) and target.id in node.names:
                return False
            if isinstance(node, ast.AugAssign) and getattr(node.target, "id", None) == target.id:
                if not isinstance(node.op, ast.Add):
                    return False
            elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
                if node.id in ("locals", "vars"):
                    return False
                if node.id == target.id and not (
                    self._scope(node) is scope and self.is_shown(node)
                ):
                    return False
        return True

    def _result_is_shown(self, statement: ast.Return) -> bool:
        function, frame = self._scope(statement), self._function_frame()
        if not isinstance(function, ast.FunctionDef) or frame.f_code.co_name != function.name:
            return False
        if function.decorator_list or any(isinstance(n, ast.Yield) for n in ast.walk(function)):
            return False
        is_method = function.name in ("__repr__", "__str__", "__format__")
        caller = frame.f_back
        if caller is None or not (is_method or self.is_users(caller)):
            return False
        return is_only_shown(caller, self.is_users, frame.f_code)

    def _scope(self, node: ast.AST) -> ast.AST:
        return next(outer for outer in self.source.ancestors(node) if isinstance(outer, _SCOPES))

    def _function_frame(self) -> FrameType:
        frame = self.frame
        while frame.f_code.co_name.endswith(("comp>", "<genexpr>")) and frame.f_back:
            frame = frame.f_back
        return frame

    def _prints(self, call: ast.Call) -> bool:
        streams, method = (sys.stdout, sys.stderr), _method(call)
        if _among(function := self._value(call.func), (print, pprint.pprint, pprint.pp)):
            named = {word.arg: self._value(word.value) for word in call.keywords}
            given = [named[key] for key in ("file", "stream", None) if key in named]
            only_object = function is print or len(call.args) == 1
            return only_object and all(_among(stream, streams) for stream in given)
        owner = self._value(call.func.value) if isinstance(call.func, ast.Attribute) else None
        if method == "write":
            return _among(owner, streams)
        if _among(function, [getattr(logging, level) for level in _LEVELS]):
            return _is_plain(logging.root)
        return method in _LEVELS and isinstance(owner, logging.Logger) and _is_plain(owner)

    def _formats(self, call: ast.Call) -> bool:
        if isinstance(call.func, ast.Attribute) and isinstance(call.func.value, ast.Constant):
            return call.func.attr in ("join", "format")
        function = self._value(call.func)
        if function is map:
            return bool(call.args) and _among(self._value(call.args[0]), _CONVERSIONS)
        return _among(function, (*_CONVERSIONS, *_COLLECTIONS))

    def _value(self, node: ast.expr) -> object:
        """Of a name or its attributes, without running any of the user's code."""
        attributes: list[str] = []
        while isinstance(node, ast.Attribute):
            attributes.insert(0, node.attr)
            node = node.value
        if not isinstance(node, ast.Name):
            return UNKNOWN
        frame = self.frame if node.id in self.frame.f_locals else self._function_frame()
        return Operand(node.id, tuple(attributes)).value(
            frame.f_code, frame.f_locals, frame.f_globals
        )


def _is_plain(logger: logging.Logger | None) -> bool:
    """No handler, filter or formatter of the user's own could keep the text."""
    while logger is not None:
        parts: list[Any] = [logger, *logger.filters]
        for handler in logger.handlers:
            parts += [handler, *handler.filters, *filter(None, [handler.formatter])]
        modules = (sys.modules.get(type(part).__module__) for part in parts)
        if not all(is_library(getattr(module, "__file__", "")) for module in modules):
            return False
        logger = logger.parent
    return True


def _is_template(node: ast.BinOp) -> bool:
    return isinstance(node.op, ast.Mod) and isinstance(getattr(node.left, "value", None), str)


def _method(node: ast.AST) -> str | None:
    return getattr(getattr(node, "func", None), "attr", None)


def _among(thing: object, things: Any) -> bool:
    return any(thing is other for other in things)
