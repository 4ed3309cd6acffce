//! Formulas that are simplified together, and the order of the passes over them.
//!
//! Invariant: a pass changes the conjuncts and the definitions only once it can no longer fail.

use super::conjuncts;
use super::pace::{Pace, PassError};
use super::project::Projections;
use super::removals::Definition;
use crate::limits::{Limits, UnknownReason};
use crate::options::SimplifyOptions;
use crate::proof::{Detail, Inference};
use crate::statistics::counters;
use crate::term::{Term, Terms};

/// Rounds of substitution. Each costs a pass over the formula, and finds less than the last.
const ROUNDS: usize = 8;

counters! {
    SimplifyCounters {
        solved_variables,
        projected_variables,
        /// Atoms that a real `ite` was lifted out of.
        lifted_choices,
        linearized_switches,
        /// Equations and `distinct`s that became formulas over the values of their variables.
        enumerated_comparisons,
        two_valued_variables,
        propagated_facts,
        abandoned_passes,
        simplified_batches,
        /// Formulas that came back with a removed variable.
        restored_formulas,
    }
}

/// Returns whether another round may find more.
type Pass = fn(&mut Batch, &mut Terms, &mut Pace<'_>) -> Result<bool, PassError>;

/// The variables that must stay, because something outside the batch mentions them.
pub(super) struct Frozen {
    uses: Vec<u32>,
}

impl Frozen {
    pub(super) fn contains(&self, variable: Term) -> bool {
        self.uses.get(variable.index()).is_some_and(|&uses| uses > 0)
    }
}

pub(super) struct Batch {
    /// None of these is itself a conjunction.
    pub(super) conjuncts: Vec<Term>,
    pub(super) frozen: Frozen,
    pub(super) counters: SimplifyCounters,
    /// Projection is the first pass that removes variables, so it is the last to be undone.
    pub(super) projections: Projections,
    /// The variables that the other passes removed, in order.
    pub(super) definitions: Vec<Definition>,
    pub(super) detail: Option<Detail>,
    /// Whether lifting makes implications of case tables.
    pub(super) opens_tables: bool,
    /// What the passes did, if there is a `detail`.
    pub(super) proof: Option<Vec<Inference>>,
}

impl Batch {
    pub(super) fn new(
        formulas: &[Term],
        frozen: &[Term],
        detail: Option<Detail>,
        counters: &SimplifyCounters,
        terms: &Terms,
    ) -> Self {
        let uses =
            if frozen.is_empty() { Vec::new() } else { conjuncts::count_uses(frozen, terms) };
        Self {
            conjuncts: conjuncts::split(formulas, terms),
            frozen: Frozen { uses },
            counters: counters.clone(),
            projections: Projections::default(),
            definitions: Vec::new(),
            detail,
            opens_tables: false,
            proof: detail.map(|_| Vec::new()),
        }
    }

    pub(super) fn run(
        &mut self,
        terms: &mut Terms,
        techniques: &SimplifyOptions,
        limits: &Limits,
    ) -> Result<(), UnknownReason> {
        let mut pace = Pace::new(limits, terms);
        let mut attempt = |name: &str, is_on: bool, pass: Pass| match is_on {
            true => self.attempt(name, pass, terms, &mut pace),
            false => Ok(false),
        };
        attempt("finite-values", techniques.finite_values, Self::use_finite_values)?;
        // Projection would merge the rows that an integer program's cutting planes are made from.
        let has_tables =
            attempt("linearize", techniques.project && techniques.linearize, Self::has_tables)?;
        attempt("project", techniques.project && !has_tables, Self::project)?;
        attempt("solve-guarded", techniques.solve_guarded, Self::solve_guarded)?;
        attempt("lift-ite", techniques.lift_ite, Self::lift_ites)?;
        attempt("linearize", techniques.linearize, Self::linearize_tables)?;
        for _ in 0..ROUNDS {
            let found =
                attempt("propagate-facts", techniques.propagate_facts, Self::propagate_facts)?;
            if !attempt("solve-equations", techniques.solve_equations, Self::solve_equations)?
                && !found
            {
                break;
            }
        }
        Ok(())
    }

    /// Runs a pass, and leaves the batch as it was if that grows too large.
    fn attempt(
        &mut self,
        name: &str,
        pass: Pass,
        terms: &mut Terms,
        pace: &mut Pace<'_>,
    ) -> Result<bool, UnknownReason> {
        let inferences = self.proof.as_ref().map_or(0, Vec::len);
        let removed =
            |batch: &Self| batch.definitions.len() as u64 + batch.counters.projected_variables;
        let before = (removed(self), self.conjuncts.len(), self.counters.lifted_choices);
        match pace.start_pass().and_then(|()| pass(self, terms, pace)) {
            Ok(changed) => {
                if before != (removed(self), self.conjuncts.len(), self.counters.lifted_choices) {
                    let (removed, left) = (removed(self) - before.0, self.conjuncts.len());
                    log::info!(
                        "{name}: {removed} variables removed, {} conjuncts became {left}",
                        before.1
                    );
                }
                Ok(changed)
            }
            Err(PassError::Limit(reason)) => Err(reason),
            Err(PassError::TooLarge) => {
                log::info!("{name}: given up, as the result would be too large");
                self.proof.iter_mut().for_each(|proof| proof.truncate(inferences));
                self.counters.abandoned_passes += 1;
                Ok(false)
            }
        }
    }

    /// Adds to the proof, if one is kept.
    pub(super) fn record(&mut self, inference: impl FnOnce() -> Inference) {
        if let Some(proof) = &mut self.proof {
            proof.push(inference());
        }
    }
}
