//! A solver together with what both the library and scripts keep around it: levels of scopes,
//! names of assertions, the last answer, and what outlasts a reset.
//!
//! Invariant: every term held here lives at least as long as the scope that holds it.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use hashbrown::{HashMap, HashSet};

use super::observers::{Observer, Observers};
use super::{Answer, CertificationFailure, Solver};
use crate::limits::{Limits, UnknownReason};
use crate::optimize::{Goal, Interval};
use crate::options::{Options, TheoryKind};
use crate::proof::{CertifyError, Record};
use crate::statistics::Statistics;
use crate::term::{Evaluator, Model, Term, Terms, Value};

/// What to say of a term that [`Context::admits`] refuses.
pub(crate) const NOT_LINEAR: &str =
    "is not linear: QF_LRA multiplies and divides only by constants (for more, use --theory icp)";

/// Why [`Context::interpolants`] gives none.
pub(crate) enum InterpolantsError {
    Unavailable(String),
    /// They were found, and the checker refused them.
    Refused(String),
}

/// Levels that were pushed at once. They share one scope of the solver, so their number is free.
struct Scope {
    levels: u64,
    named: usize,
}

struct NamedAssertion {
    name: Vec<u8>,
    formula: Term,
    tracked: bool,
}

pub(crate) struct Context {
    pub(crate) solver: Solver,
    pub(crate) observer: Option<Observer>,
    /// Whether the logic or the format is one for nonlinear arithmetic.
    pub(crate) is_nonlinear: bool,
    /// Why the last check gave no answer. Unlike `answer`, it lasts until the next check.
    pub(crate) reason_unknown: Option<UnknownReason>,
    /// The options that `reset` returns to: those that no script has set.
    initial_options: Options,
    scopes: Vec<Scope>,
    levels: u64,
    named: Vec<NamedAssertion>,
    /// What the last check said, as long as the assertions stay as they were.
    answer: Option<Answer>,
    /// The outermost open scope in which a script's command was dropped without its sender's knowledge.
    lost_at_level: Option<u64>,
    /// The values that have been computed in the model of the last check.
    evaluator: Evaluator,
    /// The figures of the solvers that resets have replaced.
    retired: Statistics,
}

impl Context {
    pub(crate) fn new(options: Options) -> Self {
        Self {
            solver: Solver::new(options.clone(), Limits::default()),
            observer: None,
            is_nonlinear: false,
            reason_unknown: None,
            initial_options: options,
            scopes: Vec::new(),
            levels: 0,
            named: Vec::new(),
            answer: None,
            lost_at_level: None,
            evaluator: Evaluator::default(),
            retired: Statistics::default(),
        }
    }

    /// Sets an option so that it outlasts `reset`.
    pub(crate) fn configure(&mut self, name: &str, value: &str) -> Result<(), String> {
        self.solver.options_mut().set(name, value)?;
        self.initial_options.set(name, value)
    }

    /// The one place that decides whether the back end can take a term.
    pub(crate) fn admits(&self, term: Term) -> bool {
        let options = self.solver.options();
        self.solver.terms().is_linear(term)
            || options.search.theory == TheoryKind::Icp
            || (self.is_nonlinear && options.allows_icp())
    }

    pub(crate) fn assert(&mut self, formula: Term) {
        self.answer = None;
        self.solver.assert(formula);
    }

    /// Only a `tracked` assertion can be in a core.
    pub(crate) fn assert_named(&mut self, name: Vec<u8>, formula: Term, tracked: bool) {
        self.named.push(NamedAssertion { name, formula, tracked });
        if tracked {
            self.answer = None;
            self.solver.assert_tracked(formula);
        } else {
            self.assert(formula);
        }
    }

    /// Notes that commands were dropped. Checks answer unknown until the innermost scope is closed,
    /// or until a reset if the commands may have opened or closed scopes.
    pub(crate) fn lose_commands(&mut self, may_change_scopes: bool) {
        let level = if may_change_scopes { 0 } else { self.levels };
        self.lost_at_level = Some(level.min(self.lost_at_level.unwrap_or(level)));
    }

    pub(crate) fn has_lost_commands(&self) -> bool {
        self.lost_at_level.is_some()
    }

    /// As [`Solver::add_objective`]. Returns the objective's serial number.
    pub(crate) fn add_objective(&mut self, name: &[u8], goal: Goal) -> u64 {
        self.answer = None;
        self.solver.add_objective(name, goal).serial
    }

    pub(crate) fn levels(&self) -> u64 {
        self.levels
    }

    /// The caller sees to it that the total fits a `u64`.
    pub(crate) fn push(&mut self, levels: u64) {
        if levels > 0 {
            self.scopes.push(Scope { levels, named: self.named.len() });
            self.levels += levels;
            self.answer = None;
            self.solver.push();
        }
    }

    pub(crate) fn pop(&mut self, levels: u64) -> Result<(), String> {
        let Some(target) = self.levels.checked_sub(levels) else {
            return Err(format!(
                "cannot pop {levels}: the number of open scopes is {}",
                self.levels
            ));
        };
        while self.levels > target {
            let Some(scope) = self.scopes.pop() else { break };
            self.levels -= scope.levels;
            self.named.truncate(scope.named);
            self.answer = None;
            self.solver.pop();
        }
        self.push(target - self.levels);
        self.lost_at_level.take_if(|level| *level > target);
        Ok(())
    }

    /// Empties the assertion stack. Only the terms that the store protects stay.
    pub(crate) fn reset_assertions(&mut self) {
        let mut terms = std::mem::take(self.solver.terms_mut());
        terms.truncate(0);
        let partitioning = std::mem::take(&mut self.solver.partitioning);
        self.replace_solver(self.solver.options().clone(), terms);
        self.solver.partitioning = partitioning;
    }

    pub(crate) fn reset(&mut self) {
        let mut terms = std::mem::take(self.solver.terms_mut());
        terms.clear();
        self.is_nonlinear = false;
        self.replace_solver(self.initial_options.clone(), terms);
    }

    fn replace_solver(&mut self, options: Options, terms: Terms) {
        self.retired = self.statistics();
        self.solver = Solver::new(options, self.solver.limits().clone());
        *self.solver.terms_mut() = terms;
        self.scopes.clear();
        self.named.clear();
        self.lost_at_level = None;
        (self.levels, self.answer, self.reason_unknown) = (0, None, None);
    }

    /// The limits that the options set, counted from now.
    pub(crate) fn fresh_limits(&self) -> Limits {
        let (mut limits, run) = (self.solver.limits().clone(), &self.solver.options().run);
        limits.start(run.timeout, run.memory_limit);
        limits
    }

    /// Progress is reported to `listener` as well as to the observer.
    pub(crate) fn check(
        &mut self,
        assumptions: &[Term],
        mut limits: Limits,
        listener: Option<Observer>,
    ) -> Result<Answer, CertificationFailure> {
        if self.has_lost_commands() {
            let answer = Answer::Unknown(UnknownReason::Incomplete);
            self.conclude(answer);
            return Ok(answer);
        }
        self.answer = None;
        self.evaluator = Evaluator::default();
        let observers: Vec<_> = self.observer.clone().into_iter().chain(listener).collect();
        if observers.is_empty() {
            self.solver.set_progress(Box::new(|_| {}));
        } else {
            let observers = Arc::new(Observers::new(observers));
            let by_clock = Arc::clone(&observers);
            limits.set_heartbeat(Arc::new(move |figures| by_clock.beat(figures)));
            self.solver.set_progress(Box::new(move |statistics| observers.report(statistics)));
        }
        self.solver.set_limits(limits);
        let answer = self.solver.check(assumptions)?;
        self.note_answer(answer);
        Ok(answer)
    }

    /// Records the answer to a check that never reached the solver.
    pub(crate) fn conclude(&mut self, answer: Answer) {
        self.solver.forget_check();
        self.note_answer(answer);
    }

    /// Records the answer to a check, which uses up any interruption.
    fn note_answer(&mut self, answer: Answer) {
        self.solver.limits().interrupt.store(false, Ordering::Relaxed);
        self.answer = Some(answer);
        self.reason_unknown = match answer {
            Answer::Unknown(reason) => Some(reason),
            _ => None,
        };
    }

    /// After `unknown`, this is the best model that an optimisation had found.
    pub(crate) fn model(&self) -> Result<&Model, String> {
        let model = self.solver.model().filter(|_| self.may_have_model());
        model.ok_or_else(|| self.lacks("model"))
    }

    /// For each objective, where its optimum lies.
    pub(crate) fn intervals(&self) -> Result<Vec<Interval>, String> {
        self.may_have_model().then(|| self.solver.intervals()).ok_or_else(|| self.lacks("optimum"))
    }

    /// The end of a Pareto front is `unsat` too, but refutes nothing.
    pub(crate) fn is_refuted(&self) -> bool {
        self.answer == Some(Answer::Unsat) && self.solver.core().is_some()
    }

    fn may_have_model(&self) -> bool {
        matches!(self.answer, Some(Answer::Sat | Answer::Unknown(_)))
    }

    /// The value of each term in the model; `None` where it has no rational value. Subterms that
    /// earlier calls have evaluated cost nothing.
    /// `pace` is shown each value that is computed, and may end the work.
    pub(crate) fn values_within<E: From<String>>(
        &mut self,
        terms: &[Term],
        pace: impl FnMut(&Value) -> Result<(), E>,
    ) -> Result<Vec<Option<Value>>, E> {
        let mut evaluator = std::mem::take(&mut self.evaluator);
        let values = evaluator.values(self.model()?, self.solver.terms(), terms, pace);
        self.evaluator = evaluator;
        values
    }

    /// Drops the terms made since the store had this length, which only a query has used.
    pub(crate) fn drop_terms(&mut self, length: usize) {
        self.evaluator.truncate(self.solver.terms(), length);
        self.solver.terms_mut().truncate(length);
    }

    /// Those of the labelled terms that are in the core. Of equal terms, only the first.
    fn in_core<Label>(
        &self,
        candidates: impl IntoIterator<Item = (Label, Term)>,
    ) -> Result<Vec<Label>, String> {
        let core = self.solver.core().filter(|_| self.answer == Some(Answer::Unsat));
        let mut core: HashSet<Term> =
            core.ok_or_else(|| self.lacks("core"))?.iter().copied().collect();
        Ok(candidates
            .into_iter()
            .filter(|entry| core.remove(&entry.1))
            .map(|entry| entry.0)
            .collect())
    }

    /// Those of the labelled assumptions that are in the core. In a minimal core, a formula that is
    /// also a named assertion counts only as that.
    pub(crate) fn assumptions_in_core<Label>(
        &self,
        assumptions: impl IntoIterator<Item = (Label, Term)>,
    ) -> Result<Vec<Label>, String> {
        let is_minimal = self.solver.options().run.minimal_cores;
        let named = if is_minimal { &self.named[..] } else { &[] };
        let named: HashSet<Term> =
            named.iter().filter(|named| named.tracked).map(|named| named.formula).collect();
        self.in_core(assumptions.into_iter().filter(|entry| !named.contains(&entry.1)))
    }

    /// Why the last check answered `unsat`, and the store of terms.
    pub(crate) fn record(&mut self) -> Result<(Record<'_>, &mut Terms), String> {
        if !self.is_refuted() {
            return Err(self.lacks("proof"));
        }
        self.solver
            .record()
            .ok_or_else(|| "there is no proof: the last check kept no record".into())
    }

    /// The names of the assertions in the core.
    pub(crate) fn named_core(&self) -> Result<Vec<&[u8]>, String> {
        let names =
            self.in_core(self.named.iter().map(|named| (&named.name[..], named.formula)))?;
        if self.named.iter().any(|named| !named.tracked) {
            return Err(
                "there is no core: set :produce-unsat-cores before any named assertion".into()
            );
        }
        Ok(names)
    }

    /// The interpolants between parts, each given by the names of its assertions. Finding them has
    /// limits of its own.
    pub(crate) fn interpolants(
        &mut self,
        parts: &[Vec<&[u8]>],
    ) -> Result<Vec<Term>, InterpolantsError> {
        use InterpolantsError::{Refused, Unavailable};
        let formulas = self.assertions_by_name(parts).map_err(Unavailable)?;
        if parts.len() < 2 {
            return Err(Unavailable("interpolants lie between two or more parts".into()));
        } else if !self.is_refuted() {
            return Err(Unavailable(self.lacks("interpolant")));
        }
        self.solver.set_limits(self.fresh_limits());
        match self.solver.interpolants(&formulas) {
            Ok(Some(interpolants)) => Ok(interpolants),
            Ok(None) => Err(Unavailable(
                "there is no interpolant: set :produce-interpolants before a linear check".into(),
            )),
            Err(CertifyError::Limit(reason)) => {
                self.solver.limits().acknowledge(reason);
                Err(Unavailable("there is no interpolant: a limit was reached first".into()))
            }
            Err(CertifyError::Refused(cause)) => Err(Refused(cause)),
        }
    }

    fn assertions_by_name(&self, parts: &[Vec<&[u8]>]) -> Result<Vec<Vec<Term>>, String> {
        let mut unused = HashMap::<&[u8], Vec<Term>>::new();
        for named in &self.named {
            unused.entry(&named.name).or_default().push(named.formula);
        }
        let mut take = |name: &&[u8]| match unused.get_mut(*name).map(std::mem::take) {
            Some(formulas) if !formulas.is_empty() => Ok(formulas),
            Some(_) => Err(format!("{} is in two parts", String::from_utf8_lossy(name))),
            None => Err(format!("no assertion is named {}", String::from_utf8_lossy(name))),
        };
        let mut part =
            |names: &Vec<&[u8]>| names.iter().map(&mut take).collect::<Result<Vec<_>, _>>();
        parts.iter().map(|names| Ok(part(names)?.concat())).collect()
    }

    fn lacks(&self, what: &str) -> String {
        match self.answer {
            Some(Answer::Unsat) if self.solver.has_front() => {
                format!("there is no {what}: the last check found the end of the Pareto front")
            }
            Some(answer) => format!("there is no {what}: the last check answered {answer}"),
            None => format!("there is no {what}: the current assertions have not been checked"),
        }
    }

    pub(crate) fn statistics(&self) -> Statistics {
        let mut statistics = self.solver.statistics();
        self.retired.iter().for_each(|(name, figure)| statistics.add(name, figure));
        statistics
    }
}

/// Prints `sat`, `unsat` or `unknown`.
impl fmt::Display for Answer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Sat => "sat",
            Self::Unsat => "unsat",
            Self::Unknown(_) => "unknown",
        })
    }
}
