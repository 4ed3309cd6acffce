"""Building, printing, inspecting and rewriting terms."""

import copy
import pickle
from decimal import Decimal

import pytest

import smt_lra
from smt_lra import *

x, y, z = Reals("x y z")
p, q, r = Bools("p q r")


@pytest.mark.parametrize(
    "text",
    [
        "x + y - z",
        "x - (y - z)",
        "x - (y + z)",
        "-(x + y)",
        "2*(x + 1)/3",
        "x/(2*y)",
        "x*-1",
        "(-x)**2",
        "-x**2",
        "(x < y) == p",
        "x != y",
        "And(p, Not(Not(q)), True)",
        "Implies(p, Xor(q, Or(r, x >= 0)))",
        "If(p, x, 2)",
        "Distinct(x, y, z)",
        "PbLe([(p, 1), (q, 2)], 2)",
    ],
)
def test_a_term_prints_as_it_was_written(text):
    assert repr(eval(text)) == text


def test_a_fraction_is_bracketed_where_it_would_be_misread():
    assert [str(x / Q(1, 3)), str(Q(1, 3) * x), str(Sqrt(x))] == ["x/(1/3)", "1/3*x", "x**(1/2)"]


@pytest.mark.parametrize(
    ("given", "meant"),
    [
        (0.1, Fraction(1, 10)),
        (1e-300, Fraction(1, 10**300)),
        (1 / 3, Fraction("0.3333333333333333")),
        ("-2/6", Fraction(-1, 3)),
        (Decimal("1.5E+3"), 1500),
        (Fraction(7, -2), Fraction(-7, 2)),
        (-(2**63), -(2**63)),
        (True, 1),
    ],
)
def test_numbers_are_read_exactly(given, meant):
    assert RealVal(given).as_fraction() == meant


def test_a_value_is_as_good_as_its_fraction():
    value, fraction = Q(-4, 6), Fraction(-2, 3)
    assert value == fraction and fraction == value and value != 1 and value < 0 and -1 < value
    assert hash(value) == hash(fraction) and float(value) == -2 / 3 and f"{value:.2f}" == "-0.67"
    assert pickle.loads(pickle.dumps(Fraction(value))) == fraction
    assert value.numerator().as_long() == value.numerator == -2
    assert (value.as_string(), value.as_decimal(3)) == ("-2/3", "-0.666?")
    assert [Q(1, 4).as_decimal(5), Q(100, 1).as_decimal(2)] == ["0.25", "100"]
    assert not value == Q(2, 3)


def test_numbers_beyond_pythons_limit_on_digits():
    huge = 10**5000
    assert RealVal(huge).as_long() == huge and len(str(RealVal(huge))) == 5001
    assert Q(huge + 1, 2).as_decimal(1).endswith("0.5")


def test_a_formula_counts_as_one_or_zero():
    assert str(p + 1) == "If(p, 1, 0) + 1"
    assert str(p * x) == str(x * p) == "If(p, x, 0)"
    assert str(Sum([p, q]) <= 1) == "If(p, 1, 0) + If(q, 1, 0) <= 1"


def test_operands_come_one_by_one_or_in_lists():
    assert eq(And(p, q), And([p, q])) and eq(Or(f for f in (p, q)), p | q)
    assert eq(AtMost(p, q, 1), AtMost([p, q], 1))
    assert is_true(And()) and is_false(Or([])) and Sum([]) == 0 and Product(2, 3) == 6


def test_terms_work_in_lists_sets_and_dictionaries():
    assert x + 1 in [y, p, x + 1] and z not in [x, y, None, p]
    assert {x: 1, Real("x"): 2, Bool("x"): 3}[x] == 2
    assert (x + 1).get_id() == (x + 1).get_id() != (1 + x).get_id()
    assert eq(copy.deepcopy([x + 1])[0], x + 1)


def test_a_term_can_be_taken_apart_and_rebuilt():
    atom = x + y >= 3
    assert is_ge(atom) and atom.num_args() == 2 and is_rational_value(atom.arg(1))
    assert (atom.decl().name(), atom.decl().kind(), atom.sort()) == (">=", Z3_OP_GE, BoolSort())
    assert is_sub(x - y) and not is_sub(-x) and is_implies(Implies(p, q)) and not is_and(3)
    assert is_const(x) and x.decl().kind() == Z3_OP_UNINTERPRETED and x.decl() != y.decl()
    for term in [x, atom, -x, If(p, x, y), Q(1, 2), PbEq([(p, 2), (q, 3)], 3), Not(p)]:
        assert eq(term.decl()(*term.children()), term)


def test_simplify_folds_and_collects():
    assert str(simplify(x + y + 2 * x + 3)) == "3 + 3*x + y"
    assert str(simplify(And(p, q, True))) == "And(p, q)"
    assert str(simplify(Not(2 * x + 1 >= 5))) == "x < 2"
    assert is_false(simplify(And(p, False))) and simplify(Sum([x] * 40) - 40 * x + 1) == 1


def test_substitute_replaces_all_at_once():
    assert str(substitute(x - y, (x, y), (y, x))) == "y - x"
    assert str(substitute(And(p, x + 1 > 0), [(x + 1, 2), (p, q)])) == "And(q, 2 > 0)"


def test_depth_and_sharing_are_no_obstacle():
    deep, shared = x, x
    for _ in range(10_000):
        deep, shared = If(p, -deep, 1), shared + shared
    for term in (deep, shared):
        assert "..." in str(term) and len(term.sexpr()) < 10**6
        assert eq(substitute(substitute(term, (x, y)), (y, x)), term)
    assert simplify(substitute(deep, (p, True), (x, 5))) == 5


def test_options_of_printing():
    set_option(max_args=2, rational_to_decimal=True, precision=2, html_mode=False)
    assert str(And(x > Q(1, 3), p, q)).endswith("p, ...)") and str(Q(1, 3)) == "0.33?"


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("Int('n')", "Int is not supported"),
        ("ForAll([x], x > 0)", "no quantifiers"),
        ("x % 2", "needs integers"),
        ("And(p, x + 1)", "found the real term x + 1"),
        ("Not(None)", "found NoneType"),
        ("0 < x < 1", "x > 0 has no truth value"),
        ("x + float('nan')", "nan"),
        ("RealVal('one')", "one"),
        ("RealVal(x)", "x is not a number"),
        ("Q(1, 0)", "denominator is zero"),
        ("Q(1, 2).as_long()", "not an integer"),
        ("AtMost(p, q)", "must be the bound"),
        ("PbLe([p], 1)", "pair"),
        ("substitute(x, (x, p))", "differ in sort"),
        ("substitute(x, x, y)", "pairs"),
        ("simplify(x / 0)", "division by zero"),
        ("x.arg(0)", "no argument"),
        ("set_option(no_such=1)", "no-such"),
    ],
)
def test_an_exception_names_its_cause(code, cause):
    with pytest.raises(Z3Exception) as raised:
        eval(code)
    assert cause in str(raised.value)


def test_every_public_name_has_a_docstring():
    for name in set(smt_lra.__all__) - {"Fraction"}:
        item = getattr(smt_lra, name)
        members = vars(item).items() if isinstance(item, type) else []
        methods = [member for key, member in members if key[0] != "_" and callable(member)]
        assert all(each.__doc__ for each in [item, *methods]), name
