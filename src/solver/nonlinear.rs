//! Searches by interval propagation. Each starts afresh, and leaves the linear pipeline as it is.

use crate::certify::{Finding, confirm_point};
use crate::engine::{Engine, Progress};
use crate::icp::{self, Candidate, IcpCounters, LinearAnswer, LinearSolver, Task, Verdict};
use crate::limits::{Limits, UnknownReason};
use crate::options::Options;
use crate::proof::CertifyError;
use crate::statistics::Statistics;
use crate::term::{Model, Term, Terms};

/// What such searches leave behind.
#[derive(Default)]
pub(super) struct Intervals {
    model: Model,
    /// After `unknown`.
    pub(super) candidate: Option<Candidate>,
    /// Why the last answer was not certified, though the options ask for it.
    pub(super) uncertified: Option<&'static str>,
    uncertified_answers: u64,
    counters: Option<IcpCounters>,
}

impl Intervals {
    pub(super) fn begin_check(&mut self) {
        (self.candidate, self.uncertified) = (None, None);
    }

    /// Whether the formulas have a model.
    pub(super) fn search(
        &mut self,
        formulas: &[Term],
        terms: &Terms,
        options: &Options,
        limits: &Limits,
        progress: &mut Option<Progress>,
    ) -> Result<bool, UnknownReason> {
        let linear: LinearSolver<'_> =
            &|terms, formulas, conflicts| decide_linear(terms, formulas, conflicts, limits);
        let mut report = |counters: &IcpCounters| {
            if let Some(report) = progress {
                let mut statistics = Statistics::default();
                counters.report(&mut statistics);
                report(&statistics);
            }
        };
        let counters = self.counters.get_or_insert_default();
        let task = Task::new(terms, formulas, options, limits, linear)?;
        match icp::solve(&task, counters, &mut report)? {
            Verdict::Sat(model) => {
                self.model = model;
                Ok(true)
            }
            Verdict::Unsat => Ok(false),
            Verdict::Unknown(reason, candidate) => {
                self.candidate = candidate;
                Err(reason)
            }
        }
    }

    /// The model of the last search. If it is to be certified, it is held against the formulas.
    pub(super) fn take_model(
        &mut self,
        certifies: bool,
        formulas: &[Term],
        terms: &Terms,
        limits: &Limits,
    ) -> Result<Model, CertifyError> {
        if certifies {
            match confirm_point(terms, &self.model, formulas, limits)? {
                Finding::Confirmed => {}
                Finding::BeyondRationals => {
                    self.leave_uncertified(
                        "the model's truth rests on intervals, not on rationals",
                    );
                }
                Finding::TooLong => {
                    self.leave_uncertified(
                        "a product or power of the model's values is too long to compute exactly",
                    );
                }
            }
        }
        Ok(std::mem::take(&mut self.model))
    }

    pub(super) fn note_refutation(&mut self, certifies: bool) {
        if certifies {
            self.leave_uncertified("interval propagation leaves no proof to check");
        }
    }

    fn leave_uncertified(&mut self, why: &'static str) {
        self.uncertified = Some(why);
        self.uncertified_answers += 1;
    }

    pub(super) fn report(&self, statistics: &mut Statistics) {
        if let Some(counters) = &self.counters {
            counters.report(statistics);
            statistics.add("uncertified_answers", self.uncertified_answers as f64);
        }
    }
}

/// Decides a linear relaxation for interval propagation, within so many conflicts.
fn decide_linear(
    terms: &mut Terms,
    formulas: &[Term],
    conflicts: u64,
    limits: &Limits,
) -> Result<LinearAnswer, UnknownReason> {
    let mut engine = Engine::new(&Options::default());
    engine.most_conflicts = conflicts;
    engine.encode(formulas, terms, limits)?;
    match engine.search(&[], terms, limits, &mut None) {
        Ok(None) => Ok(LinearAnswer::Sat(engine.model())),
        Ok(Some(_)) => Ok(LinearAnswer::Unsat),
        Err(CertifyError::Limit(UnknownReason::Incomplete)) => Ok(LinearAnswer::Undecided),
        Err(CertifyError::Limit(reason)) => Err(reason),
        Err(CertifyError::Refused(_)) => unreachable!("this engine keeps no record to refuse"),
    }
}
