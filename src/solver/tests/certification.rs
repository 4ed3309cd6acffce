//! A fault in any stage ends in a refusal, and never in a wrong answer.

use super::*;
use crate::term::{Comparison, Sort};

/// A solver that has found a model of `x > 0` and `y > 0` in a scope.
fn satisfied_solver() -> Solver {
    let mut solver = solver_with(&[("certify", "true")]);
    solver.push();
    for _ in 0..2 {
        let variable = solver.terms.fresh_variable(Sort::Real);
        let zero = solver.terms.constant(0.into());
        let positive = solver.terms.compare(variable, Comparison::Greater, zero).unwrap();
        solver.assert(positive);
    }
    assert_eq!(solver.check(&[]), Ok(Answer::Sat));
    solver
}

#[test]
fn wrong_sat_is_never_answered() {
    let mut solver = satisfied_solver();
    solver.stack.assertions[1] = !solver.stack.assertions[1];
    let refusal = CertificationFailure("formula 2 of 2 is false in the model".into());
    assert_eq!(solver.check(&[]), Err(refusal));
    assert!(solver.model().is_none());
}

#[test]
fn unsat_from_a_conjunct_that_was_never_asserted_is_never_answered() {
    let mut solver = satisfied_solver();
    let (pipeline, work) = solver.pipeline();
    pipeline.engine.encode(&[Term::FALSE], work.terms, work.limits).unwrap();
    assert!(solver.check(&[]).is_err_and(|failure| failure.0.contains("has not derived")));
    assert!(solver.core().is_none());
}

#[test]
fn conjunct_that_is_encoded_outside_its_scope_is_refused() {
    let mut solver = solver_with(&[("certify", "true"), ("simplify", "false")]);
    let p = solver.terms.fresh_variable(Sort::Bool);
    solver.assert(!p);
    assert_eq!(solver.check(&[]), Ok(Answer::Sat));
    let (pipeline, work) = solver.pipeline();
    pipeline.engine.encode(&[p], work.terms, work.limits).unwrap();
    solver.push();
    solver.assert(p);
    assert!(solver.check(&[]).is_err_and(|failure| failure.0.contains("has not derived")));
}
