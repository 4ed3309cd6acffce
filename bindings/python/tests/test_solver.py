"""Scopes, models, cores, options and SMT-LIB text."""

import copy

import pytest

from smt_lra import *

x, y, z = Reals("x y z")
p, q, r = Bools("p q r")


def solver(*formulas):
    s = Solver()
    s.add(formulas)
    return s


def test_scopes():
    s = solver(x > 0)
    s.push()
    s += x < 0
    s.push()
    assert (s.check(), s.num_scopes(), str(s)) == (unsat, 2, "[x > 0, x < 0]")
    with pytest.raises(SolverError, match="cannot pop 3"):
        s.pop(3)
    s.pop(2)
    with s:
        s.add(False)
    assert (s.check(), str(s)) == (sat, "[x > 0]")
    s.reset()
    assert s.check(x < 0) == sat


def test_a_model_is_a_snapshot():
    s = solver(3 * x == 1, p, Not(q))
    assert s.check() == sat
    m = s.model()
    s.add(x > 1)
    with pytest.raises(SolverError, match="no model"):
        s.model()
    del s
    assert str(m) == "[x = 1/3, p = True, q = False]" and len(m) == 3
    assert {d.name(): m[d].py_value() for d in m} == {"x": Fraction(1, 3), "p": True, "q": False}
    assert m[p] and not m[q] and m[y] is None and x in m and y not in m and eq(m[0](), x)
    assert m.eval(If(q, 0, 6 * x)) == 2 and is_true(m.evaluate(x * x < x))
    assert str(m.eval(x + y)) == "1/3 + y" and m.eval(x + y, model_completion=True) == Q(1, 3)
    assert m.sexpr().startswith("(define-fun x () Real (/ 1.0 3.0))\n")


def test_cores_of_labels_and_assumptions():
    s = Solver()
    s.set(unsat_core=True)
    s.set("smt.core.minimize", True)
    s.assert_and_track(x > 5, "large")
    s.assert_and_track(y > 5, q)
    assert s.check() == sat and s.unsat_core() == []
    s.push()
    s.assert_and_track(z < 0, "popped")
    assert s.check(y > 0, x < 2) == unsat
    s.pop()
    assert str(s.unsat_core()) == "[large, x < 2]"
    assert s.check(Not(Bool("popped"))) == sat


def test_a_refused_formula_leaves_the_solver_as_it_was():
    s = solver(x == 2)
    with pytest.raises(SolverError, match=r"^x\*y is not linear"):
        s.add(Or(p, 2 * (x * y) * 3 + z / 2 > 1))
    with pytest.raises(SolverError, match=r"^1/z is not linear"):
        s.check(1 / z > 0)
    assert s.check() == sat and str(s.model()) == "[x = 2]" and len(s.assertions()) == 1


def test_nonlinear_formulas_on_request(capsys):
    s = SolverFor("QF_NRA")
    s.add(x * y == 6, x == 2)
    assert s.check() == sat and s.model()[y] == 3
    solve(x**2 < 0)
    assert capsys.readouterr().out == "no solution\n"
    with pytest.raises(SolverError, match="QF_LIA"):
        SolverFor("QF_LIA")


def test_solve_and_prove(capsys):
    solve(2 * x == 1)
    prove(Implies(x > 1, x > 0))
    prove(x != 3)
    assert capsys.readouterr().out == "[x = 1/2]\nproved\ncounterexample\n[x = 3]\n"


def test_options(capsys):
    set_param("smt.random_seed", 4)
    s = solver(Or(x > 1, y > 1), x + y < 0)
    s.set(timeout=0, certify=True)
    assert s.check() == sat and s.check(x == y) == unsat
    for bad in [{"no_such": 1}, {"timeout": -1}, {"timeout": "soon"}, {"certify": "maybe"}]:
        with pytest.raises(SolverError):
            s.set(**bad)
    s.help()
    assert "minimal_cores: " in capsys.readouterr().out


def test_statistics():
    s = solver(p)
    s.check()
    figures = s.statistics()
    assert dict(figures)["conflicts"] == figures.conflicts == figures.get_key_value("conflicts")
    assert figures[0][0] == figures.keys()[0] and ":conflicts 0" in str(figures)


def test_a_copy_is_independent():
    s = solver(x > 0)
    s.push()
    s.add(x < 0)
    twin = copy.copy(s)
    twin.pop()
    assert (s.check(), twin.check()) == (unsat, sat)


def test_text_keeps_awkward_variables_apart():
    names = ["and", "a|b", "a_b!0", "a b", "assert", "", "x", "é", "1"]
    s = solver(*(Real(name) == at for at, name in enumerate(names)), Bool("x"), Not(Bool("true")))
    again = Solver()
    again.from_string(s.to_smt2())
    assert again.check() == sat and len(again.model()) == len(names) + 2


def test_text_keeps_tracked_assertions():
    s = solver(x < 0)
    s.assert_and_track(x > 0, "a")
    assert solver(*parse_smt2_string(s.to_smt2())).check() == unsat


def test_scripts_add_to_the_solver(tmp_path):
    path = tmp_path / "problem.smt2"
    path.write_text("(declare-const x Real) (assert (> x 1)) (check-sat) (get-model)")
    s = solver(x <= 2)
    s.from_file(path)
    s.from_file(str(path))
    s.from_string("(assert (>= x 2))")
    assert s.check() == sat and s.model()[x] == 2
    with pytest.raises(SolverError, match="string:1:29: w is not declared"):
        s.from_string("(assert false) (assert (> x w))")
    with pytest.raises(SolverError, match="cannot read"):
        s.from_file(tmp_path / "absent.smt2")
    assert s.check() == sat and str(parse_smt2_file(path)) == "[x > 1]"
    assert str(parse_smt2_string("(assert (< a 0))", decls={"a": x + y})) == "[x + y < 0]"


def test_names_that_are_not_utf8_stay_apart():
    s = Solver()
    s.from_string(
        b"(declare-const |\xe9| Real) (declare-const |\xe8| Real) (assert (< |\xe9| |\xe8|))"
    )
    assert s.check() == sat and solver(*parse_smt2_string(s.to_smt2())).check() == sat
