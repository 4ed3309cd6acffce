//! Cutting planes for integer programs: rounds of cuts at the optimum of the linear relaxation.
//!
//! The rounds run on a copy of the simplex, because most cuts are soon superseded and an atom
//! cannot be taken back. Only those that bind at the end go to the search, each with its proof.
//! Floating point chooses the cuts. Their coefficients are exact, and every cut is derived from
//! the asserted bounds alone, so the numbers do not grow from round to round.

mod aggregate;
mod program;
mod tighten;

use hashbrown::HashMap;

use super::Simplex;
use crate::index::Id;
use crate::limits::{Limits, UnknownReason};
use crate::number::Rational;
use crate::options::Options;
use crate::sat::{CheckError, Lit, Theory, Var};
use crate::theory::{Arithmetic, Column, CuttingPlane};
use program::Program;
use tighten::Candidate;

const MOST_ROUNDS: usize = 50;

/// The rounds end when the last so many have gained less than `LEAST_PROGRESS` of the gap that
/// is left between the relaxation's optimum and the cutoff.
const PATIENCE: usize = 4;
const LEAST_PROGRESS: f64 = 0.01;

/// Cuts that close less than this share of the gap do not repay the rows that they add.
const LEAST_GAIN: f64 = 0.05;

/// A cut with longer coefficients would make floating point unreliable.
const MOST_BITS: usize = 30;

/// A copy of the simplex, with the cuts found so far.
struct Relaxation {
    simplex: Simplex,
    /// How many literals it has been told before any cut.
    given: usize,
    /// Every cut so far, as `form >= constant`, with its literal.
    known: HashMap<(Vec<(Column, Rational)>, Rational), Lit>,
    derivations: HashMap<Lit, Candidate>,
    /// The cuts that are asserted.
    active: Vec<Lit>,
}

impl Relaxation {
    fn of(original: &Simplex) -> Self {
        let mut simplex = Simplex::new(&Options::default());
        simplex.atoms = original.atoms.clone();
        simplex.prepare();
        let history = original.bounds.history();
        for change in history {
            simplex.assert(change.lit).expect("the bounds of one column never cross");
        }
        let (known, derivations) = Default::default();
        Self { simplex, given: history.len(), known, derivations, active: Vec::new() }
    }

    /// Activates a cut, unless it is unfit. Its slack is made if it is new.
    fn add(&mut self, cut: Candidate, program: &Program<'_>, longest: usize) {
        let (mut form, constant) = cut.inequality(program);
        let content = form.iter().fold(Rational::ZERO, |content, term| content.gcd(&term.1));
        form.iter_mut().for_each(|term| term.1 /= &content);
        if form.is_empty() || form.len() > longest || form.iter().any(|t| t.1.bits() > MOST_BITS) {
            return;
        }
        let atoms = &mut self.simplex.atoms;
        let lit = *self.known.entry((form, constant / content)).or_insert_with_key(|(form, c)| {
            let var = Var::from_index(atoms.mark().vars);
            let lit = match form[..] {
                [(variable, ref sign)] if sign.is_negative() => {
                    atoms.add_atom(var, variable, -c, false);
                    var.positive()
                }
                _ => {
                    let column =
                        if form.len() == 1 { form[0].0 } else { atoms.add_slack(form.clone()) };
                    atoms.add_atom(var, column, c.clone(), true);
                    !var.positive()
                }
            };
            self.derivations.insert(lit, cut);
            lit
        });
        if !self.active.contains(&lit) {
            self.active.push(lit);
        }
    }

    /// Finds the optimum under the active cuts.
    fn solve(&mut self, limits: &Limits) -> Result<(), CheckError> {
        self.simplex.backtrack(self.given);
        self.simplex.prepare();
        self.active.iter().try_for_each(|&lit| self.simplex.assert(lit))?;
        self.simplex.check(false, limits)
    }
}

impl Simplex {
    /// Cuts that follow from the asserted literals and the split disjunctions, if they raise the
    /// relaxation's optimum enough. There are none unless this is an integer program with a cutoff.
    pub(super) fn find_cutting_planes(
        &mut self,
        limits: &Limits,
    ) -> Result<Vec<CuttingPlane>, UnknownReason> {
        let applies =
            self.techniques.cutting_planes && self.techniques.float && self.is_integer_program();
        let Some(cutoff) = applies.then(|| self.find_cutoff()).flatten() else {
            return Ok(Vec::new());
        };
        let objective = self.atoms.bound(cutoff).column;
        let longest = self.atoms.definition(objective).len() - 1;
        let mut program = Program::new(&self.atoms, &self.bounds, objective);
        let mut relaxation = Relaxation::of(self);
        // After each round, how far the optimum is from the cutoff.
        let mut gaps = Vec::new();
        loop {
            match relaxation.solve(limits) {
                Ok(()) => {}
                Err(CheckError::Limit(reason)) => return Err(reason),
                Err(CheckError::Conflict) => {
                    let conflict = &relaxation.simplex.conflict;
                    relaxation.active.retain(|lit| conflict.literals.contains(lit));
                    gaps.push(0.0);
                    break;
                }
            }
            let Some(float) = &relaxation.simplex.float else { return Ok(Vec::new()) };
            program.values = self.atoms.columns().map(|column| float.real_value(column)).collect();
            let bounds = &relaxation.simplex.bounds;
            relaxation.active.retain(|&lit| float.is_nonbasic(bounds.column(lit)));
            let gap = program.distance(cutoff);
            log::debug!("cuts: {} bind, and the cutoff is {gap} away", relaxation.active.len());
            let earlier = gaps.len().checked_sub(PATIENCE).map(|round| gaps[round]);
            gaps.push(gap);
            if gaps.len() > MOST_ROUNDS
                || earlier.is_some_and(|old| old - gap < LEAST_PROGRESS * gap)
            {
                break;
            }
            self.counters.cutting_rounds += 1;
            let binding = relaxation.active.len();
            for cut in aggregate::separate(&program, limits)? {
                relaxation.add(cut, &program, longest);
            }
            if relaxation.active.len() == binding {
                break;
            }
        }
        let closed = 1.0 - gaps[gaps.len() - 1] / gaps[0];
        log::info!(
            "simplex: {} cutting planes close {:.0}% of the gap to the cutoff",
            relaxation.active.len(),
            100.0 * closed
        );
        if closed < LEAST_GAIN {
            return Ok(Vec::new());
        }
        self.counters.cutting_planes += relaxation.active.len() as u64;
        Ok(relaxation
            .active
            .iter()
            .map(|lit| relaxation.derivations[lit].prove(&program))
            .collect())
    }
}
