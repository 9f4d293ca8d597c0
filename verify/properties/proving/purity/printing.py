"""Whether text made of a cost can only be printed or logged, and so cannot steer the result.

The expression that asks for the text is found in the source, and followed outward: through
formatting, local variables, arguments and `return`, to statements that print. All else is a no.
"""

import ast
from collections import ChainMap
from collections.abc import Callable
from types import FrameType, FunctionType

from verify.runtime.blame import is_library, is_ours

from .bytecode import closure_of
from .calls import COMPREHENSIONS, Scope, method_of
from .sources import source_of

_PADDING = ("ljust", "rjust", "center")
_WRAPPERS = (ast.JoinedStr, ast.Tuple, ast.List, ast.Starred)
IsUsers = Callable[[FrameType], bool]


def is_only_shown(frame: FrameType | None, is_users: IsUsers, callee: object = None) -> bool:
    """`frame` asks for the text, or gets it from the code `callee`; libraries may lie between."""
    while frame is not None and not is_users(frame):
        if is_ours(frame.f_code.co_filename):
            return False
        frame, callee = frame.f_back, None
    if frame is None or (node := source_of(frame.f_code).node_at(frame)) is None:
        return False
    outer, variables = frame, [frame.f_locals]
    while outer.f_code.co_name.endswith(("comp>", "<genexpr>")) and outer.f_back:
        variables.append((outer := outer.f_back).f_locals)

    def result_is_shown(function: ast.AST) -> bool:
        if function is not source_of(outer.f_code).definition(outer.f_code) or not outer.f_back:
            return False
        is_method = outer.f_code.co_name in ("__repr__", "__str__", "__format__")
        yields = any(isinstance(inner, ast.Yield | ast.YieldFrom) for inner in ast.walk(function))
        is_direct = not yields and (is_method or is_users(outer.f_back))
        return is_direct and is_only_shown(outer.f_back, is_users, outer.f_code)

    if outer.f_code.co_filename != frame.f_code.co_filename:
        return False
    flow = _Flow(Scope(outer.f_code, ChainMap(*variables), frame.f_globals), result_is_shown, set())
    return flow.makes_text(node, callee) and flow.is_shown(node)


class _Flow:
    def __init__(
        self,
        scope: Scope,
        result_is_shown: Callable[[ast.AST], bool],
        followed: set[tuple[ast.AST, str]],
    ) -> None:
        self.scope, self.source = scope, source_of(scope.code)
        self._result_is_shown, self._followed = result_is_shown, followed

    def makes_text(self, node: ast.expr, callee: object) -> bool:
        """That it does nothing else with it: `array.fill(cost)` asks for a float too."""
        if not isinstance(node, ast.Call):
            return not isinstance(node, ast.BinOp) or _is_template(node)
        is_callee = callee and getattr(self.scope.value(node.func), "__code__", None) is callee
        is_harmless = is_callee or self.scope.prints(node) or self.scope.formats(node)
        return bool(is_harmless) and self.scope.reads_no_iterator(node)

    def is_shown(self, node: ast.AST) -> bool:
        parent = self.source.parents[node]
        if isinstance(node, ast.Call) and self.scope.prints(node):
            return isinstance(parent, ast.Expr)
        if isinstance(parent, ast.Assign | ast.AugAssign | ast.AnnAssign):
            return node is parent.value and self._assigned_is_shown(parent)
        if isinstance(parent, ast.Return):
            return self._result_is_shown(self.source.scope(parent))
        if isinstance(parent, ast.Call):
            return node is not parent.func and self._argument_is_shown(parent, node)
        if isinstance(parent, ast.keyword | ast.Attribute):
            call = self.source.parents[parent]
            if not isinstance(call, ast.Call):
                return False
            pads = call.func is parent and method_of(call) in _PADDING
            fills = call.func is not parent and method_of(call) == "format"
            return (pads or (fills and self.scope.formats(call))) and self.is_shown(call)
        return _passes_on(parent, node) and self.is_shown(parent)

    def uses_are_shown(self, function: ast.AST, name: str, appended: bool = False) -> bool:
        """Of a local variable. If text is `appended` to it, it must be a list made for that."""
        if not isinstance(function, ast.FunctionDef):
            return False
        if appended and not self._is_fresh_list(function, name):
            return False
        if (function, name) in self._followed:
            return True
        self._followed.add((function, name))
        for node in ast.walk(function):
            if name in getattr(node, "names", ()) or getattr(node, "id", "") in ("locals", "vars"):
                return False
            if (
                isinstance(node, ast.Name)
                and node.id == name
                and not self._is_harmless(node, function)
            ):
                return False
        return True

    def _is_harmless(self, name: ast.Name, function: ast.FunctionDef) -> bool:
        parent = self.source.parents[name]
        if not isinstance(name.ctx, ast.Load):
            return not isinstance(parent, ast.AugAssign) or isinstance(parent.op, ast.Add)
        call = self.source.parents[parent]
        appends = method_of(call) == "append" and getattr(call, "func", None) is parent
        return self.source.scope(name) is function and (appends or self.is_shown(name))

    def _is_fresh_list(self, function: ast.FunctionDef, name: str) -> bool:
        bindings = [
            self.source.parents[node]
            for node in ast.walk(function)
            if getattr(node, "arg", None) == name
            or (isinstance(node, ast.Name) and node.id == name and isinstance(node.ctx, ast.Store))
        ]
        return bool(bindings) and all(
            isinstance(b, ast.Assign) and len(b.targets) == 1 and isinstance(b.value, ast.List)
            for b in bindings
        )

    def _assigned_is_shown(self, statement: ast.Assign | ast.AugAssign | ast.AnnAssign) -> bool:
        if isinstance(statement, ast.AugAssign) and not isinstance(statement.value, ast.JoinedStr):
            return False  # it may extend a list that has another name
        targets = statement.targets if isinstance(statement, ast.Assign) else [statement.target]
        function = self.source.scope(statement)
        return all(isinstance(x, ast.Name) and self.uses_are_shown(function, x.id) for x in targets)

    def _argument_is_shown(self, call: ast.Call, given: ast.AST) -> bool:
        if self.scope.prints(call) or self.scope.formats(call):
            return self.is_shown(call)
        owner = call.func.value if isinstance(call.func, ast.Attribute) else None
        if method_of(call) == "append" and isinstance(owner, ast.Name):
            return self.uses_are_shown(self.source.scope(call), owner.id, appended=True)
        function = self.scope.value(call.func)
        if not isinstance(function, FunctionType) or is_library(function.__code__.co_filename):
            return False
        code = function.__code__
        definition = source_of(code).definition(code)
        if definition is None or any(isinstance(other, ast.Starred) for other in call.args):
            return False
        holder = owner and self.scope.value(owner)
        is_bound = getattr(type(holder), method_of(call) or "", None) is function
        place, parameters = [*call.args].index(given), definition.args  # type: ignore[arg-type]
        named = [*parameters.posonlyargs, *parameters.args][is_bound:]
        receiver = named[place] if place < len(named) else parameters.vararg
        scope = Scope(code, closure_of(function), function.__globals__)
        inner = _Flow(scope, lambda _: False, self._followed)
        return receiver is not None and inner.uses_are_shown(definition, receiver.arg)


def _passes_on(parent: ast.AST, node: ast.AST) -> bool:
    if isinstance(parent, ast.BinOp):  # nothing that could divide by it
        divides = isinstance(parent.op, ast.Div) and node is parent.left
        return (
            isinstance(parent.op, ast.Add | ast.Sub | ast.Mult) or divides or _is_template(parent)
        )
    if isinstance(parent, ast.IfExp):
        return node is not parent.test
    if isinstance(parent, ast.FormattedValue):
        return node is parent.value
    if isinstance(parent, ast.Dict):
        return node in parent.values
    if isinstance(parent, COMPREHENSIONS):
        return node is (parent.value if isinstance(parent, ast.DictComp) else parent.elt)
    return isinstance(parent, _WRAPPERS)


def _is_template(node: ast.BinOp) -> bool:
    return isinstance(node.op, ast.Mod) and isinstance(getattr(node.left, "value", None), str)
