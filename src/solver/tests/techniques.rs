//! Formulas too large for the oracle, shaped to reach each technique of the search. The checker
//! confirms every answer, and a counter shows that the technique took part.

use super::solver_with;
use crate::number::Rational;
use crate::solver::{Answer, Solver};
use crate::term::{Comparison, Sort, Term, Terms};

pub(super) type Random = fastrand::Rng;

pub(super) fn reals(terms: &mut Terms, count: usize) -> Vec<Term> {
    (0..count).map(|_| terms.fresh_variable(Sort::Real)).collect()
}

pub(super) fn compare(
    terms: &mut Terms,
    sum: &[(Term, Rational)],
    comparison: Comparison,
    bound: i64,
) -> Term {
    let (sum, bound) = (terms.weighted_sum(sum.to_vec()).unwrap(), terms.constant(bound.into()));
    terms.compare(sum, comparison, bound).unwrap()
}

/// An atom over `width` of the variables, with coefficients up to `size`.
fn random_atom(
    terms: &mut Terms,
    over: &[Term],
    width: usize,
    size: i64,
    random: &mut Random,
) -> Term {
    let mut monomial = |_| (over[random.usize(..over.len())], random.i64(-size..=size).into());
    let sum: Vec<_> = (0..width).map(&mut monomial).collect();
    let comparison = [Comparison::Less, Comparison::AtMost, Comparison::AtLeast][random.usize(..3)];
    compare(terms, &sum, comparison, random.i64(-6..=6))
}

/// Runs `script` on certifying solvers, and returns the totals of the named counters. Both
/// answers must occur.
pub(super) fn totals<const N: usize>(
    flags: &[(&str, &str)],
    counters: [&str; N],
    script: impl Fn(&mut Solver, &mut Random) -> Vec<Answer>,
) -> [f64; N] {
    let (mut totals, mut answers) = ([0.0; N], Vec::new());
    for seed in 0..12 {
        let mut solver = solver_with(&[flags, &[("certify", "true")]].concat());
        answers.extend(script(&mut solver, &mut Random::with_seed(seed)));
        for (total, name) in totals.iter_mut().zip(counters) {
            *total += solver.statistics().get(name).unwrap();
        }
    }
    assert!(answers.contains(&Answer::Sat) && answers.contains(&Answer::Unsat), "{answers:?}");
    assert!(answers.iter().all(|answer| !matches!(answer, Answer::Unknown(_))));
    totals
}

/// Three rounds of random clauses over atoms, each in a scope, above a base that stays.
fn clauses(
    width: usize,
    size: i64,
    length: usize,
    count: usize,
) -> impl Fn(&mut Solver, &mut Random) -> Vec<Answer> {
    move |solver, random| {
        let variables = reals(&mut solver.terms, 10);
        let mut add = |solver: &mut Solver, count| {
            for _ in 0..count {
                let atom = |_| random_atom(&mut solver.terms, &variables, width, size, random);
                let atoms: Vec<Term> = (0..length).map(atom).collect();
                let clause = solver.terms.or(atoms);
                solver.assert(clause);
            }
        };
        add(solver, count);
        let round = |round| {
            solver.push();
            add(solver, count * round / 2);
            let answer = solver.check(&[]).unwrap();
            solver.pop();
            answer
        };
        [1, 3, 0].map(round).into()
    }
}

#[test]
fn floating_point_results_are_confirmed_by_guessed_and_by_solved_multipliers() {
    let counters = ["float_pivots", "exact_solves"];
    let [pivots, solves] = totals(&[], counters, clauses(6, 1000, 1, 12));
    assert!(pivots > 0.0 && solves > 0.0);
    let [pivots, _] = totals(&[], counters, clauses(3, 1, 2, 25));
    assert!(pivots > 0.0);
}

/// Tasks that must not overlap, under three deadlines in turn. Times are multiples of `unit`.
fn schedule(unit: Rational) -> impl Fn(&mut Solver, &mut Random) -> Vec<Answer> {
    move |solver, random| {
        let starts = reals(&mut solver.terms, 5);
        let lengths: Vec<i64> = starts.iter().map(|_| random.i64(1..9)).collect();
        let (plus, minus) = (unit.recip(), -unit.recip());
        for (i, &start) in starts.iter().enumerate() {
            for j in 0..i {
                let gap = [(start, plus.clone()), (starts[j], minus.clone())];
                let after = compare(&mut solver.terms, &gap, Comparison::Greater, lengths[j]);
                let before = compare(&mut solver.terms, &gap, Comparison::Less, -lengths[i]);
                let apart = solver.terms.or([before, after]);
                solver.assert(apart);
            }
        }
        let round = |spare: i64| {
            solver.push();
            for (&start, length) in starts.iter().zip(&lengths) {
                let latest = lengths.iter().sum::<i64>() + spare - length;
                for (comparison, bound) in [(Comparison::AtLeast, 0), (Comparison::AtMost, latest)]
                {
                    let atom =
                        compare(&mut solver.terms, &[(start, plus.clone())], comparison, bound);
                    solver.assert(atom);
                }
            }
            let answer = solver.check(&[]).unwrap();
            solver.pop();
            // With no time to spare, only the strictness of the bounds is in the way.
            assert_eq!(answer, if spare > 0 { Answer::Sat } else { Answer::Unsat });
            answer
        };
        [0, 1, -1].map(round).into()
    }
}

#[test]
fn schedules_are_decided_by_negative_cycles_and_not_by_branching() {
    let counters = ["negative_cycles", "branches"];
    let run = |graph, unit| totals(&[("graph", graph)], counters, schedule(unit));
    let [cycles, branches] = run("true", Rational::new(2, 7));
    assert!(cycles > 0.0 && branches == 0.0);
    assert_eq!(run("true", (1 << 60).into()), [0.0; 2], "too long for machine words");
    assert_eq!(run("false", Rational::ONE), [0.0; 2]);
}

#[test]
fn exact_tableau_alone_handles_long_numbers() {
    let counters = ["pivots", "float_pivots"];
    let [pivots, floats] = totals(&[("float", "false")], counters, clauses(6, 1 << 40, 1, 12));
    assert!(pivots > 0.0 && floats == 0.0);
}

#[test]
fn differences_too_fine_for_floats_go_back_to_the_tableau() {
    let [failures] = totals(&[], ["float_failures"], |solver, random| {
        let variables = reals(&mut solver.terms, 6);
        for _ in 0..12 {
            // All nearly parallel, so that floats cannot tell them apart.
            let sum: Vec<_> =
                variables.iter().map(|&x| (x, ((1 << 58) + random.i64(-3..=3)).into())).collect();
            let comparison = if random.bool() { Comparison::Less } else { Comparison::AtLeast };
            let atom = compare(&mut solver.terms, &sum, comparison, random.i64(-3..=3));
            solver.assert(atom);
        }
        solver.push();
        vec![solver.check(&[]).unwrap()]
    });
    assert!(failures > 0.0);
}

#[test]
fn long_searches_reach_every_kind_of_maintenance() {
    let counters = ["restarts", "reorders", "excursions", "deleted_clauses", "short_backtracks"];
    let reached = totals(&[("split", "false")], counters, counter_targets);
    assert!(reached.iter().all(|&total| total > 0.0), "{counters:?}: {reached:?}");
}

#[test]
fn conflicts_are_explained_by_looser_bounds() {
    let [weakened] = totals(&[("float", "false")], ["weakened_bounds"], clauses(2, 1, 2, 50));
    assert!(weakened > 0.0);
}

#[test]
fn integer_programs_are_decided_by_branching() {
    let [branches] = totals(&[], ["branches"], |solver, random| {
        solver.push();
        let items = reals(&mut solver.terms, 10);
        for &item in &items {
            let [off, on, above, below] = [
                (Comparison::AtMost, 0),
                (Comparison::AtLeast, 1),
                (Comparison::AtLeast, 0),
                (Comparison::AtMost, 1),
            ]
            .map(|(comparison, bound)| {
                compare(&mut solver.terms, &[(item, 1.into())], comparison, bound)
            });
            let either = solver.terms.or([off, on]);
            [above, below, either].into_iter().for_each(|formula| solver.assert(formula));
        }
        for (comparison, bound) in [(Comparison::AtLeast, 60), (Comparison::AtMost, 45)] {
            let sum: Vec<_> = items.iter().map(|&item| (item, random.i64(5..20).into())).collect();
            let atom = compare(&mut solver.terms, &sum, comparison, bound);
            solver.assert(atom);
        }
        vec![solver.check(&[]).unwrap()]
    });
    assert!(branches > 0.0);
}

/// A counter that starts at zero, and then either stays or goes up by one in each step.
fn counter(solver: &mut Solver, steps: usize) -> Term {
    let values = reals(&mut solver.terms, steps + 1);
    let start = compare(&mut solver.terms, &[(values[0], 1.into())], Comparison::Equal, 0);
    solver.assert(start);
    for pair in values.windows(2) {
        let change = [(pair[1], 1.into()), (pair[0], (-1).into())];
        let moves = [0, 1].map(|by| compare(&mut solver.terms, &change, Comparison::Equal, by));
        let either = solver.terms.or(moves);
        solver.assert(either);
    }
    values[steps]
}

/// Whether a counter can reach each of several multiples of a half, each in a scope.
fn counter_targets(solver: &mut Solver, random: &mut Random) -> Vec<Answer> {
    let last = [(counter(solver, 7), 2.into())];
    let round = |_| {
        let twice = random.i64(0..=14);
        solver.push();
        let goal = compare(&mut solver.terms, &last, Comparison::Equal, twice);
        solver.assert(goal);
        let answer = solver.check(&[]).unwrap();
        assert_eq!(answer == Answer::Sat, twice % 2 == 0);
        solver.pop();
        answer
    };
    (0..4).map(round).collect()
}

#[test]
fn a_wide_goal_is_taken_case_by_case_in_a_scope() {
    let flags = [("simplify", "false")];
    let [refuted] = totals(&flags, ["refuted_cases"], |solver, random| {
        let last = [(counter(solver, 6), 2.into())];
        let round = |_| {
            let twice: Vec<i64> = (0..4).map(|_| 2 * random.i64(0..6) + 1).collect();
            let odd_one = random.i64(0..=12);
            solver.push();
            let case = |value| compare(&mut solver.terms, &last, Comparison::Equal, value);
            let cases: Vec<Term> = twice.into_iter().chain([odd_one]).map(case).collect();
            let goal = solver.terms.or(cases);
            solver.assert(goal);
            let answer = solver.check(&[]).unwrap();
            assert_eq!(answer == Answer::Sat, odd_one % 2 == 0);
            solver.pop();
            answer
        };
        (0..2).map(round).collect()
    });
    assert!(refuted > 0.0);
}

/// Queens on a board of their own number's width have room from four on.
#[test]
fn queens_are_placed_by_first_fail_decisions() {
    let [decisions] = totals(&[], ["first_fail_decisions"], |solver, random| {
        let round = |size: i64| {
            solver.push();
            let columns = reals(&mut solver.terms, size as usize);
            for (row, &x) in (0..).zip(&columns) {
                let at = |k| compare(&mut solver.terms, &[(x, 1.into())], Comparison::Equal, k);
                let places: Vec<Term> = (0..size).map(at).collect();
                let placed = solver.terms.or(places);
                solver.assert(placed);
                for (distance, &y) in (1..=row).rev().zip(&columns) {
                    for shift in [-distance, 0, distance] {
                        let gap = [(x, 1.into()), (y, (-1).into())];
                        let attacks = compare(&mut solver.terms, &gap, Comparison::Equal, shift);
                        solver.assert(!attacks);
                    }
                }
            }
            let answer = solver.check(&[]).unwrap();
            assert_eq!(answer == Answer::Sat, size > 3);
            solver.pop();
            answer
        };
        [random.i64(4..8), 3].map(round).into()
    });
    assert!(decisions > 0.0);
}

#[test]
fn conflicts_split_under_scopes_are_certified() {
    let [atoms, lemmas] = totals(&[], ["cut_atoms", "cut_lemmas"], counter_targets);
    assert!(atoms > 0.0 && lemmas > atoms);
}

/// Rounded multipliers can give a conflict that uses `x <= 1`, and also premises that add up to it.
#[test]
fn a_cut_that_is_also_a_premise_is_certified() {
    let mut solver = solver_with(&[("certify", "true"), ("simplify", "false")]);
    let terms = &mut solver.terms;
    let [x, y, z] = [(); 3].map(|()| terms.fresh_variable(Sort::Real));
    let [a, b, goal] = [(); 3].map(|()| terms.fresh_variable(Sort::Bool));
    let mut at_most = |sum: &[(Term, i64)], bound| {
        let sum: Vec<_> = sum.iter().map(|&(variable, by)| (variable, by.into())).collect();
        compare(terms, &sum, Comparison::AtMost, bound)
    };
    let premises = [
        at_most(&[(x, 1), (y, -1)], 0),
        at_most(&[(y, 1)], 1),
        at_most(&[(z, 1), (x, -2)], 0),
        at_most(&[(x, 1)], 1),
        at_most(&[(z, -1)], -3),
    ];
    let [_, _, link, cut, high] = premises;
    // Unit propagation gets from the cut's negation to the goal's, but not back.
    for clause in [&premises[..], &[cut, a], &[cut, b], &[!a, !b, !goal]] {
        let clause = solver.terms.or(clause.to_vec());
        solver.assert(clause);
    }
    assert_eq!(solver.check(&[]), Ok(Answer::Sat));

    let (pipeline, work) = solver.pipeline();
    pipeline.engine.plant_conflicts(&premises, work.terms);
    assert_eq!(solver.check(&[link, high, goal]), Ok(Answer::Unsat));
    assert_eq!(solver.statistics().get("cut_lemmas"), Some(2.0));
}

#[test]
fn atoms_that_the_formula_does_not_need_are_not_decided() {
    let decisions = ["true", "false"].map(|justify| {
        let mut solver = solver_with(&[("justify", justify), ("simplify", "false")]);
        let variables = reals(&mut solver.terms, 50);
        let positive = |&x| compare(&mut solver.terms, &[(x, 1.into())], Comparison::AtLeast, 0);
        let atoms: Vec<Term> = variables.iter().map(positive).collect();
        let any = solver.terms.or(atoms);
        solver.assert(any);
        assert_eq!(solver.check(&[]), Ok(Answer::Sat));
        solver.statistics().get("decisions").unwrap()
    });
    assert_eq!(decisions, [1.0, 50.0]);
}

#[test]
fn sum_of_choices_is_bounded_before_any_is_made() {
    let mut solver = solver_with(&[]);
    let [zero, three] = [0, 3].map(|value| solver.terms.constant(value.into()));
    let choice = |_| {
        let condition = solver.terms.fresh_variable(Sort::Bool);
        (solver.terms.ite(condition, three, zero), Rational::ONE)
    };
    let sum: Vec<_> = (0..60).map(choice).collect();
    let too_much = compare(&mut solver.terms, &sum, Comparison::Greater, 180);
    solver.assert(too_much);
    assert_eq!(solver.check(&[]), Ok(Answer::Unsat));
    assert_eq!(solver.statistics().get("decisions"), Some(0.0));
}

#[test]
fn nest_of_ites_is_one_column() {
    let mut solver = solver_with(&[("lift-ite", "false")]);
    let nest = (0..500).fold(solver.terms.constant((-1).into()), |inner, level| {
        let (condition, leaf) =
            (solver.terms.fresh_variable(Sort::Bool), solver.terms.constant(level.into()));
        solver.terms.ite(condition, leaf, inner)
    });
    let negative = compare(&mut solver.terms, &[(nest, 1.into())], Comparison::Less, 0);
    solver.assert(negative);
    assert_eq!(solver.check(&[]), Ok(Answer::Sat));
    assert_eq!(solver.statistics().get("columns"), Some(1.0));
}
