//! One problem for each pass, with the conjuncts that it must become.

use std::sync::atomic::Ordering;

use super::*;
use crate::solver::Answer;
use Comparison::*;

pub(super) type Example = (Problem, Vec<Term>);

/// `x < l ≤ y ∨ (2l = x + y ∧ l ≠ 3)`, where `x` and `y` are shared and `l` is not.
pub(super) fn projection() -> Example {
    let mut p = Problem::new(&["project"]);
    let [x, y, l] = p.variables(Sort::Real);
    let between = [p.atom(&[(1, x), (-1, l)], Less, 0), p.atom(&[(1, l), (-1, y)], AtMost, 0)];
    let mean = [p.atom(&[(2, l), (-1, x), (-1, y)], Equal, 0), !p.atom(&[(1, l)], Equal, 3)];
    let cubes = [between, mean].map(|cube| p.terms().and(cube));
    p.assert_any(cubes);
    let apart = !p.atom(&[(1, x), (1, y)], Equal, 1);
    p.assert(apart);
    let sides = [Less, Greater].map(|side| p.atom(&[(1, x), (1, y)], side, 6));
    let below = p.atom(&[(1, x), (-1, y)], Less, 0);
    let projected = p.terms().or([below, sides[0], sides[1]]);
    (p, vec![apart, projected])
}

/// `g → x = y + 1` and `g → x + z < 0`.
pub(super) fn guarded() -> Example {
    let mut p = Problem::new(&["solve-guarded"]);
    let ([x, y, z], [g]) = (p.variables(Sort::Real), p.variables(Sort::Bool));
    for atom in [p.atom(&[(1, x), (-1, y)], Equal, 1), p.atom(&[(1, x), (1, z)], Less, 0)] {
        p.assert_any([!g, atom]);
    }
    let solved = p.atom(&[(1, y), (1, z)], Less, -1);
    let expected = p.terms().implies(g, solved);
    (p, vec![expected])
}

/// `x - 2·ite(c, 1, y) > 0`.
pub(super) fn choice() -> Example {
    let mut p = Problem::new(&["lift-ite"]);
    let ([x, y], [c], one) = (p.variables(Sort::Real), p.variables(Sort::Bool), p.number(1));
    let choice = p.terms().ite(c, one, y);
    p.assert_atom(&[(1, x), (-2, choice)], Greater, 0);
    let branches = [p.atom(&[(1, x)], Greater, 2), p.atom(&[(1, x), (-2, y)], Greater, 0)];
    let expected = p.terms().ite(c, branches[0], branches[1]);
    (p, vec![expected])
}

/// `t` is 7 if `b` and 2 if not, and `t + x > 0`. What it becomes has a new variable.
pub(super) fn table() -> Example {
    let mut p = Problem::new(&["linearize"]);
    let ([t, x], [b]) = (p.variables(Sort::Real), p.variables(Sort::Bool));
    for (guard, value) in [(b, 7), (!b, 2)] {
        let equation = p.atom(&[(1, t)], Equal, value);
        p.assert_any([!guard, equation]);
    }
    p.assert_atom(&[(1, t), (1, x)], Greater, 0);
    (p, Vec::new())
}

/// `b`, `x ≥ 1`, `y ≤ 2`, `y ≥ 2`, and a clause in which only `x ≠ 1` can hold.
pub(super) fn facts() -> Example {
    let mut p = Problem::new(&["propagate-facts"]);
    let ([x, y], [b]) = (p.variables(Sort::Real), p.variables(Sort::Bool));
    p.assert(b);
    p.assert_atom(&[(1, x)], AtLeast, 1);
    p.assert_atom(&[(1, y)], AtMost, 2);
    p.assert_atom(&[(1, y)], AtLeast, 2);
    let clause = [!b, p.atom(&[(1, x)], Less, 1), !p.atom(&[(1, x)], Equal, 1)];
    p.assert_any(clause);
    let expected = vec![p.atom(&[(1, x)], Greater, 1), p.atom(&[(1, y)], Equal, 2)];
    (p, expected)
}

/// `x = 2y`, `y = 3z + 1` and `x + z < 9`.
pub(super) fn equations() -> Example {
    let mut p = Problem::new(&["solve-equations"]);
    let [x, y, z] = p.variables(Sort::Real);
    p.assert_atom(&[(1, x), (-2, y)], Equal, 0);
    p.assert_atom(&[(1, y), (-3, z)], Equal, 1);
    p.assert_atom(&[(1, x), (1, z)], Less, 9);
    let expected = vec![p.atom(&[(1, z)], Less, 1)];
    (p, expected)
}

/// Also checks that a model is found and extended.
#[track_caller]
fn counters_of((mut problem, mut expected): Example) -> SimplifyCounters {
    let mut simplified = problem.simplify();
    simplified.conjuncts.sort_unstable();
    expected.sort_unstable();
    assert_eq!(simplified.conjuncts, expected);
    assert_eq!(problem.solver.check(&[]), Ok(Answer::Sat));
    simplified.counters
}

#[test]
fn projection_keeps_strictness_and_splits_a_disequality() {
    assert_eq!(counters_of(projection()).projected_variables, 1);
}

#[test]
fn guarded_equation_is_solved() {
    assert_eq!(counters_of(guarded()).solved_variables, 1);
}

#[test]
fn guarded_equation_stays_if_its_variables_matter_elsewhere() {
    let mut p = Problem::new(&["solve-guarded"]);
    let ([x], [g, h]) = (p.variables(Sort::Real), p.variables(Sort::Bool));
    let [zero, one] = [0, 1].map(|value| p.atom(&[(1, x)], Equal, value));
    p.assert_any([!g, zero]);
    p.assert_any([!h, one]);
    let unchanged = p.assertions.clone();
    assert_eq!(counters_of((p, unchanged)).solved_variables, 0);
}

#[test]
fn ite_is_lifted() {
    assert_eq!(counters_of(choice()).lifted_choices, 1);
}

#[test]
fn affine_table_becomes_a_multiple_of_an_indicator() {
    let (mut p, _) = table();
    let simplified = p.simplify();
    assert_eq!(simplified.counters.linearized_switches, 1);
    let [x, z] = [1, 3].map(|number| p.terms().variable(Sort::Real, number));
    let ends = [p.atom(&[(1, z)], AtMost, 0), p.atom(&[(1, z)], AtLeast, 1)];
    let (least, most) = (p.atom(&[(1, z)], AtLeast, 0), p.atom(&[(1, z)], AtMost, 1));
    let expected = [least, most, p.terms().or(ends), p.atom(&[(5, z), (1, x)], Greater, -2)];
    assert_eq!(simplified.conjuncts, expected);
}

#[test]
fn facts_decide_literals_and_tighten_bounds() {
    assert_eq!(counters_of(facts()).propagated_facts, 3);
}

#[test]
fn equations_are_solved_through_each_other() {
    assert_eq!(counters_of(equations()).solved_variables, 2);
}

#[test]
fn pass_that_outgrows_the_limit_on_constants_changes_nothing() {
    let mut p = Problem::new(&["solve-equations", "propagate-facts"]);
    let ([x, y, z], [b]) = (p.variables(Sort::Real), p.variables(Sort::Bool));
    let two = p.number(2);
    let huge = (0..19).fold(two, |power, _| p.terms().multiply(power, power).unwrap());
    for (left, comparison, right) in [(x, Equal, y), (z, Less, x)] {
        let product = p.terms().multiply(huge, right).unwrap();
        let atom = p.terms().compare(left, comparison, product).unwrap();
        p.assert(atom);
    }
    let expected = p.assertions.clone();
    p.assert(b);
    let simplified = p.simplify();
    assert_eq!((simplified.counters.abandoned_passes, &simplified.conjuncts), (1, &expected));
    assert_eq!(simplified.definitions, [removals::Definition::new(b, Term::TRUE)]);
    assert_eq!(p.audit(&simplified, |_, _| {}), Ok(()));
}

#[test]
fn interruption_ends_the_simplification() {
    let (mut p, _) = projection();
    p.solver.limits().interrupt.store(true, Ordering::Relaxed);
    assert_eq!(p.solver.check(&[]), Ok(Answer::Unknown(UnknownReason::Interrupted)));
    p.solver.limits().interrupt.store(false, Ordering::Relaxed);
    assert_eq!(p.solver.check(&[]), Ok(Answer::Sat));
}
