#!/usr/bin/env python3
"""Drives smt-lra through pySMT's generic SMT-LIB solver. Needs `pip install pysmt`.

pySMT leaves the newline after a get-value reply unread, with any solver, and then takes it for
the reply to the next command of another kind. So each session here asks for values last.
"""

# mypy: disable-error-code="import-untyped"

import argparse
import shlex
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from pysmt import shortcuts as smt
from pysmt.logics import QF_LRA
from pysmt.typing import BOOL, REAL

NAME = "smt-lra"


def expect(found: object, wanted: object) -> None:
    if found != wanted:
        raise SystemExit(f"expected {wanted}, found {found}")


def values_are_exact(solver: Any) -> None:
    x, y = smt.Symbol("x", REAL), smt.Symbol("y of x", REAL)
    solver.add_assertion(smt.Equals(smt.Times(smt.Real(3), x), smt.Real(-1)))
    solver.add_assertion(smt.Equals(y, smt.Plus(x, smt.Real(10**30))))
    expect(solver.solve(), True)
    expect(solver.get_py_value(x), Fraction(-1, 3))
    expect(solver.get_py_value(smt.Minus(y, x)), 10**30)


def scopes_retract_assertions_and_declarations(solver: Any) -> None:
    x, z = smt.Symbol("x", REAL), smt.Symbol("z", REAL)
    solver.add_assertion(smt.GT(x, smt.Real(5)))
    for bound in range(10):
        solver.push()
        solver.add_assertion(smt.And(smt.LT(x, z), smt.LE(z, smt.Real(bound))))
        expect(solver.solve(), bound > 5)
        solver.pop()
    expect(solver.is_valid(smt.GT(x, smt.Real(4))), True)
    expect(solver.is_sat(smt.Equals(x, smt.Real(5))), False)


def deep_lets_give_a_model(solver: Any) -> None:
    """pySMT prints each shared subterm as one more nested let, here thousands deep."""
    start = position = smt.Symbol("start", REAL)
    for step in range(600):
        forward = smt.Symbol(f"forward{step % 6}", BOOL)
        position = smt.Ite(
            forward, smt.Plus(position, smt.Real(1)), smt.Minus(position, smt.Real(2))
        )
    formula = smt.And(smt.Equals(start, smt.Real(0)), smt.Equals(position, smt.Real(300)))
    solver.add_assertion(formula)
    expect(solver.solve(), True)
    expect(solver.get_model().get_py_value(formula), True)


SESSIONS: list[Callable[[Any], None]] = [
    values_are_exact,
    scopes_retract_assertions_and_declarations,
    deep_lets_give_a_model,
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--solver", default="smt-lra", help="the command, with any flags")
    command = shlex.split(parser.parse_args().solver)
    smt.get_env().factory.add_generic_solver(NAME, command, [QF_LRA])
    for session in SESSIONS:
        with smt.Solver(name=NAME, logic=QF_LRA, random_seed=1) as solver:
            session(solver)
        print("ok", session.__name__)


if __name__ == "__main__":
    main()
