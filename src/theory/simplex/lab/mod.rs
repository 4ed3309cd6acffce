//! The simplex as the experiments of Goldwasser, "A Theory-Based Decision Heuristic for
//! Disjunctive Linear Arithmetic", need it. It can check in full only at intervals, pivot a few
//! times towards the asserted bounds before a decision, and count how good its decisions are.
//!
//! It is a wrapper, so that the default search pays for none of this.
//!
//! Invariant: between full checks the nonbasic columns are within their bounds and the shadow is up
//! to date, as after the thesis's `Assert`. The basic ones may be anywhere.

mod measure;
#[cfg(test)]
mod tests;
mod walk;

use super::Simplex;
use crate::limits::Limits;
use crate::options::{Options, SearchOptions};
use crate::sat::{CheckError, Lit, Theory, Var};
use crate::statistics::{Statistics, counters};
use crate::theory::wrapper::Wrapper;
use crate::theory::{Arithmetic, Mark};
use measure::{Guesses, Observer};
use walk::Walk;

counters! {
    LazyCounters {
        full_checks,
        skipped_checks,
        /// Pivots made for the sake of a decision. They count as `pivots` too.
        decision_pivots,
    }
}

pub(crate) struct Laboratory {
    simplex: Simplex,
    options: SearchOptions,
    /// Checks since the last full one.
    skipped: u64,
    /// Whether literals were retracted since the last check.
    backjumped: bool,
    /// The pivots made for the next decision, once a polarity has been asked for.
    walk: Option<Walk>,
    observer: Option<Observer>,
    /// Those of the last check, for the work that a decision causes.
    limits: Limits,
    counters: LazyCounters,
}

impl Laboratory {
    pub(crate) fn is_needed(options: &Options) -> bool {
        options.search.is_lazy() || options.search.measure_decisions
    }

    pub(crate) fn new(options: &Options) -> Self {
        let mut simplex = Simplex::new(options);
        // Only the exact tableau can stop between two pivots.
        simplex.techniques.float &= !options.search.is_lazy();
        simplex.techniques.graph &= !options.search.is_lazy();
        Self {
            simplex,
            options: options.search.clone(),
            skipped: 0,
            backjumped: false,
            walk: None,
            observer: options.search.measure_decisions.then(Observer::new),
            limits: Limits::default(),
            counters: LazyCounters::default(),
        }
    }

    fn is_full_check_due(&self) -> bool {
        let walked_into_conflict = self.walk.as_ref().is_some_and(|walk| walk.found_conflict);
        !self.options.is_lazy()
            || self.skipped + 1 == self.options.check_interval
            || self.options.check_backjumps && self.backjumped
            || self.options.pivot_conflicts && walked_into_conflict
    }
}

impl Wrapper for Laboratory {
    type Inner = Simplex;

    fn inner(&self) -> &Simplex {
        &self.simplex
    }

    fn inner_mut(&mut self) -> &mut Simplex {
        &mut self.simplex
    }

    fn on_assert(&mut self, lit: Lit) -> Result<(), CheckError> {
        if let Some(observer) = &mut self.observer {
            observer.assert(lit);
        }
        self.simplex.assert(lit)
    }

    fn on_check(&mut self, complete: bool, limits: &Limits) -> Result<(), CheckError> {
        let is_full = complete || self.is_full_check_due();
        (self.walk, self.backjumped) = (None, false);
        self.limits.clone_from(limits);
        if is_full {
            self.counters.full_checks += 1;
            self.skipped = 0;
            return self.simplex.check(complete, limits);
        }
        self.counters.skipped_checks += 1;
        self.skipped += 1;
        self.simplex.move_misplaced(limits)?;
        self.simplex.refresh_shadow();
        Ok(())
    }

    fn on_backtrack(&mut self, kept: usize) {
        (self.walk, self.backjumped) = (None, true);
        if let Some(observer) = &mut self.observer {
            observer.backtrack(kept);
        }
        self.simplex.backtrack(kept);
    }

    fn on_polarity(&mut self, atom: Var) -> Option<bool> {
        if self.options.pivots == 0 {
            return self.simplex.polarity(atom);
        }
        let walk = self.walk.get_or_insert_with(|| {
            let walk = Walk::take(&mut self.simplex, self.options.pivots, &self.limits);
            self.counters.decision_pivots += walk.pivots;
            walk
        });
        walk.value_at_best(atom, &mut self.simplex)
    }

    fn on_observe_decision(&mut self, decision: Lit, saved: bool) {
        let Some(observer) = &mut self.observer else { return };
        let at_point = match &self.walk {
            Some(walk) => walk.value_at_start(decision.var(), &mut self.simplex),
            None => self.simplex.polarity(decision.var()),
        };
        let guesses =
            Guesses { saved, at_point: at_point.unwrap_or(saved), chosen: decision.is_positive() };
        observer.measure(decision.var(), guesses, &self.limits);
    }

    fn on_prepare(&mut self) {
        self.simplex.prepare();
        if let Some(observer) = &mut self.observer {
            observer.prepare(self.simplex.atoms());
        }
    }

    fn on_forget(&mut self, mark: Mark) {
        self.simplex.forget(mark);
        if let Some(observer) = &mut self.observer {
            observer.forget(mark);
        }
    }

    fn on_report(&self, statistics: &mut Statistics) {
        self.simplex.report(statistics);
        if self.options.is_lazy() {
            self.counters.report(statistics);
        }
        self.observer.iter().for_each(|observer| observer.counters.report(statistics));
    }
}
