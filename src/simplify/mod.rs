//! Rewrites a set of assertions into a simpler one with the same satisfiability, extends a model
//! of the result to the original, and shows the checker why the result follows.
//!
//! The rewrites remove variables, so the result is good only while nothing more is asserted.
//!
//! Invariant: a pass changes the conjuncts and the definitions only once it cannot be halted.

mod choices;
mod conjuncts;
mod equations;
mod facts;
mod guarded;
mod pace;
mod project;
mod rewrite;
mod tables;
#[cfg(test)]
mod tests;

use crate::certify::Inference;
use crate::limits::{Limits, UnknownReason};
use crate::options::{Options, SimplifyOptions};
use crate::statistics::counters;
use crate::term::{Evaluator, Model, Term, TermError, Terms};
use pace::Pace;
use project::Projections;

/// Rounds of substitution. Each costs a pass over the formula, and finds less than the last.
const ROUNDS: usize = 8;

counters! {
    SimplifyCounters {
        solved_variables,
        projected_variables,
        lifted_choices,
        linearized_switches,
        propagated_facts,
        abandoned_passes,
    }
}

/// Why a pass stopped early.
enum Halt {
    Limit(UnknownReason),
    /// A constant or the work outgrew its limit. The passes before this one stand.
    TooLarge,
}

impl From<UnknownReason> for Halt {
    fn from(reason: UnknownReason) -> Self {
        Self::Limit(reason)
    }
}

impl From<TermError> for Halt {
    fn from(_: TermError) -> Self {
        Self::TooLarge
    }
}

/// Returns whether another round may find more.
type Pass = fn(&mut Simplified, &mut Terms, &mut Pace<'_>) -> Result<bool, Halt>;

#[derive(Default)]
pub(crate) struct Simplified {
    /// None of these is itself a conjunction.
    pub(crate) conjuncts: Vec<Term>,
    pub(crate) counters: SimplifyCounters,
    /// Projection is the first pass, so it is the last to be undone.
    projections: Projections,
    /// Each variable that another pass removed, with a term over variables that were then left.
    definitions: Vec<(Term, Term)>,
    /// Under `--certify`: what the passes after projection did.
    proof: Option<Vec<Inference>>,
}

impl Simplified {
    pub(crate) fn new(
        assertions: &[Term],
        terms: &mut Terms,
        options: &Options,
        limits: &Limits,
    ) -> Result<Self, UnknownReason> {
        let mut simplified = Self {
            conjuncts: conjuncts::split(assertions, terms),
            proof: options.run.certify.then(Vec::new),
            ..Self::default()
        };
        simplified.run(terms, &options.simplify, &mut Pace::new(limits, terms))?;
        Ok(simplified)
    }

    fn run(
        &mut self,
        terms: &mut Terms,
        techniques: &SimplifyOptions,
        pace: &mut Pace<'_>,
    ) -> Result<(), UnknownReason> {
        let mut attempt = |is_on: bool, pass: Pass| {
            if !is_on {
                return Ok(false);
            }
            let inferences = self.proof.as_ref().map_or(0, Vec::len);
            match pace.start_pass().and_then(|()| pass(self, terms, pace)) {
                Ok(changed) => Ok(changed),
                Err(Halt::Limit(reason)) => Err(reason),
                Err(Halt::TooLarge) => {
                    self.proof.iter_mut().for_each(|proof| proof.truncate(inferences));
                    self.counters.abandoned_passes += 1;
                    Ok(false)
                }
            }
        };
        attempt(techniques.project, Self::project)?;
        attempt(techniques.solve_guarded, Self::solve_guarded)?;
        attempt(techniques.lift_ite, Self::lift_choices)?;
        attempt(techniques.linearize, Self::linearize_tables)?;
        for _ in 0..ROUNDS {
            let found = attempt(techniques.propagate_facts, Self::propagate_facts)?;
            if !attempt(techniques.solve_equations, Self::solve_equations)? && !found {
                break;
            }
        }
        Ok(())
    }

    /// Whether the result is equivalent to the assertions, so that more may be added to it.
    pub(crate) fn is_equivalent(&self) -> bool {
        self.definitions.is_empty() && self.projections.is_empty()
    }

    /// Turns a model of the conjuncts into one of the assertions.
    pub(crate) fn extend(&self, model: &mut Model, terms: &Terms) {
        for &(variable, term) in self.definitions.iter().rev() {
            let value = Evaluator::default().value(model, terms, term);
            model.set(variable, value.expect("a linear term has a value"));
        }
        self.projections.extend(model, terms);
    }

    /// Shows `check` the inferences that lead from the assertions to the conjuncts, in order.
    pub(crate) fn justify<E>(
        &self,
        terms: &mut Terms,
        mut check: impl FnMut(&Inference, &mut Terms) -> Result<(), E>,
    ) -> Result<(), E> {
        self.projections.justify(terms, &mut check)?;
        self.proof.iter().flatten().try_for_each(|inference| check(inference, terms))
    }

    /// Adds to the proof, if one is kept.
    fn record(&mut self, inference: impl FnOnce() -> Inference) {
        if let Some(proof) = &mut self.proof {
            proof.push(inference());
        }
    }
}
