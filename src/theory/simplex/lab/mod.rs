//! The simplex as the experiments of Goldwasser, "A Theory-Based Decision Heuristic for
//! Disjunctive Linear Arithmetic", need it: checked in full only at intervals, asked for a point
//! near the cell, and watched while it guesses.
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
use crate::index::IdVec;
use crate::limits::Limits;
use crate::number::DeltaRational;
use crate::options::{Options, SearchOptions};
use crate::sat::{Branch, CheckError, Conflict, Lit, Theory, Trail, Var};
use crate::statistics::{Statistics, counters};
use crate::theory::{Arithmetic, Atoms, Column, Mark};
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
    /// The walk since the last check, if there was one. All guesses for one decision share it.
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

impl Theory for Laboratory {
    fn assert(&mut self, lit: Lit) -> Result<(), CheckError> {
        if let Some(observer) = &mut self.observer {
            observer.assert(lit);
        }
        self.simplex.assert(lit)
    }

    fn check(&mut self, complete: bool, limits: &Limits) -> Result<(), CheckError> {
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

    fn conflict(&self) -> &Conflict {
        self.simplex.conflict()
    }

    fn backtrack(&mut self, kept: usize) {
        (self.walk, self.backjumped) = (None, true);
        if let Some(observer) = &mut self.observer {
            observer.backtrack(kept);
        }
        self.simplex.backtrack(kept);
    }

    fn polarity(&mut self, atom: Var) -> Option<bool> {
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

    fn branches(&mut self, trail: &Trail, branches: &mut Vec<Branch>) {
        self.simplex.branches(trail, branches);
    }

    fn observe_decision(&mut self, decision: Lit, saved: bool) {
        let Some(observer) = &mut self.observer else { return };
        let at_point = match &self.walk {
            Some(walk) => walk.value_at_start(decision.var(), &mut self.simplex),
            None => self.simplex.polarity(decision.var()),
        };
        let guesses =
            Guesses { saved, at_point: at_point.unwrap_or(saved), chosen: decision.is_positive() };
        observer.measure(decision.var(), guesses, &self.limits);
    }
}

impl Arithmetic for Laboratory {
    fn atoms(&self) -> &Atoms {
        self.simplex.atoms()
    }

    fn atoms_mut(&mut self) -> &mut Atoms {
        self.simplex.atoms_mut()
    }

    fn prepare(&mut self) {
        self.simplex.prepare();
        if let Some(observer) = &mut self.observer {
            observer.prepare(self.simplex.atoms());
        }
    }

    fn forget(&mut self, mark: Mark) {
        self.simplex.forget(mark);
        if let Some(observer) = &mut self.observer {
            observer.forget(mark);
        }
    }

    fn model(&mut self) -> IdVec<Column, DeltaRational> {
        self.simplex.model()
    }

    fn report(&self, statistics: &mut Statistics) {
        self.simplex.report(statistics);
        if self.options.is_lazy() {
            self.counters.report(statistics);
        }
        self.observer.iter().for_each(|observer| observer.counters.report(statistics));
    }
}
