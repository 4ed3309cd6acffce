//! Propagation of difference constraints, on formulas too large for the oracle. The checker
//! confirms every answer, and with it every explanation that a refutation uses.

use super::solver_with;
use super::techniques::{Random, compare, reals, totals};
use crate::number::Rational;
use crate::solver::{Answer, Solver};
use crate::term::{Comparison, Sort, Term, Terms};

/// `first + lag <= second`, or the same strictly.
fn precedes(terms: &mut Terms, first: Term, lag: i64, second: Term, strict: bool) -> Term {
    let gap = [(second, Rational::ONE), (first, Rational::MINUS_ONE)];
    compare(terms, &gap, if strict { Comparison::Greater } else { Comparison::AtLeast }, lag)
}

/// Two tasks, each a start and a length, do not overlap.
fn apart(terms: &mut Terms, one: (Term, i64), other: (Term, i64)) -> Term {
    let before = precedes(terms, one.0, one.1, other.0, false);
    let after = precedes(terms, other.0, other.1, one.0, false);
    terms.or([before, after])
}

/// Five jobs on four machines, under ever earlier deadlines until one cannot be met. A `mixed` shop
/// also bounds a sum of three starts.
fn job_shop(mixed: bool) -> impl Fn(&mut Solver, &mut Random) -> Vec<Answer> {
    move |solver, random| {
        let [begin, end] = reals(&mut solver.terms, 2)[..] else { unreachable!() };
        let (terms, mut formulas) = (&mut solver.terms, Vec::new());
        let mut machines = vec![Vec::new(); 4];
        for _ in 0..5 {
            random.shuffle(&mut machines);
            let mut last = (begin, 0);
            for (machine, start) in machines.iter_mut().zip(reals(terms, 4)) {
                let length = random.i64(1..9);
                formulas.push(precedes(terms, last.0, last.1, start, random.bool()));
                last = (start, length);
                formulas.extend(machine.iter().map(|&rival| apart(terms, last, rival)));
                machine.push(last);
            }
            formulas.push(precedes(terms, last.0, last.1, end, false));
        }
        if mixed {
            let starts = machines[0][..3].iter().map(|task| (task.0, Rational::ONE));
            let sum: Vec<_> = starts.chain([(begin, (-3).into())]).collect();
            formulas.push(compare(terms, &sum, Comparison::AtMost, 70));
        }
        formulas.into_iter().for_each(|formula| solver.assert(formula));
        let mut answers = Vec::new();
        for deadline in (0..=48).rev().step_by(3) {
            solver.push();
            let in_time = precedes(&mut solver.terms, end, -deadline, begin, false);
            solver.assert(in_time);
            answers.push(solver.check(&[]).unwrap());
            solver.pop();
            if answers.contains(&Answer::Unsat) {
                break;
            }
        }
        answers
    }
}

/// Random clauses of two differences, under more and more assumptions.
fn temporal_problem(solver: &mut Solver, random: &mut Random) -> Vec<Answer> {
    let events = reals(&mut solver.terms, 14);
    let mut atom = |terms: &mut Terms| {
        let pair = random.choose_multiple(events.iter().copied(), 2);
        let first = random.usize(..2);
        precedes(terms, pair[first], random.i64(-20..=20), pair[1 - first], random.bool())
    };
    for _ in 0..55 {
        let atoms = [(); 2].map(|()| atom(&mut solver.terms));
        let clause = solver.terms.or(atoms);
        solver.assert(clause);
    }
    let assumed = [(); 6].map(|()| atom(&mut solver.terms));
    [0, 3, 6].map(|count| solver.check(&assumed[..count]).unwrap()).into()
}

#[test]
fn time_windows_imply_the_order_of_tasks() {
    let counters = ["window_implications", "theory_explanations"];
    for mixed in [false, true] {
        let reached = totals(&[], counters, job_shop(mixed));
        assert!(reached.iter().all(|&total| total > 0.0), "{counters:?}: {reached:?}");
    }
    assert_eq!(totals(&[("propagate-differences", "false")], counters, job_shop(false)), [0.0; 2]);
}

#[test]
fn tabu_search_finds_schedules() {
    let [steps, schedules] = totals(&[], ["tabu_steps", "tabu_schedules"], job_shop(false));
    assert!(steps > 0.0 && schedules > 0.0);
    assert_eq!(totals(&[("tabu", "false")], ["tabu_steps"], job_shop(false)), [0.0]);
}

#[test]
fn a_shop_without_unconditional_bounds_does_not_restart_at_every_decision() {
    for seed in 0..6 {
        let mut random = Random::with_seed(seed);
        let mut solver =
            solver_with(&[("schedules", "short+restart_unit:256+long_restart_unit:256")]);
        let terms = &mut solver.terms;
        let guards = [(); 2].map(|()| terms.fresh_variable(Sort::Bool));
        let (begin, mut formulas) = (reals(terms, 1)[0], vec![terms.or(guards)]);
        let (mut machines, mut bounds) = (vec![Vec::new(); 7], Vec::new());
        for _ in 0..7 {
            random.shuffle(&mut machines);
            let mut last = (begin, 0);
            for (machine, start) in machines.iter_mut().zip(reals(terms, 7)) {
                bounds.push(precedes(terms, last.0, last.1, start, false));
                last = (start, random.i64(1..=20));
                formulas.extend(machine.iter().map(|&rival| apart(terms, last, rival)));
                machine.push(last);
            }
            bounds.push(precedes(terms, last.0, last.1 - 120, begin, false));
        }
        for bound in bounds {
            formulas.extend(guards.map(|guard| terms.or([!guard, bound])));
        }
        formulas.into_iter().for_each(|formula| solver.assert(formula));
        assert!(matches!(solver.check(&[]), Ok(Answer::Sat | Answer::Unsat)));
        let restarts = solver.statistics().get("restarts").unwrap();
        assert!(restarts < 40.0, "seed {seed}: {restarts} restarts");
    }
}

#[test]
fn paths_imply_atoms_where_there_is_no_hub() {
    let flags = [("schedules", "short+hub_percent:101")];
    assert!(totals(&flags, ["path_implications"], temporal_problem)[0] > 0.0);
}
