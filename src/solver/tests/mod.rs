//! The whole solver against an independent oracle, on random incremental scripts.

mod certification;
mod differences;
mod interruptions;
mod oracle;
mod scopes;
mod sizes;
mod techniques;

use super::*;
use crate::options::{GROUPS, TECHNIQUES};
use oracle::{Formula, satisfiable};

pub(crate) fn solver_with(flags: &[(&str, &str)]) -> Solver {
    let mut options = Options::short();
    flags.iter().for_each(|(name, value)| options.set(name, value).unwrap());
    options.validate().unwrap();
    Solver::new(options, Limits::default())
}

/// A random formula whose variables have the numbers from `shift` on, so that neighbouring shifts
/// share most of theirs.
pub(crate) fn random_formula(random: &mut fastrand::Rng, shift: u32, terms: &mut Terms) -> Term {
    use crate::term::Sort;
    let formula = Formula::random(random, 2).build(terms);
    let sorts = [Sort::Real; oracle::REALS].into_iter().chain([Sort::Bool; oracle::BOOLS]);
    let rename =
        |(sort, number)| (terms.variable(sort, number), terms.variable(sort, 100 + number + shift));
    let renamings: Vec<(Term, Term)> = sorts.zip(0..).map(rename).collect();
    terms.substitute(formula, &renamings).unwrap().0
}

/// Runs seeded scripts of pushes, pops, assertions and assumptions under these flags, and holds
/// every answer, model and core against the oracle.
pub(crate) fn assert_agrees_with_oracle(flags: &[(&str, &str)], seeds: std::ops::Range<u64>) {
    let mut answers = [0, 0];
    for seed in seeds {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut solver = solver_with(flags);
        let mut scopes = vec![Vec::new()];
        for _ in 0..8 {
            if scopes.len() > 1 && (scopes.len() > 3 || random.bool()) {
                solver.pop();
                scopes.pop();
            }
            if scopes[0].len() > 2 || random.u32(..4) == 0 {
                solver.push();
                scopes.push(Vec::new());
            }
            for _ in 0..random.usize(1..4) {
                let formula = Formula::random(&mut random, 2);
                let term = formula.build(&mut solver.terms);
                match seed % 3 == 2 && random.bool() {
                    true => solver.assert_tracked(term),
                    false => solver.assert(term),
                }
                scopes.last_mut().unwrap().push((formula, term));
            }
            let count = random.usize(..6).saturating_sub(2);
            let assumed: Vec<_> = (0..count).map(|_| Formula::random(&mut random, 1)).collect();
            if random.u32(..5) > 0 {
                let context = format!("seed {seed} with {flags:?}");
                answers[usize::from(check(&mut solver, &scopes.concat(), &assumed, &context))] += 1;
            }
        }
    }
    assert!(answers[0] > 0 && answers[1] > 0, "only one kind of answer: {answers:?}");
}

fn check(
    solver: &mut Solver,
    asserted: &[(Formula, Term)],
    assumed: &[Formula],
    context: &str,
) -> bool {
    let terms: Vec<Term> = assumed.iter().map(|f| f.build(&mut solver.terms)).collect();
    let (untracked, optional) =
        (solver.stack.assertions.clone(), [&solver.stack.tracked[..], &terms].concat());
    let holds_with = |kept: &[Term]| {
        let all = asserted.iter().map(|pair| (&pair.0, &pair.1)).chain(assumed.iter().zip(&terms));
        let kept = all.filter(|pair| untracked.contains(pair.1) || kept.contains(pair.1));
        satisfiable(kept.map(|pair| pair.0))
    };
    let expected = holds_with(&optional);
    let answer = solver.check(&terms);
    assert_eq!(answer, Ok(if expected { Answer::Sat } else { Answer::Unsat }), "{context}");
    if let Some(model) = solver.model() {
        assert!(model.satisfies(&solver.terms, &[&untracked[..], &optional].concat()), "{context}");
    } else {
        let core = solver.core().unwrap();
        assert!(core.iter().all(|member| optional.contains(member)), "{context}");
        assert!(core.len() == optional.len() || !holds_with(core), "{context}");
        for index in (0..core.len()).filter(|_| solver.options.run.minimal_cores) {
            assert!(holds_with(&[&core[..index], &core[index + 1..]].concat()), "{context}");
        }
    }
    expected
}

#[test]
fn default_configuration_agrees_with_the_oracle() {
    assert_agrees_with_oracle(&[], 0..120);
}

#[test]
fn every_polarity_agrees_with_the_oracle() {
    for polarity in ["false", "saved", "random"] {
        assert_agrees_with_oracle(&[("polarity", polarity), ("seed", "7")], 300..320);
    }
}

#[test]
fn each_technique_can_be_switched_off() {
    let techniques = GROUPS.iter().filter(|group| group.0 == TECHNIQUES);
    for setting in techniques.flat_map(|group| group.1) {
        assert_agrees_with_oracle(
            &[(
                setting.name,
                if (setting.get)(&Options::default()) == "true" { "false" } else { "true" },
            )],
            400..406,
        );
    }
}

#[test]
fn minimal_cores_are_minimal() {
    assert_agrees_with_oracle(&[("minimal-cores", "true")], 500..540);
}

#[test]
fn a_term_from_an_inner_scope_that_encodes_an_outer_one_survives_the_pop() {
    use crate::term::{Comparison::*, Sort};
    let mut solver = solver_with(&[]);
    let x = solver.terms.variable(Sort::Real, 0);
    let [zero, one] = [0, 1].map(|value| solver.terms.constant(value.into()));
    let assert = |solver: &mut Solver, comparison, bound| {
        let formula = solver.terms.compare(x, comparison, bound).unwrap();
        solver.assert(formula);
    };
    assert(&mut solver, Equal, one);
    solver.push();
    assert(&mut solver, AtMost, one);
    assert(&mut solver, AtLeast, one);
    assert_eq!(solver.check(&[]), Ok(Answer::Sat));
    solver.pop();
    assert(&mut solver, AtMost, zero);
    assert_eq!(solver.check(&[]), Ok(Answer::Unsat));
}

#[test]
fn popping_reclaims_terms_variables_and_columns() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut solver = solver_with(&[]);
    let base = Formula::Or((0..4).map(|_| Formula::random(&mut random, 2)).collect());
    let base = base.build(&mut solver.terms);
    solver.assert(base);
    let mut sizes = Vec::new();
    for _ in 0..200 {
        solver.push();
        let formula = Formula::random(&mut random, 3).build(&mut solver.terms);
        solver.assert(formula);
        solver.check(&[]).unwrap();
        solver.pop();
        let size = |name| solver.statistics().get(name);
        sizes.push((solver.terms.len(), size("boolean_variables"), size("columns")));
    }
    // A removed variable that comes back stays, which can happen only once for each.
    sizes.dedup();
    assert!(sizes.len() <= 1 + oracle::REALS + oracle::BOOLS, "{sizes:?}");
}
