//! The stack of assertions, and the answer to the last check of it.
//!
//! Asserting and pushing only take notes. `check.rs` has the steps of a check, and `pipeline.rs`
//! the stages that catch up with the stack in it.

mod audit;
mod check;
mod context;
mod interpolation;
mod nonlinear;
mod objectives;
mod observers;
mod part;
mod pipeline;
mod stack;
#[cfg(test)]
pub(crate) mod tests;

use std::cell::OnceCell;

use crate::engine::Progress;
use crate::icp::Candidate;
use crate::limits::{Limits, UnknownReason};
use crate::options::Options;
use crate::proof::Record;
use crate::statistics::Statistics;
use crate::term::{Model, Term, Terms, Value};
pub(crate) use context::{Context, InterpolantsError, NOT_LINEAR};
pub(crate) use observers::Observer;
use pipeline::Pipeline;
use stack::Stack;

/// The result of a check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// The assertions can hold together, and there is a model.
    Sat,
    /// They cannot.
    Unsat,
    /// The check ended without finding out.
    Unknown(UnknownReason),
}

/// The checker refused an answer, for this reason.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct CertificationFailure(pub(crate) String);

/// What a decided check leaves behind.
enum Evidence {
    Model(Model),
    /// A model that the engine still holds. It is read, and extended, only once it is asked for.
    Unread(OnceCell<Model>),
    Core(Vec<Term>),
    /// Every model is at or behind a point of the Pareto front that an earlier check gave.
    EndOfFront,
}

pub(crate) struct Solver {
    terms: Terms,
    limits: Limits,
    options: Options,
    intervals: nonlinear::Intervals,
    partitioning: part::Partitioning,
    stack: Stack,
    optimizer: objectives::Optimizer,
    /// Made by the first linear check.
    pipeline: Option<Pipeline>,
    evidence: Option<Evidence>,
    progress: Option<Progress>,
}

impl Solver {
    pub(crate) fn new(options: Options, limits: Limits) -> Self {
        Self {
            terms: Terms::default(),
            limits,
            options,
            intervals: Default::default(),
            partitioning: Default::default(),
            stack: Stack::default(),
            optimizer: Default::default(),
            pipeline: None,
            evidence: None,
            progress: None,
        }
    }

    pub(crate) fn terms(&self) -> &Terms {
        &self.terms
    }

    /// For making terms. One that is made in a scope ends with it.
    pub(crate) fn terms_mut(&mut self) -> &mut Terms {
        // Alethe has a rule for `distinct` only as the conjunction of all its pairs.
        self.terms.spells_out_distinct |= self.options.run.produce_proofs;
        &mut self.terms
    }

    pub(crate) fn options(&self) -> &Options {
        &self.options
    }

    /// Changes take effect at the next check.
    pub(crate) fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Sets the limits of the checks from now on.
    pub(crate) fn set_limits(&mut self, limits: Limits) {
        self.limits = limits;
    }

    /// Adds a formula to the innermost scope.
    pub(crate) fn assert(&mut self, formula: Term) {
        self.evidence = None;
        self.optimizer.forget_front();
        self.stack.assertions.push(formula);
    }

    /// Like [`Solver::assert`], for a formula that may appear in cores.
    pub(crate) fn assert_tracked(&mut self, formula: Term) {
        self.evidence = None;
        self.optimizer.forget_front();
        self.stack.tracked.push(formula);
    }

    pub(crate) fn push(&mut self) {
        self.evidence = None;
        self.optimizer.push();
        self.stack.push(self.terms.len());
    }

    /// Drops the innermost scope with its assertions, and the terms made in it.
    pub(crate) fn pop(&mut self) {
        self.evidence = None;
        let Some(end) = self.stack.pop() else { return };
        self.optimizer.pop();
        if let Some(pipeline) = &mut self.pipeline {
            pipeline.pop_to(self.stack.scopes.len(), end, &mut self.terms);
        }
        // A clause that outlives the scope may have been resolved from some that do not.
        if self.options.keeps_resolution() {
            self.terms.keep_all();
        }
        self.terms.truncate(end.terms);
    }

    /// After `sat`, until the assertions change. After `unknown`, the best that an optimiser found.
    pub(crate) fn model(&self) -> Option<&Model> {
        match self.evidence.as_ref()? {
            Evidence::Model(model) => Some(model),
            Evidence::Unread(whole) => {
                let pipeline = self.pipeline.as_ref()?;
                Some(whole.get_or_init(|| self.extend(pipeline.model())))
            }
            Evidence::Core(_) | Evidence::EndOfFront => None,
        }
    }

    /// Does the work that [`Solver::model`] would do on its first call. `pace` is shown each value
    /// that is computed, and may end the work.
    pub(crate) fn complete_model<E>(
        &self,
        pace: impl FnMut(&Value) -> Result<(), E>,
    ) -> Result<(), E> {
        if let (Some(Evidence::Unread(whole)), Some(pipeline)) = (&self.evidence, &self.pipeline)
            && whole.get().is_none()
        {
            let mut model = pipeline.model();
            pipeline.simplifier.extend_within(&mut model, &self.terms, pace)?;
            whole.get_or_init(|| model);
        }
        Ok(())
    }

    /// Turns a model of what the engine was given into one of the assertions.
    fn extend(&self, mut model: Model) -> Model {
        if let Some(pipeline) = &self.pipeline {
            pipeline.simplifier.extend(&mut model, &self.terms);
        }
        model
    }

    /// After `unsat`: the tracked formulas and assumptions that the refutation used.
    pub(crate) fn core(&self) -> Option<&[Term]> {
        match &self.evidence {
            Some(Evidence::Core(core)) => Some(core),
            _ => None,
        }
    }

    /// After `unsat`, if [`Options::keeps_resolution`] held at the check: the record of why, and
    /// the store of its terms.
    pub(crate) fn record(&mut self) -> Option<(Record<'_>, &mut Terms)> {
        let (Some(Evidence::Core(core)), Some(pipeline)) = (&self.evidence, &self.pipeline) else {
            return None;
        };
        let ((graph, root), derivation) =
            (pipeline.resolution()?, pipeline.simplifier.derivation());
        let premises = [&self.stack.assertions[..], &self.stack.tracked, core];
        Some((Record { graph, root, derivation, premises }, &mut self.terms))
    }

    /// After `unknown`: the box in which interval propagation could not rule out a model.
    pub(crate) fn take_candidate(&mut self) -> Option<Candidate> {
        self.intervals.candidate.take()
    }

    /// Why the last answer was not certified, though the options ask for it.
    pub(crate) fn take_uncertified(&mut self) -> Option<&'static str> {
        self.intervals.uncertified.take()
    }

    /// The scripts that the option `hardest` asks for, of the checks since the last call.
    pub(crate) fn take_hardest(&mut self) -> Vec<String> {
        self.pipeline.as_mut().map(|pipeline| pipeline.engine.take_hardest()).unwrap_or_default()
    }

    pub(crate) fn statistics(&self) -> Statistics {
        let mut statistics = match &self.pipeline {
            Some(pipeline) => pipeline.statistics(),
            None => Pipeline::new(&self.options).statistics(),
        };
        self.intervals.report(&mut statistics);
        statistics
    }

    /// Has `report` called now and then during long checks.
    pub(crate) fn set_progress(&mut self, report: Progress) {
        self.progress = Some(report);
    }
}
