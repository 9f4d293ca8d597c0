"""Mutation testing of the mechanisms, judged by their tests and by the paper's checks.

    python -m tests.mechanisms.mutation [--seconds S] [--again OUTPUT] [MODULE ...]

Each mutant faces the judges that reach its statement, quickest first, for about S seconds. A
survivor is printed, to be read: it is harmless, or it needs a test. Mutants are planted in a forked
process, and no file changes. Unlike mutmut, this reaches constants and properties too.
"""

import argparse
import ast
import builtins
import copy
import importlib
import inspect
import os
import pickle
import resource
import signal
import time
from collections import Counter
from functools import partial
from pathlib import Path
from typing import NamedTuple

import pytest

from verify.checking.loading import load_paper
from verify.checking.running import run_check

MODULES = [
    *("zero_nomination", "nomination", "two_agent", "rebalancing", "partner_nomination", "pairing"),
    *("core.ranking", "core.lottery", "parts.agents", "parts.balancing", "parts.rounding"),
    *("parts.vectors", "parts.matchings", "parts.matchings.graphs", "parts.matchings.halving"),
    *("parts.matchings.peeling", "parts.matchings.weights"),
]
NOT_JUDGES = ("test_files.py", "test_mms.py", "test_planted_faults.py")
STATEMENTS = (
    *("lemma-3.2", "lemma-4.2", "section-4", "theorem-4.4", "lemma-B", "theorem-B"),
    *("eleven-sixths", "fifteen-eighths"),
)
OPERATORS = {
    ast.Add: [ast.Sub], ast.Sub: [ast.Add], ast.Mult: [ast.Add], ast.Div: [ast.Mult],
    ast.FloorDiv: [ast.Mod], ast.Mod: [ast.FloorDiv], ast.BitOr: [ast.BitAnd],
    ast.BitXor: [ast.BitOr], ast.And: [ast.Or], ast.Or: [ast.And],
    ast.Lt: [ast.LtE, ast.Gt], ast.LtE: [ast.Lt, ast.GtE], ast.Gt: [ast.GtE, ast.Lt],
    ast.GtE: [ast.Gt, ast.LtE], ast.Eq: [ast.NotEq], ast.NotEq: [ast.Eq],
    ast.In: [ast.NotIn], ast.NotIn: [ast.In], ast.Is: [ast.IsNot],
}  # fmt: skip
NAMES = {
    "min": "max", "max": "min", "any": "all", "all": "any", "sorted": "list", "reversed": "list",
    "first": "second", "second": "first", "bisect_right": "bisect_left", "lcm": "gcd",
}  # fmt: skip


class Judge(NamedTuple):
    seconds: float
    reached: set  # of (module, line)
    passes: object


def variants(node):
    """The small changes to one node of a syntax tree."""

    def changed(**fields):
        other = copy.copy(node)
        vars(other).update(fields)
        return other

    match node:
        case ast.Constant(value=bool(value)):
            yield changed(value=not value)
        case ast.Constant(value=int(value)):
            yield from (changed(value=value + 1), changed(value=value - 1))
        case ast.BinOp(op=op) | ast.BoolOp(op=op) | ast.AugAssign(op=op):
            yield from (changed(op=other()) for other in OPERATORS.get(type(op), ()))
        case ast.Compare(ops=ops):
            for i, op in enumerate(ops):
                for other in OPERATORS.get(type(op), ()):
                    yield changed(ops=[*ops[:i], other(), *ops[i + 1 :]])
        case ast.UnaryOp(operand=operand):
            yield operand
        case ast.If() | ast.IfExp():
            yield from (changed(test=ast.Constant(value)) for value in (True, False))
        case ast.For(iter=values):
            yield changed(iter=ast.parse(f"list({ast.unparse(values)})[:1]", mode="eval").body)
        case ast.Name(id=name, ctx=ast.Load()) if name in NAMES:
            yield changed(id=NAMES[name])
        case ast.Attribute(attr=name) if name in NAMES:
            yield changed(attr=NAMES[name])
        case ast.Call(func=ast.Name(id="min" | "max"), args=[_, _, *_] as args):
            for rest in (args[:i] + args[i + 1 :] for i in range(len(args))):
                yield changed(args=rest) if rest[1:] else rest[0]
    if isinstance(node, ast.Expr | ast.AugAssign | ast.Continue | ast.Break):
        yield ast.Pass()


def places(parent, line=None):
    """Each node that runs, with the line of its statement and a function that replaces it."""
    for field, value in ast.iter_fields(parent):
        for index, node in enumerate(value) if isinstance(value, list) else [(None, value)]:
            if not isinstance(node, ast.AST) or field in (
                "annotation",
                "returns",
                "decorator_list",
            ):
                continue
            is_text = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
            if is_text or isinstance(node, ast.Raise):
                continue
            put = partial(setattr, parent, field)
            own = node.lineno if isinstance(node, ast.stmt) else line
            yield node, own, put if index is None else partial(value.__setitem__, index)
            yield from places(node, own)


def install(module, tree):
    """Give the live module the tree's functions and constants, wherever they were imported."""
    scope = {"__name__": module.__name__, "__package__": module.__package__}
    exec(compile(ast.fix_missing_locations(tree), "<mutant>", "exec"), scope)

    def update(live, new):
        for name, value in new.items():
            old = vars(live).get(name)
            for wrapped in ("fget", "func", "__func__"):
                old, value = getattr(old, wrapped, old), getattr(value, wrapped, value)
            if inspect.isfunction(value) and value.__code__.co_filename == "<mutant>":
                old.__code__, old.__defaults__ = value.__code__, value.__defaults__
            elif inspect.isclass(value) and value.__module__ == module.__name__:
                update(old, vars(value))
            elif name.isupper():
                setattr(live, name, value)

    update(module, scope)


class Tracing(ast.NodeTransformer):
    """Puts a call of `_reach` before each statement of every function."""

    def __init__(self, name):
        self.name = name

    def visit(self, node):
        self.generic_visit(node)
        if not isinstance(node, ast.stmt):
            return node
        return [*ast.parse(f"_reach(({self.name!r}, {node.lineno}))").body, node]


def in_a_fork(job):
    """What it returns; None if it raises, or runs out of time or memory."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            resource.setrlimit(resource.RLIMIT_DATA, (2**31, 2**31))
            os.write(writing, pickle.dumps(job()))
        finally:
            os._exit(0)
    os.close(writing)
    with open(reading, "rb") as pipe:
        answer = pipe.read()
    os.waitpid(child, 0)
    return pickle.loads(answer) if answer else None


class Mutation:
    """A pytest plugin that takes over once the tests are collected."""

    def __init__(self, names, seconds, again):
        self.modules = {name: importlib.import_module(f"mechanisms.{name}") for name in names}
        self.seconds, self.again = seconds, again

    def tree(self, name):
        return ast.parse(inspect.getsource(self.modules[name]))

    def judges(self, session):
        def passes(item):
            item.ihook.pytest_runtest_protocol(item=item, nextitem=None)
            return not session.testsfailed

        def holds(check):
            return run_check(check, thorough=False).verdict.holds

        def rehearse(judge):
            reached = set()
            builtins._reach = reached.add
            for name, module in self.modules.items():
                install(module, Tracing(name).visit(self.tree(name)))
            reached.clear()
            return timed(judge), reached

        def timed(judge):
            start = time.process_time()
            return time.process_time() - start if judge() else None

        paper = [s for s in load_paper().statements if s.id.startswith(STATEMENTS)]
        tests = [partial(passes, item) for item in session.items]
        for judge in tests + [partial(holds, check) for s in paper for check in s.checks]:
            seconds, reached = in_a_fork(partial(rehearse, judge)) or (None, set())
            # A proof may refuse the traced code, which keeps state.
            if seconds is None and (seconds := in_a_fork(partial(timed, judge))) is None:
                raise SystemExit(f"fails without a mutant: {judge.args[0]}")
            yield Judge(seconds, reached, judge)

    def survives(self, name, tree, judges):
        install(self.modules[name], tree)
        spent = 0
        for judge in judges:
            signal.setitimer(signal.ITIMER_PROF, 1 + 5 * judge.seconds)
            if not judge.passes():
                return False
            if (spent := spent + judge.seconds) > self.seconds:
                break
        return True

    def pytest_runtestloop(self, session):
        judges, counts = sorted(self.judges(session), key=lambda judge: judge.seconds), Counter()
        for name in self.modules:
            tree = self.tree(name)
            in_module = [j for j in judges if any(module == name for module, _ in j.reached)]
            for node, line, put in list(places(tree)):
                facing = [j for j in in_module if (name, line) in j.reached] or in_module
                for variant in variants(node):
                    old, new = (ast.unparse(n).splitlines()[0] for n in (node, variant))
                    mutant = f"{name}:{node.lineno}: {old}  ->  {new}"
                    if self.again is not None and mutant not in self.again:
                        continue
                    put(variant)
                    alive = in_a_fork(partial(self.survives, name, tree, in_turn(facing)))
                    put(node)
                    counts["survived" if alive else "killed"] += 1
                    if alive:
                        print(mutant, flush=True)
        print(f"{counts['killed']} of {counts.total()} mutants killed")
        return True


def in_turn(judges):
    """Quickest first, but one case of every test before a second case of any."""
    seen, turns = Counter(), []
    for judge in judges:
        test = getattr(judge.passes.args[0], "originalname", judge.passes)
        seen[test] += 1
        turns.append((judge.seconds * seen[test], judge))
    return [judge for _, judge in sorted(turns, key=lambda turn: turn[0])]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("modules", nargs="*", metavar="MODULE", default=MODULES)
    parser.add_argument("--seconds", type=float, default=2)
    parser.add_argument("--again", type=Path, help="only the survivors in an earlier run's output")
    options, folder = parser.parse_args(), Path(__file__).parent
    importlib.import_module("scipy.sparse.csgraph")  # once, not in every fork
    arguments = [str(folder), *(f"--ignore={folder / name}" for name in NOT_JUDGES)]
    arguments += ["-s", "-p", "no:terminal", "-p", "no:cacheprovider", "-p", "no:faulthandler"]
    again = options.again and options.again.read_text().splitlines()
    raise SystemExit(pytest.main(arguments, [Mutation(options.modules, options.seconds, again)]))
