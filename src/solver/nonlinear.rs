//! Checks by interval propagation. Each starts afresh, and leaves the linear engine as it is.

use super::certification::reply;
use super::engine::Engine;
use super::{Answer, CertificationFailure, Evidence, Solver};
use crate::certify::{Finding, confirm_point};
use crate::icp::{self, Candidate, IcpCounters, LinearAnswer, LinearSolver, Task, Verdict};
use crate::limits::{Limits, UnknownReason};
use crate::options::{Options, TheoryKind};
use crate::statistics::Statistics;
use crate::term::{Term, Terms};

/// What such checks leave behind.
#[derive(Default)]
pub(super) struct Intervals {
    /// After `unknown`.
    pub(super) candidate: Option<Candidate>,
    /// Why the last answer was not certified, though the options ask for it.
    pub(super) uncertified: Option<&'static str>,
    uncertified_answers: u64,
    counters: Option<IcpCounters>,
}

impl Intervals {
    pub(super) fn report(&self, statistics: &mut Statistics) {
        if let Some(counters) = &self.counters {
            counters.report(statistics);
            statistics.add("uncertified_answers", self.uncertified_answers as f64);
        }
    }
}

impl Solver {
    /// After `unknown`: the box in which interval propagation could not rule out a model.
    pub(crate) fn take_candidate(&mut self) -> Option<Candidate> {
        self.intervals.candidate.take()
    }

    /// Why the last answer was not certified, though the options ask for it.
    pub(crate) fn take_uncertified(&mut self) -> Option<&'static str> {
        self.intervals.uncertified.take()
    }

    pub(super) fn needs_intervals(&self, assumed: &[Term]) -> bool {
        self.options.search.theory == TheoryKind::Icp
            || (!self.terms.are_all_linear()
                && !self.assertions.iter().chain(assumed).all(|&term| self.terms.is_linear(term)))
    }

    pub(super) fn check_by_intervals(
        &mut self,
        assumed: &[Term],
    ) -> Result<Answer, CertificationFailure> {
        let certify = self.options.run.certify;
        let (answer, evidence, uncertified) = match self.propagate_intervals(assumed) {
            Verdict::Unknown(reason, candidate) => {
                self.intervals.candidate = candidate;
                return Ok(Answer::Unknown(reason));
            }
            Verdict::Unsat => {
                let core = match self.coarse_core(assumed) {
                    Ok(core) => core,
                    Err(reason) => return Ok(Answer::Unknown(reason)),
                };
                (
                    Answer::Unsat,
                    Evidence::Core(core),
                    Some("interval propagation leaves no proof to check"),
                )
            }
            Verdict::Sat(model) if certify => {
                let formulas = [&self.assertions, assumed].concat();
                let uncertified = match confirm_point(&self.terms, &model, &formulas, &self.limits)
                {
                    Ok(Finding::Confirmed) => None,
                    Ok(Finding::BeyondRationals) => {
                        Some("the model's truth rests on intervals, not on rationals")
                    }
                    Err(error) => return reply(error),
                };
                (Answer::Sat, Evidence::Model(model), uncertified)
            }
            Verdict::Sat(model) => (Answer::Sat, Evidence::Model(model), None),
        };
        self.intervals.uncertified = uncertified.filter(|_| certify);
        self.intervals.uncertified_answers += u64::from(self.intervals.uncertified.is_some());
        self.evidence = Some(evidence);
        Ok(answer)
    }

    /// All that was assumed; for `minimal-cores`, less each member that is provably not needed.
    fn coarse_core(&mut self, assumed: &[Term]) -> Result<Vec<Term>, UnknownReason> {
        let mut seen = hashbrown::HashSet::new();
        let mut core: Vec<Term> =
            assumed.iter().copied().filter(|&term| seen.insert(term)).collect();
        for at in
            (0..core.len()).rev().take(if self.options.run.minimal_cores { usize::MAX } else { 0 })
        {
            let member = core.remove(at);
            match self.propagate_intervals(&core) {
                Verdict::Unsat => {}
                Verdict::Sat(_) | Verdict::Unknown(UnknownReason::Incomplete, _) => {
                    core.insert(at, member)
                }
                Verdict::Unknown(reason, _) => return Err(reason),
            }
        }
        Ok(core)
    }

    fn propagate_intervals(&mut self, assumed: &[Term]) -> Verdict {
        let (formulas, limits) = ([&self.assertions, assumed].concat(), &self.limits);
        let linear: LinearSolver<'_> =
            &|terms, formulas, conflicts| decide_linear(terms, formulas, conflicts, limits);
        let mut report = |counters: &IcpCounters| {
            if let Some(report) = &mut self.progress {
                let mut statistics = Statistics::default();
                counters.report(&mut statistics);
                report(&statistics);
            }
        };
        let counters = self.intervals.counters.get_or_insert_default();
        Task::new(&self.terms, &formulas, &self.options, limits, linear)
            .and_then(|task| icp::solve(&task, counters, &mut report))
            .unwrap_or_else(|reason| Verdict::Unknown(reason, None))
    }
}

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
        Err(UnknownReason::Incomplete) => Ok(LinearAnswer::Undecided),
        Err(reason) => Err(reason),
    }
}
