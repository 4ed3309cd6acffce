#!/usr/bin/env python3
"""Drives smt-lra through pySMT's generic SMT-LIB solver. Needs `pip install pysmt`.

That interface has no cores and no objectives, so for those pySMT writes a script.
"""

# mypy: disable-error-code="import-untyped"

import argparse
import io
import shlex
import subprocess
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from pysmt import shortcuts as smt
from pysmt.logics import QF_LRA
from pysmt.smtlib import commands
from pysmt.smtlib.annotations import Annotations
from pysmt.smtlib.script import SmtLibScript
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


def values_can_steer_the_next_assertion(solver: Any) -> None:
    x = smt.Symbol("x", REAL)
    solver.add_assertion(smt.Or(smt.Equals(x, smt.Real((n, 3))) for n in range(7)))
    found = []
    while solver.solve():
        found.append(solver.get_py_value(x))
        solver.add_assertion(smt.NotEquals(x, smt.Real(found[-1])))
    expect(sorted(found), [Fraction(n, 3) for n in range(7)])


def symbols_outlast_reset_assertions(solver: Any) -> None:
    x = smt.Symbol("x", REAL)
    for value in range(3):
        solver.add_assertion(smt.Equals(x, smt.Real(value)))
        expect(solver.solve(), True)
        expect(solver.get_py_value(x), value)
        solver.reset_assertions()


def replies_to(command: list[str], script: Any) -> str:
    text = io.StringIO()
    script.serialize(text)
    return subprocess.check_output(command, input=text.getvalue(), text=True)


def a_script_gives_a_core(command: list[str]) -> None:
    x, script = smt.Symbol("x", REAL), SmtLibScript()
    script.annotations = Annotations()
    script.add("set-option", [":produce-unsat-cores", "true"])
    script.add("declare-fun", [x])
    for name, formula in [("high", x > 2), ("idle", x < 9), ("low", x * 3 <= 1)]:
        script.annotations.add(formula, "named", name)
        script.add("assert", [formula])
    script.add("check-sat", [])
    script.add("get-unsat-core", [])
    expect(replies_to(command, script), "unsat\n(high low)\n")


def a_script_gives_an_optimum(command: list[str]) -> None:
    x, script = smt.Symbol("x", REAL), SmtLibScript()
    script.add("declare-fun", [x])
    script.add("assert", [x * 3 <= 1])
    script.add("maximize", [x, [(":id", "goal")]])
    script.add("check-sat", [])
    script.add("get-objectives", [])
    expect(replies_to(command, script), "sat\n(objectives\n (goal (/ 1.0 3.0))\n)\n")


SESSIONS: list[Callable[[Any], None]] = [
    values_are_exact,
    scopes_retract_assertions_and_declarations,
    deep_lets_give_a_model,
    values_can_steer_the_next_assertion,
    symbols_outlast_reset_assertions,
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--solver", default="smt-lra", help="the command, with any flags")
    command = shlex.split(parser.parse_args().solver) + ["--dialect=pysmt"]
    smt.get_env().factory.add_generic_solver(NAME, command, [QF_LRA])
    for session in SESSIONS:
        with smt.Solver(name=NAME, logic=QF_LRA, random_seed=1) as solver:
            session(solver)
        print("ok", session.__name__)
    for script in (a_script_gives_a_core, a_script_gives_an_optimum):
        if script is a_script_gives_an_optimum and not hasattr(commands, "MAXIMIZE"):
            print("skipped", script.__name__, "(pySMT writes objectives only after 0.9.6)")
            continue
        script(command)
        print("ok", script.__name__)


if __name__ == "__main__":
    main()
