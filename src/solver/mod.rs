//! The stack of assertions, and the answer to the last check of it.
//!
//! Asserting and pushing only take notes. The [`Engine`] catches up with them at the next check.

mod backend;
mod certification;
mod context;
mod cores;
mod engine;
mod nonlinear;
#[cfg(test)]
pub(crate) mod tests;

use std::cell::{OnceCell, RefCell};

use crate::limits::{Limits, UnknownReason};
use crate::options::{Options, TheoryKind};
use crate::simplify::Simplified;
use crate::statistics::Statistics;
use crate::term::{Model, Term, Terms};
pub(crate) use context::{Context, NOT_LINEAR, Observer};
use engine::Engine;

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
    /// A model of the simplified assertions, and its extension once that has been asked for.
    Partial(RefCell<Model>, OnceCell<Model>),
    Core(Vec<Term>),
}

/// Where a scope begins.
#[derive(Clone, Copy)]
struct Scope {
    assertions: usize,
    tracked: usize,
    terms: usize,
}

type Progress = Box<dyn FnMut(&Statistics) + Send>;

pub(crate) struct Solver {
    terms: Terms,
    limits: Limits,
    options: Options,
    intervals: nonlinear::Intervals,
    assertions: Vec<Term>,
    /// Assertions that may appear in cores. Each check assumes them.
    tracked: Vec<Term>,
    scopes: Vec<Scope>,
    engine: Option<Engine>,
    /// What the engine was given in place of the first so many assertions.
    simplified: Option<(Simplified, usize)>,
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
            assertions: Vec::new(),
            tracked: Vec::new(),
            scopes: Vec::new(),
            engine: None,
            simplified: None,
            evidence: None,
            progress: None,
        }
    }

    pub(crate) fn terms(&self) -> &Terms {
        &self.terms
    }

    /// For making terms. One that is made in a scope ends with it.
    pub(crate) fn terms_mut(&mut self) -> &mut Terms {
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
        self.assertions.push(formula);
    }

    /// Like [`Solver::assert`], for a formula that may appear in cores.
    pub(crate) fn assert_tracked(&mut self, formula: Term) {
        self.evidence = None;
        self.tracked.push(formula);
    }

    pub(crate) fn push(&mut self) {
        self.evidence = None;
        self.scopes.push(Scope {
            assertions: self.assertions.len(),
            tracked: self.tracked.len(),
            terms: self.terms.len(),
        });
    }

    /// Drops the innermost scope with its assertions, and the terms made in it.
    pub(crate) fn pop(&mut self) {
        self.evidence = None;
        let Some(scope) = self.scopes.pop() else { return };
        if let Some(engine) = &mut self.engine {
            engine.pop_to(self.scopes.len(), scope.assertions);
        }
        self.assertions.truncate(scope.assertions);
        self.tracked.truncate(scope.tracked);
        self.terms.truncate(scope.terms);
    }

    /// Decides the assertions together with the assumptions, within `self.limits`.
    pub(crate) fn check(&mut self, assumptions: &[Term]) -> Result<Answer, CertificationFailure> {
        self.evidence = None;
        (self.intervals.candidate, self.intervals.uncertified) = (None, None);
        debug_assert!(
            !self.options.search.schedules.are_short()
                || self.scopes.is_sorted_by_key(|scope| scope.terms)
        );
        let assumed = [&self.tracked, assumptions].concat();
        log::info!(
            "checking {} assertions and {} assumptions in {} scopes",
            self.assertions.len(),
            assumed.len(),
            self.scopes.len()
        );
        if self.needs_intervals(&assumed) {
            return self.check_by_intervals(&assumed);
        }
        let evidence = match self.decide_and_certify(&assumed) {
            Ok(evidence) => evidence,
            Err(error) => return certification::reply(error),
        };
        self.evidence = Some(evidence);
        if self.core().is_some() {
            return Ok(Answer::Unsat);
        }
        debug_assert!(self.model().is_some_and(|model| {
            model.satisfies(&self.terms, &[&self.assertions, &assumed[..]].concat())
        }));
        Ok(Answer::Sat)
    }

    /// After `sat`, until the assertions change.
    pub(crate) fn model(&self) -> Option<&Model> {
        match self.evidence.as_ref()? {
            Evidence::Model(model) => Some(model),
            Evidence::Partial(partial, whole) => {
                Some(whole.get_or_init(|| self.extend(partial.take())))
            }
            Evidence::Core(_) => None,
        }
    }

    /// Turns a model of what the engine was given into one of the assertions.
    fn extend(&self, mut model: Model) -> Model {
        if let Some((simplified, _)) = &self.simplified {
            simplified.extend(&mut model, &self.terms);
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

    /// The scripts that the option `hardest` asks for, of the checks since the last call.
    pub(crate) fn take_hardest(&mut self) -> Vec<String> {
        self.engine.as_mut().map(Engine::take_hardest).unwrap_or_default()
    }

    pub(crate) fn statistics(&self) -> Statistics {
        let mut statistics = match &self.engine {
            Some(engine) => engine.statistics(),
            None => Engine::new(&self.options).statistics(),
        };
        self.engine.iter().for_each(|engine| engine.report_arrangement(&mut statistics));
        if let Some((simplified, _)) = &self.simplified {
            simplified.counters.report(&mut statistics);
        }
        self.intervals.report(&mut statistics);
        statistics
    }

    /// Has `report` called now and then during long checks.
    pub(crate) fn set_progress(&mut self, report: Progress) {
        self.progress = Some(report);
    }

    /// Simplifies the assertions of a first check that looks like the only one. If it was not,
    /// starts again from the assertions as they were given.
    fn simplify(&mut self, assumed: &[Term]) -> Result<(), UnknownReason> {
        let is_single = self.scopes.is_empty() && assumed.is_empty();
        if let Some((simplified, count)) = &self.simplified {
            if !simplified.is_equivalent() && (!is_single || *count < self.assertions.len()) {
                (self.engine, self.simplified) = (None, None);
            }
        } else if self.engine.is_none()
            && is_single
            && self.options.search.theory == TheoryKind::Simplex
            && self.options.simplify.simplify
        {
            let simplified =
                Simplified::new(&self.assertions, &mut self.terms, &self.options, &self.limits)?;
            let engine = self.engine.insert(Engine::new(&self.options));
            engine.replace(self.assertions.len(), &simplified.conjuncts);
            self.simplified = Some((simplified, self.assertions.len()));
        }
        Ok(())
    }

    fn decide(&mut self, assumed: &[Term]) -> Result<Evidence, UnknownReason> {
        if self.engine.take_if(|engine| !self.options.searches_like(&engine.options)).is_some() {
            self.simplified = None;
        }
        self.simplify(assumed)?;
        let engine = self.engine.get_or_insert_with(|| Engine::new(&self.options));
        engine.rewind();
        for depth in engine.depth()..self.scopes.len() {
            let outer = &self.assertions[..self.scopes[depth].assertions];
            let is_behind = engine.is_behind(outer.len());
            let encoded = engine.encode(outer, &mut self.terms, &self.limits);
            // The terms that encode an outer scope must outlive the inner ones, also those that an
            // inner one made first.
            if is_behind {
                self.scopes[depth..].iter_mut().for_each(|scope| scope.terms = self.terms.len());
            }
            encoded?;
            engine.push();
        }
        engine.encode(&self.assertions, &mut self.terms, &self.limits)?;
        let literals = engine.encode_assumptions(assumed, &mut self.terms, &self.limits)?;

        let Self { terms, limits, progress, .. } = self;
        let Some(mut failed) = engine.search(&literals, terms, limits, progress)? else {
            let (model, is_wanted) = (engine.model(), engine.certifier.is_some());
            return Ok(match is_wanted {
                true => Evidence::Model(self.extend(model)),
                false => Evidence::Partial(model.into(), OnceCell::new()),
            });
        };
        if self.options.run.minimal_cores {
            failed = cores::minimize(engine, &literals, failed, terms, limits, progress)?;
        }
        Ok(Evidence::Core(cores::formulas(assumed, &literals, &failed)))
    }
}
