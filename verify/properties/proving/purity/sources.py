"""The syntax tree of a user's file, and which expression a running frame is at."""

import ast
import linecache
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from types import CodeType, FrameType

_SCOPES = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda, ast.ClassDef, ast.Module)
_OPERATIONS = (ast.Call, ast.BinOp, ast.JoinedStr, ast.FormattedValue)


class Source:
    """Empty if the text cannot be had."""

    def __init__(self, text: str) -> None:
        try:
            nodes = list(ast.walk(ast.parse(text)))
        except (SyntaxError, ValueError):
            nodes = []
        self.parents = {child: node for node in nodes for child in ast.iter_child_nodes(node)}
        self._functions = {(n.name, n.lineno): n for n in nodes if isinstance(n, ast.FunctionDef)}
        self._operations: dict[tuple[int | None, ...], ast.expr] = {}
        for node in nodes:
            if isinstance(node, _OPERATIONS):
                self._operations.setdefault(_span(node), node)

    def node_at(self, frame: FrameType) -> ast.expr | None:
        span = next(islice(frame.f_code.co_positions(), frame.f_lasti // 2, None))
        return self._operations.get(span)

    def definition(self, code: CodeType) -> ast.FunctionDef | None:
        """None if it is decorated, since its code then starts at the decorator's line."""
        return self._functions.get((code.co_name, code.co_firstlineno))

    def scope(self, node: ast.AST) -> ast.AST:
        return next(outer for outer in self._ancestors(node) if isinstance(outer, _SCOPES))

    def _ancestors(self, node: ast.AST) -> Iterator[ast.AST]:
        while node in self.parents:
            yield (node := self.parents[node])


_parsed = lru_cache(maxsize=32)(Source)


def source_of(code: CodeType) -> Source:
    return _parsed("".join(linecache.getlines(code.co_filename)))


def _span(node: ast.expr) -> tuple[int | None, ...]:
    """As the compiler gives it: a method call on several lines starts at the method's name."""
    line, column = node.lineno, node.col_offset
    method = node.func if isinstance(node, ast.Call) else None
    if isinstance(method, ast.Attribute) and method.end_lineno != line:
        line, column = method.end_lineno or 0, (method.end_col_offset or 0) - len(method.attr)
    return line, node.end_lineno, column, node.end_col_offset
