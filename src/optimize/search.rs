//! The searches of one optimisation: under the check's assumptions, the bounds that are held, and
//! whatever a step adds.

use hashbrown::HashSet;

use super::cost::Cost;
use super::value::{Extended, Witness};
use crate::engine::{Engine, OptimizeCounters, Progress};
use crate::limits::{Limits, UnknownReason};
use crate::options::Options;
use crate::proof::CertifyError;
use crate::term::{Model, Term, Terms};

/// The engine with the stages around it. The solver has them, and the solver calls the optimiser.
pub(crate) trait Stages {
    fn engine(&mut self) -> &mut Engine;

    /// Nothing if there is a model. Else a core, which has been confirmed if answers are certified.
    fn search(
        &mut self,
        assumed: &[Term],
        terms: &mut Terms,
        limits: &Limits,
        progress: &mut Option<Progress>,
    ) -> Result<Option<Vec<Term>>, CertifyError>;

    /// Turns a model of what the engine was given into one of the assertions.
    fn extend(&self, model: Model, terms: &Terms) -> Model;

    /// The assertions and the check's assumptions, as they were given.
    fn formulas(&self) -> Vec<Term>;
}

pub(super) enum Verdict {
    Model,
    /// These of the step's own formulas cannot hold with the rest.
    Refuted(Vec<Term>),
    /// The conflicts allowed are used up.
    Undecided,
}

pub(crate) struct Search<'a> {
    pub(crate) stages: &'a mut dyn Stages,
    pub(crate) terms: &'a mut Terms,
    pub(crate) options: &'a Options,
    pub(crate) limits: &'a Limits,
    pub(crate) progress: &'a mut Option<Progress>,
    /// What every search assumes: first the check's own assumptions, then bounds on objectives.
    pub(crate) held: Vec<Term>,
}

impl Search<'_> {
    pub(super) fn is_certified(&self) -> bool {
        self.options.run.certify
    }

    pub(super) fn conflicts(&mut self) -> u64 {
        self.stages.engine().conflicts()
    }

    pub(super) fn counters(&mut self) -> &mut OptimizeCounters {
        &mut self.stages.engine().optimizing.counters
    }

    /// After [`Verdict::Model`].
    pub(super) fn model(&mut self) -> Model {
        self.stages.engine().model()
    }

    /// Nothing if there is a model in which these formulas hold too; else the whole core.
    pub(super) fn refute(&mut self, formulas: &[Term]) -> Result<Option<Vec<Term>>, CertifyError> {
        let assumed = [&self.held, formulas].concat();
        self.stages.search(&assumed, self.terms, self.limits, self.progress)
    }

    /// Like [`Search::refute`], perhaps for only about so many `conflicts`.
    pub(super) fn decide(
        &mut self,
        formulas: &[Term],
        conflicts: Option<u64>,
    ) -> Result<Verdict, CertifyError> {
        let engine = self.stages.engine();
        let most = engine.most_conflicts;
        engine.most_conflicts = conflicts.map_or(most, |more| most.min(engine.conflicts() + more));
        let outcome = self.refute(formulas);
        self.stages.engine().most_conflicts = most;
        match outcome {
            Ok(None) => Ok(Verdict::Model),
            Ok(Some(core)) => {
                let mut core: HashSet<Term> = core.into_iter().collect();
                Ok(Verdict::Refuted(formulas.iter().copied().filter(|f| core.remove(f)).collect()))
            }
            Err(CertifyError::Limit(UnknownReason::Incomplete)) if conflicts.is_some() => {
                Ok(Verdict::Undecided)
            }
            Err(error) => Err(error),
        }
    }

    /// After [`Verdict::Model`]: takes each open cost to its least among the model's literals. If
    /// it `relaxes`, it also finds the least among those that every model has, as a lower bound.
    pub(super) fn improve(
        &mut self,
        costs: &mut [&mut Cost],
        relaxes: bool,
    ) -> Result<(), CertifyError> {
        // A certified lower bound must come from a refutation.
        let trusts_simplex = !self.is_certified();
        let mut around = self.stages.engine().neighbourhood(self.held.len());
        let is_relaxed = around.forced == around.region.literals().len();
        let mut improvements = 0;
        for cost in costs.iter_mut().filter(|cost| cost.is_open()) {
            let Some((extremum, least)) = cost.minimize(&mut around.region, self.limits)? else {
                continue;
            };
            if is_relaxed && trusts_simplex {
                cost.known.lower = least.clone();
            }
            if least < cost.known.upper {
                let (model, step) = around.model(&extremum);
                (cost.known.upper, cost.witness) = (least, Witness { model, step });
                improvements += 1;
            }
        }
        if relaxes && trusts_simplex {
            around.region.relax(around.forced);
            for cost in costs.iter_mut().filter(|cost| cost.is_open()) {
                if let Some((_, least)) = cost.minimize(&mut around.region, self.limits)? {
                    cost.known.lower = least;
                }
            }
        }
        drop(around);
        self.counters().improvements += improvements;
        Ok(())
    }

    /// Makes the reports of progress show where an optimum lies, or nothing.
    pub(super) fn show(&mut self, cost: Option<&Cost>) {
        let engine = self.stages.engine();
        let interval = cost.map(Cost::interval);
        let ends =
            interval.as_ref().map(|known| [&known.lower, &known.upper].map(Extended::to_f64));
        let old = std::mem::replace(&mut engine.optimizing.interval, ends);
        if let Some(report) = self.progress.as_mut().filter(|_| ends.is_some() && ends != old) {
            report(&engine.statistics());
        }
    }
}
