"""Objectives and soft constraints."""

import copy

import pytest

from smt_lra import *

x, y, z = Reals("x y z")
p, q = Bools("p q")


def test_objectives_count_in_their_order():
    o = Optimize()
    o.add(x + y <= 10, Or(3 * x <= 1, x == -5), y >= 0)
    first, second = o.maximize(x), o.maximize(y)
    assert o.check() == sat
    assert first.value() == o.lower(first) == o.upper(first) == o.model()[x] == Fraction(1, 3)
    assert second.value() == Q(29, 3) and str(o.objectives()) == "[-x, -y]"


def test_optima_that_no_model_has():
    o = Optimize()
    o.set(priority="box")
    o.add(x > 0, x < 3)
    handles = [o.maximize(x), o.minimize(x), o.maximize(y), o.minimize(y)]
    assert o.check() == sat
    assert [str(h.value()) for h in handles] == ["3 + -1*epsilon", "epsilon", "oo", "-1*oo"]
    assert handles[0].upper_values() == [0, 3, -1] and handles[3].lower_values() == [-1, 0, 0]


def test_soft_constraints_make_one_objective_a_group():
    o = Optimize()
    cost = o.add_soft(x > 0, 0.5)
    other = o.add_soft(p, id="other")
    o.add_soft([x < 0, x < -1], "1/3")
    assert o.check() == sat and (cost.value(), other.value()) == (Q(1, 2), 0)
    assert [o.model().eval(term) for term in o.objectives()] == [Q(1, 2), 0]


def test_each_check_gives_another_point_of_the_front():
    o = Optimize()
    o.set("opt.priority", "pareto")
    o.add(Or([And(x == a, y == b) for a, b in [(1, 3), (2, 2), (1, 1), (3, 0)]]))
    a, b, front = o.maximize(x), o.maximize(y), set()
    while o.check() == sat:
        front.add((a.value(), b.value()))
    assert front == {(1, 3), (2, 2), (3, 0)}


def test_an_objective_ends_with_its_scope():
    o = Optimize()
    o.add(x >= 1, x <= 2)
    with o:
        gone = o.maximize(x)
        twin = copy.copy(o)
    kept = o.minimize(x)
    with pytest.raises(SolverError, match="checked"):
        kept.value()
    assert o.check() == twin.check() == sat and (kept.value(), twin.model()[x]) == (1, 2)
    with pytest.raises(SolverError, match="ended with its scope"):
        gone.value()
    with pytest.raises(SolverError, match=r"^x\*y is not linear"):
        o.minimize(x * y)


def test_objectives_survive_as_text():
    o = Optimize()
    o.add(x <= 5, y <= 7)
    o.add_soft(x < 2, Q(1, 2), "a b")
    o.add_soft(x > 1, 3, "a b")
    o.add_soft(y <= 6)
    o.maximize(y)
    again = Optimize()
    again.from_string(o.sexpr())
    again.from_string("(assert-soft (>= x 5) :weight 2 :id group!1)")
    assert again.check() == sat and len(again.objectives()) == 3
    assert (again.model()[x], again.model()[y]) == (5, 6)
