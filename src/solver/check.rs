//! The steps of a check, whichever method decides it: prepare, search, and then confirm the model
//! or shrink the core.

use std::cell::OnceCell;

use hashbrown::HashSet;

use super::pipeline::{Pipeline, Work};
use super::{Answer, CertificationFailure, Evidence, Solver};
use crate::certify::confirm_model;
use crate::limits::UnknownReason;
use crate::options::TheoryKind;
use crate::proof::CertifyError;
use crate::term::{Term, Terms};

#[derive(Clone, Copy, Debug)]
enum Method {
    /// Simplification, and then CDCL or cell traversal over a linear theory.
    Linear,
    /// Interval propagation. It starts afresh at each check.
    Intervals,
}

impl Solver {
    /// Decides the assertions together with the assumptions, within the limits.
    pub(crate) fn check(&mut self, assumptions: &[Term]) -> Result<Answer, CertificationFailure> {
        self.forget_check();
        self.intervals.begin_check();
        match self.decide(assumptions) {
            Ok(evidence) => self.evidence = Some(evidence),
            Err(CertifyError::Limit(reason)) => return Ok(Answer::Unknown(reason)),
            Err(CertifyError::Refused(cause)) => return Err(CertificationFailure(cause)),
        }
        let is_unsat = matches!(self.evidence, Some(Evidence::Core(_) | Evidence::EndOfFront));
        Ok(if is_unsat { Answer::Unsat } else { Answer::Sat })
    }

    pub(super) fn forget_check(&mut self) {
        self.evidence = None;
        self.optimizer.intervals.clear();
    }

    fn decide(&mut self, assumptions: &[Term]) -> Result<Evidence, CertifyError> {
        let method = self.choose_method(assumptions);
        log::info!(
            "checking {} assertions in {} scopes under {} assumptions, method {method:?}",
            self.stack.assertions.len() + self.stack.tracked.len(),
            self.stack.scopes.len(),
            assumptions.len(),
        );
        let part = self.take_part(matches!(method, Method::Linear) && self.optimizer.is_idle());
        let mut assumed = self.prepare(method, assumptions)?;
        assumed.extend(assumptions);
        if !self.optimizer.is_idle() {
            return match self.optimize(assumed, assumptions)? {
                None => Ok(self.evidence.take().expect("an optimum has a model")),
                Some(_) if self.has_front() => Ok(Evidence::EndOfFront),
                Some(core) => self.shrink(method, core).map(Evidence::Core),
            };
        }
        let core = match part {
            Some(part) => self.search_part(part, &assumed)?,
            None => self.search(method, &assumed)?,
        };
        match core {
            None => self.confirm_model(method, assumptions),
            Some(core) => self.shrink(method, core).map(Evidence::Core),
        }
    }

    /// Whether a check under these assumptions would go to a method that can keep a record.
    pub(crate) fn can_record(&self, assumptions: &[Term]) -> bool {
        matches!(self.choose_method(assumptions), Method::Linear)
    }

    fn choose_method(&self, assumptions: &[Term]) -> Method {
        match self.is_linear(assumptions) && self.options.search.theory != TheoryKind::Icp {
            true => Method::Linear,
            false => Method::Intervals,
        }
    }

    pub(super) fn is_linear(&self, assumptions: &[Term]) -> bool {
        self.terms.are_all_linear()
            || self.formulas(assumptions).iter().all(|&formula| self.terms.is_linear(formula))
    }

    /// All that a model must satisfy.
    pub(super) fn formulas(&self, assumptions: &[Term]) -> Vec<Term> {
        [&self.stack.assertions, &self.stack.tracked, assumptions].concat()
    }

    /// The pipeline, which is made if there is none, and what it works on.
    pub(super) fn pipeline(&mut self) -> (&mut Pipeline, Work<'_>) {
        let Self { pipeline, options, stack, terms, limits, progress, .. } = self;
        let pipeline = pipeline.get_or_insert_with(|| Pipeline::new(options));
        pipeline.team.resize(&options.parallel);
        (pipeline, Work { stack, terms, limits, progress })
    }

    /// Brings the method up to date with the stack. Returns the tracked assertions that its
    /// searches must assume.
    fn prepare(&mut self, method: Method, assumptions: &[Term]) -> Result<Vec<Term>, CertifyError> {
        match method {
            Method::Linear => {
                self.pipeline.take_if(|pipeline| !pipeline.suits(&self.options));
                let (is_minimal, kept) = (self.options.run.minimal_cores, self.objective_terms());
                let (pipeline, mut work) = self.pipeline();
                pipeline.catch_up(assumptions, &kept, is_minimal, &mut work)
            }
            Method::Intervals => {
                // Its last refutation must not be taken for that of this check.
                self.pipeline.take_if(|pipeline| pipeline.resolution().is_some());
                Ok(self.stack.tracked.clone())
            }
        }
    }

    /// Nothing if there is a model; else the tracked assertions and assumptions of a refutation.
    fn search(
        &mut self,
        method: Method,
        assumed: &[Term],
    ) -> Result<Option<Vec<Term>>, CertifyError> {
        match method {
            Method::Linear => {
                let (pipeline, mut work) = self.pipeline();
                pipeline.search(assumed, &mut work)
            }
            Method::Intervals => {
                let Self { intervals, stack, terms, options, limits, progress, .. } = self;
                let formulas = [&stack.assertions, assumed].concat();
                let pace = |_: &Terms| limits.check().map_err(CertifyError::from);
                let formulas = terms.without_distinct(&formulas, pace)?;
                let is_sat = intervals.search(&formulas, terms, options, limits, progress)?;
                Ok((!is_sat).then(|| assumed.to_vec()))
            }
        }
    }

    /// The model that the search found, held against the assertions if the options ask for it.
    fn confirm_model(
        &mut self,
        method: Method,
        assumptions: &[Term],
    ) -> Result<Evidence, CertifyError> {
        let certifies = self.options.run.certify;
        match method {
            Method::Linear => {
                if !certifies && !cfg!(debug_assertions) {
                    return Ok(Evidence::Unread(OnceCell::new()));
                }
                let mut model = self.pipeline().0.model();
                if let Some(pipeline) = &self.pipeline {
                    pipeline
                        .simplifier
                        .extend_within(&mut model, &self.terms, |_| self.limits.check())?;
                }
                let formulas = self.formulas(assumptions);
                if certifies {
                    confirm_model(&self.terms, &model, &formulas, &self.limits)?;
                }
                debug_assert!(model.satisfies(&self.terms, &formulas));
                Ok(Evidence::Model(model))
            }
            Method::Intervals => {
                let formulas = self.formulas(assumptions);
                self.intervals
                    .take_model(certifies, &formulas, &self.terms, &self.limits)
                    .map(Evidence::Model)
            }
        }
    }

    /// The core without repeats. Under `--minimal-cores`, also without each member that a search
    /// shows to be needless. A limit leaves the smallest core so far.
    fn shrink(&mut self, method: Method, mut core: Vec<Term>) -> Result<Vec<Term>, CertifyError> {
        let mut seen = HashSet::new();
        core.retain(|&member| seen.insert(member));
        if let Method::Intervals = method {
            self.intervals.note_refutation(self.options.run.certify);
        }
        // The members from here on are needed.
        let mut open = if self.options.run.minimal_cores { core.len() } else { 0 };
        while let Some(at) = open.checked_sub(1) {
            open = at;
            match self.search(method, &[&core[at + 1..], &core[..at]].concat()) {
                Ok(Some(smaller)) => {
                    let members: HashSet<Term> = smaller.into_iter().collect();
                    open = core[..at].iter().filter(|member| members.contains(*member)).count();
                    core.retain(|member| members.contains(member));
                }
                Ok(None) | Err(CertifyError::Limit(UnknownReason::Incomplete)) => {}
                Err(CertifyError::Limit(reason)) => {
                    log::info!("the core of {} members may not be minimal: {reason:?}", core.len());
                    self.limits.acknowledge(reason);
                    break;
                }
                Err(refusal) => return Err(refusal),
            }
        }
        self.intervals.candidate = None;
        Ok(core)
    }
}
