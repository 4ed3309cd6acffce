//! Simplification under scopes, assumptions and named assertions.

use super::*;
use crate::term::Comparison::{self, *};
use crate::term::Sort;

/// `x_left comparison x_right + offset`.
fn link(solver: &mut Solver, left: u32, comparison: Comparison, right: u32, offset: i64) -> Term {
    let terms = &mut solver.terms;
    let [left, right] = [left, right].map(|number| terms.variable(Sort::Real, number));
    let offset = terms.constant(offset.into());
    let right = terms.weighted_sum([(right, 1.into()), (offset, 1.into())]).unwrap();
    terms.compare(left, comparison, right).unwrap()
}

fn count(solver: &Solver, name: &str) -> f64 {
    solver.statistics().get(name).unwrap()
}

#[test]
fn removed_variable_comes_back_for_an_assumption() {
    let mut solver = solver_with(&[("certify", "true"), ("project", "false")]);
    for number in 0..3 {
        let step = link(&mut solver, number + 1, Equal, number, 1);
        solver.assert(step);
    }
    assert_eq!(solver.check(&[]), Ok(Answer::Sat));
    assert_eq!(
        (count(&solver, "solved_variables"), count(&solver, "restored_formulas")),
        (3.0, 0.0)
    );
    let early = link(&mut solver, 3, Less, 0, 3);
    assert_eq!(solver.check(&[early]), Ok(Answer::Unsat));
    assert_eq!(solver.check(&[!early]), Ok(Answer::Sat));
    assert!(count(&solver, "restored_formulas") > 0.0);
}

#[test]
fn rewrites_end_with_their_scope_and_counters_go_on() {
    let mut solver = solver_with(&[("certify", "true"), ("project", "false")]);
    for (round, offset) in [1, 2].into_iter().enumerate() {
        solver.push();
        for formula in [link(&mut solver, 1, Equal, 0, offset), link(&mut solver, 1, Greater, 0, 1)]
        {
            solver.assert(formula);
        }
        assert_eq!(solver.check(&[]), Ok([Answer::Unsat, Answer::Sat][round]));
        solver.pop();
        assert_eq!(count(&solver, "simplified_batches"), 1.0 + round as f64);
    }
}

#[test]
fn core_under_simplification_names_only_what_was_used() {
    let mut solver = solver_with(&[("certify", "true"), ("project", "false")]);
    let links =
        [(1, Equal, 0, 1), (5, Equal, 4, 7), (2, Equal, 1, 1), (2, Less, 0, 2), (6, Less, 5, 0)];
    let formulas =
        links.map(|(a, comparison, b, offset)| link(&mut solver, a, comparison, b, offset));
    formulas.iter().for_each(|&formula| solver.assert_tracked(formula));
    assert_eq!(solver.check(&[]), Ok(Answer::Unsat));
    assert!(count(&solver, "solved_variables") > 0.0);
    assert_eq!(solver.core(), Some(&[formulas[0], formulas[2], formulas[3]][..]));
}

#[test]
fn limit_during_minimisation_leaves_a_core() {
    let mut sizes = Vec::new();
    for polls in 0..200 {
        let mut solver = solver_with(&[("minimal-cores", "true")]);
        let [p, q] = [0, 1].map(|number| solver.terms.variable(Sort::Bool, number));
        let not_both = solver.terms.or([!p, !q]);
        solver.assert(not_both);
        let r = solver.terms.variable(Sort::Bool, 2);
        let cases = [r, !r].map(|case| solver.terms.or([case, !q]));
        cases.into_iter().for_each(|case| solver.assert(case));
        solver.limits.polls_left.set(Some(polls));
        if solver.check(&[p, q]) == Ok(Answer::Unsat) {
            sizes.push(solver.core().unwrap().len());
        } else {
            assert!(sizes.is_empty(), "more time lost the answer");
        }
    }
    assert_eq!((sizes.first(), sizes.last()), (Some(&2), Some(&1)));
}

#[test]
fn resolution_graphs_are_well_formed() {
    assert_agrees_with_oracle(&[("certify", "true"), ("produce-interpolants", "true")], 600..660);
}

#[test]
fn core_has_a_conjunction_whose_negation_came_first() {
    for certify in ["false", "true"] {
        let mut solver = solver_with(&[("certify", certify)]);
        let [p, q] = [0, 1].map(|number| solver.terms.variable(Sort::Bool, number));
        let both = solver.terms.and([p, q]);
        solver.assert_tracked(!both);
        solver.push();
        solver.assert_tracked(both);
        assert_eq!(solver.check(&[]), Ok(Answer::Unsat));
        assert_eq!(solver.core(), Some(&[!both, both][..]));
    }
}
