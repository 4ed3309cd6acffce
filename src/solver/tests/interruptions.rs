//! Checks that a limit ends at a random point leave nothing behind that spoils a later one.

use super::*;
use crate::term::Sort;

/// Runs seeded scripts in which most steps start a check and cut it short.
fn assert_recovers(flags: &[(&str, &str)], seeds: std::ops::Range<u64>) {
    let (mut interrupted, mut answers) = (0, [0, 0]);
    for seed in seeds {
        let context = format!("seed {seed} with {flags:?}");
        let mut random = fastrand::Rng::with_seed(seed);
        let mut solver = solver_with(flags);
        let mut scopes = vec![Vec::new()];
        for _ in 0..40 {
            let count = random.usize(..5).saturating_sub(2);
            let assumed: Vec<_> = (0..count).map(|_| Formula::random(&mut random, 1)).collect();
            let asserted = scopes.concat();
            match random.u32(..12) {
                0..2 if scopes.len() > 1 => {
                    solver.pop();
                    scopes.pop();
                }
                0..3 if scopes.len() < 4 => {
                    solver.push();
                    scopes.push(Vec::new());
                }
                0..7 if asserted.len() < 2 + 2 * scopes.len() => {
                    let formula = Formula::random(&mut random, 2);
                    let term = formula.build(&mut solver.terms);
                    match seed % 3 == 2 && random.bool() {
                        true => solver.assert_tracked(term),
                        false => solver.assert(term),
                    }
                    scopes.last_mut().unwrap().push((formula, term));
                }
                0..11 => {
                    let terms: Vec<_> =
                        assumed.iter().map(|f| f.build(&mut solver.terms)).collect();
                    let most = 1 << random.u32(1..7);
                    solver.limits.polls_left.set(Some(random.u32(..most)));
                    let answer = solver.check(&terms).expect(&context);
                    solver.limits.polls_left.set(None);
                    if answer == Answer::Unknown(UnknownReason::Interrupted) {
                        interrupted += 1;
                    } else {
                        let holds =
                            satisfiable(asserted.iter().map(|pair| &pair.0).chain(&assumed));
                        let expected = if holds { Answer::Sat } else { Answer::Unsat };
                        assert_eq!(answer, expected, "{context}");
                    }
                }
                _ => answers[usize::from(check(&mut solver, &asserted, &assumed, &context))] += 1,
            }
        }
    }
    assert!(interrupted > 0 && answers[0] > 0 && answers[1] > 0, "{interrupted}, {answers:?}");
}

#[test]
fn the_simplex_recovers_from_interruptions() {
    assert_recovers(&[], 0..150);
    assert_recovers(&[("certify", "true")], 200..240);
    assert_recovers(&[("float", "false")], 300..330);
}

#[test]
fn the_other_searches_and_theories_recover_from_interruptions() {
    assert_recovers(&[("search", "cells")], 400..420);
    assert_recovers(&[("theory", "cra")], 500..520);
}

#[test]
fn sharing_is_seen_after_an_interrupted_encoding() {
    let mut solver = solver_with(&[("simplify", "false")]);
    let mut formula = solver.terms.variable(Sort::Bool, 0);
    for level in 0..16 {
        let [p, q] = [1, 2].map(|offset| solver.terms.variable(Sort::Bool, 2 * level + offset));
        let sides = [p, q].map(|side| solver.terms.or([side, formula]));
        formula = solver.terms.or(sides);
    }
    solver.assert(formula);
    solver.limits.polls_left.set(Some(0));
    assert_eq!(solver.check(&[]), Ok(Answer::Unknown(UnknownReason::Interrupted)));
    solver.limits.polls_left.set(None);
    solver.assert(formula);
    assert_eq!(solver.check(&[]), Ok(Answer::Sat));
    // Each shared level has a gate, beside the 33 inputs.
    assert_eq!(solver.statistics().get("boolean_variables"), Some(33.0 + 15.0));
}
