"""Proofs and interpolants."""

import pytest

from smt_lra import *

a, b, c, d = Reals("a b c d")


def implies(premise, conclusion):
    return Solver().check(premise, Not(conclusion)) == unsat


def test_each_interpolant_leads_to_the_next():
    parts = [And(a >= 0, Or(b == a + 1, b == a + 2)), c >= 2 * b, And(d > c, d < 1)]
    first, second = sequence_interpolant(parts, certify=True)
    assert implies(parts[0], first) and implies(And(first, parts[1]), second)
    assert implies(second, Not(parts[2]))
    assert is_true(simplify(substitute(And(first, second), (b, 1), (c, 2))))


def test_a_part_may_be_a_list():
    assert str(binary_interpolant([a >= 1, b >= a], [c >= b, c < 0])) == "b >= 1"


@pytest.mark.parametrize(
    ("parts", "cause"),
    [([a > 0, b > 0], "answered sat"), ([False], "two parts"), ([a * b > 0, a < 0], r"a\*b")],
)
def test_what_has_no_interpolant(parts, cause):
    with pytest.raises(SolverError, match=cause):
        sequence_interpolant(parts)


def test_a_proof_comes_with_its_problem():
    s = Solver()
    s.add(a > 1, Or(a < 0, b > a))
    assert s.check(b < 1) == unsat
    with pytest.raises(SolverError, match="proofs"):
        s.proof()
    s.set(proof=True)
    assert s.check(b < 1) == unsat
    proof = s.proof()
    assert ":rule la_generic" in str(proof) and "(cl)" in proof.text.splitlines()[-1]
    again = Solver()
    again.from_string(proof.problem)
    assert again.check() == unsat and len(again.assertions()) == 3
