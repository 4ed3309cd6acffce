//! The SAT core against brute force.

use super::*;
use crate::index::Id;
use crate::limits::Limits;

/// No record is kept here.
const ORIGIN: Origin = Origin::Conjunct(crate::term::Term::TRUE);

/// At most two of the atoms are true. It notices conflicts late.
#[derive(Default)]
struct AtMostTwo {
    asserted: Vec<Lit>,
    conflict: Conflict,
}

const ATOMS: usize = 5;

impl AtMostTwo {
    fn chosen(&self) -> Vec<Lit> {
        self.asserted.iter().copied().filter(|lit| lit.is_positive()).take(3).collect()
    }
}

impl Theory for AtMostTwo {
    fn assert(&mut self, lit: Lit) -> Result<(), CheckError> {
        self.asserted.push(lit);
        Ok(())
    }

    fn check(&mut self, complete: bool, _: &Limits) -> Result<(), CheckError> {
        self.conflict.literals = self.chosen();
        if complete && self.conflict.literals.len() == 3 {
            Err(CheckError::Conflict)
        } else {
            Ok(())
        }
    }

    fn conflict(&self) -> &Conflict {
        &self.conflict
    }

    fn backtrack(&mut self, kept: usize) {
        self.asserted.truncate(kept);
    }

    fn polarity(&mut self, _: Var) -> Option<bool> {
        Some(true)
    }
}

const VARIABLES: usize = 12;

fn satisfiable(clauses: &[Vec<Lit>], assumed: &[Lit]) -> bool {
    (0u32..1 << VARIABLES).any(|bits| {
        let holds = |lit: &Lit| (bits >> lit.var().index() & 1 == 1) == lit.is_positive();
        (bits % (1 << ATOMS)).count_ones() <= 2
            && assumed.iter().all(holds)
            && clauses.iter().all(|clause| clause.iter().any(holds))
    })
}

#[test]
fn agrees_with_brute_force_under_scopes_and_assumptions() {
    let mut answers = [0, 0];
    for seed in 0..150 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut literals = |count| -> Vec<Lit> {
            (0..count).map(|_| Lit::from_index(random.usize(..2 * VARIABLES))).collect()
        };
        let (mut sat, mut theory) = (Sat::new(&Options::short()), AtMostTwo::default());
        for index in 0..VARIABLES {
            sat.new_var(index < ATOMS);
        }
        let (mut clauses, mut scopes) = (Vec::new(), Vec::new());
        for round in 0..9 {
            if round % 3 == 2 {
                sat.pop(&mut theory);
                clauses.truncate(scopes.pop().unwrap());
            } else if round > 0 {
                sat.push();
                scopes.push(clauses.len());
            }
            for index in 0..if round == 0 { 40 } else { 6 } {
                clauses.push(literals(3 + index % 2));
                sat.assert_clause(&clauses[clauses.len() - 1], ORIGIN);
            }
            let assumed = literals(round % 3);
            match sat.search(&assumed, u64::MAX, &mut theory, &Limits::default()).unwrap() {
                Outcome::Sat => {
                    let mut model = sat.trail.literals.clone();
                    model.retain(|lit| lit.var().index() < VARIABLES);
                    assert!(satisfiable(&clauses, &[model, assumed].concat()), "seed {seed}");
                    answers[0] += 1;
                }
                Outcome::Unsat(mut core) => {
                    core.retain(|lit| assumed.contains(lit));
                    assert!(!satisfiable(&clauses, &core), "seed {seed}");
                    answers[1] += 1;
                }
                Outcome::Paused => unreachable!(),
            }
            sat.backtrack(0, &mut theory);
        }
    }
    assert!(answers.iter().all(|&count| count > 200), "{answers:?}");
}

fn assert_pigeonhole_formula(sat: &mut Sat) {
    const HOLES: usize = 6;
    let pigeons = [(); HOLES + 1].map(|()| [(); HOLES].map(|()| sat.new_var(false).positive()));
    for (index, pigeon) in pigeons.iter().enumerate() {
        sat.assert_clause(pigeon, ORIGIN);
        for other in &pigeons[..index] {
            (0..HOLES).for_each(|hole| sat.assert_clause(&[!pigeon[hole], !other[hole]], ORIGIN));
        }
    }
}

#[test]
fn the_cases_of_a_paused_search_end_with_their_scope() {
    let (mut sat, mut theory) = (Sat::new(&Options::short()), AtMostTwo::default());
    let limits = Limits::default();
    sat.push();
    assert_pigeonhole_formula(&mut sat);
    assert_eq!(sat.search(&[], 40, &mut theory, &limits), Ok(Outcome::Paused));
    assert!(sat.strategy.cases.is_some());
    sat.pop(&mut theory);
    assert!(sat.strategy.cases.is_none());
    assert_eq!(sat.search(&[], u64::MAX, &mut theory, &limits), Ok(Outcome::Sat));
}

#[test]
fn refutes_the_pigeonhole_formula_through_restarts_and_reductions() {
    let mut sat = Sat::new(&Options::short());
    assert_pigeonhole_formula(&mut sat);
    let outcome = sat.search(&[], u64::MAX, &mut AtMostTwo::default(), &Limits::default());
    assert_eq!(outcome, Ok(Outcome::Unsat(Vec::new())));
    assert!(sat.counters.restarts > 0 && sat.counters.deleted_clauses > 0);
}
