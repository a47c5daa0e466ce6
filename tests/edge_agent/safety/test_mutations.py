"""Removes one check of the gate at a time, and expects test_gate.py to notice."""

import ast
import copy
import inspect
from contextlib import contextmanager
from functools import cache
from types import CodeType

import pytest

from edge_agent.safety import gate, motion, watch
from tests.edge_agent.safety import test_gate

CHECKS = [check for name, check in vars(test_gate).items() if name.startswith("test_")]


def weakenings(node):
    """Expressions that could stand in for a node, each with a check left out."""
    match node:
        case ast.If(test=test) | ast.IfExp(test=test):
            for answer in (False, True):
                changed = copy.copy(node)
                changed.test = ast.copy_location(ast.Constant(answer), test)
                yield f"{ast.unparse(test)} -> {answer}", changed
        case ast.BoolOp(op=op, values=values):
            for value in values:
                rest = [other for other in values if other is not value]
                yield f"without {ast.unparse(value)}", ast.BoolOp(op, rest) if rest[1:] else rest[0]
        case ast.Call(func=ast.Name("min" | "max"), args=[first, second]):
            for kept in (first, second):
                yield f"{ast.unparse(node)} -> {ast.unparse(kept)}", kept
        case ast.Call(func=ast.Name("clamp"), args=[value, low, high]):
            for name, bound in (("max", low), ("min", high)):
                changed = ast.Call(ast.Name(name, ast.Load()), [value, bound], [])
                yield f"{ast.unparse(node)} -> {ast.unparse(changed)}", changed


def mutants():
    for module in (gate, motion, watch):
        tree = ast.parse(inspect.getsource(module))
        for node in ast.walk(tree):
            for label, replacement in weakenings(node):
                yield pytest.param(
                    module, tree, node, replacement, id=f"{module.__name__}: {label}"
                )


@cache
def functions_of(module):
    owners = [module, *(c for c in vars(module).values() if inspect.isclass(c))]
    members = [getattr(m, "fget", m) for owner in owners for m in vars(owner).values()]
    return [f for f in members if inspect.isfunction(f) and f.__module__ == module.__name__]


def code_objects(code):
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from code_objects(constant)


@contextmanager
def running(module, tree):
    """Swaps the code of the module's functions in place, so that every importer gets it."""
    compiled = compile(ast.fix_missing_locations(tree), module.__file__, "exec")
    codes = {code.co_qualname: code for code in code_objects(compiled)}
    originals = {function: function.__code__ for function in functions_of(module)}
    try:
        for function, code in originals.items():
            function.__code__ = codes.get(code.co_qualname, code)
        yield
    finally:
        for function, code in originals.items():
            function.__code__ = code


def fails(check):
    try:
        check()
    except (Exception, pytest.fail.Exception):
        return True
    return False


def test_the_checks_pass_on_the_gate_as_it_is():
    with running(gate, ast.parse(inspect.getsource(gate))):
        assert not any(map(fails, CHECKS))


@pytest.mark.parametrize(("module", "tree", "node", "replacement"), list(mutants()))
def test_removing_a_check_fails_a_test(module, tree, node, replacement):
    with running(module, copy.deepcopy(tree, {id(node): copy.deepcopy(replacement)})):
        assert any(map(fails, CHECKS))
