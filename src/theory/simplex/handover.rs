//! When the floating-point simplex or the graph of differences takes over from the exact tableau,
//! and when it hands back.
//!
//! The tableau stays valid meanwhile: it only misses the bounds, and is told them all on return.

use super::Simplex;
use super::float::{Context, FloatSimplex, Setback};
use super::graph::Graph;
use super::tableau::Place;
use crate::limits::Limits;
use crate::sat::CheckError;
use crate::theory::Column;

/// What a floating-point pivot costs in the same unit: this much, and more for each variable.
const FLOAT_PIVOT: (u64, u64) = if cfg!(test) { (0, 1) } else { (1500, 8) };

/// Failures after which an integer program no longer starts in floating point at once.
const MOST_FAILURES: u32 = 8;

/// Each graph doubles the wait for the next, this many times. A graph starts from nothing, so in a
/// series of easy checks the tableau should get the time to catch up and stay.
const MOST_DOUBLINGS: u32 = 6;

/// The exact tableau's effort since its cost was last judged.
#[derive(Default)]
pub(super) struct Gauge {
    work: u64,
    pivots: u64,
    /// Each failure of floating point doubles the window, so failing costs a shrinking share.
    failures: u32,
    /// The work at which the graph of differences is tried, unless it has been in this search.
    graph_due: Option<u64>,
    graphs: u32,
}

impl Simplex {
    pub(super) fn has_handed_over(&self) -> bool {
        self.graph.is_some() || self.float.is_some()
    }

    /// Starts the graph if it applies, once the search has done enough to pay for building it.
    pub(super) fn consider_graph(&mut self) -> bool {
        if self.techniques.graph
            && self.gauge.graph_due.take_if(|due| self.tableau.work >= *due).is_some()
        {
            self.graph = Graph::new(&self.atoms).map(Box::new);
        }
        self.graph.is_some()
    }

    /// The result of a check, if there is a graph.
    #[inline]
    pub(super) fn check_in_graph(&mut self, limits: &Limits) -> Option<Result<(), CheckError>> {
        let result = self.graph.as_mut()?.check(&self.bounds, &mut self.lemma, limits);
        if result == Err(CheckError::Conflict) {
            self.counters.negative_cycles += 1;
            self.finish_conflict();
        }
        Some(result)
    }

    /// A graph serves one search, because its unit of length depends on all the atoms.
    pub(super) fn leave_graph(&mut self) {
        self.gauge.graphs += u32::from(self.graph.take().is_some());
        let wait = (self.atoms.mark().vars as u64) << self.gauge.graphs.min(MOST_DOUBLINGS);
        self.gauge.graph_due = Some(self.tableau.work + wait);
    }

    /// Starts the floating-point simplex if recent pivots cost more than its would.
    pub(super) fn consider_floats(&mut self) -> bool {
        let (work, pivots) =
            (self.tableau.work - self.gauge.work, self.counters.pivots - self.gauge.pivots);
        // A window that grows with the search is not swayed by one hard check.
        if !self.techniques.float
            || work < self.gauge.work / 2
            || work < self.schedules.pivot_cost_window << self.gauge.failures.min(20)
        {
            return false;
        }
        (self.gauge.work, self.gauge.pivots) = (self.tableau.work, self.counters.pivots);
        if work > pivots * (FLOAT_PIVOT.0 + FLOAT_PIVOT.1 * self.tableau.nonbasic.len() as u64) {
            self.start_floats();
        }
        self.float.is_some()
    }

    fn start_floats(&mut self) {
        self.float = FloatSimplex::new(&self.atoms, &self.tableau).map(Box::new);
        let budget = self.is_integer_program().then(|| self.find_budget()).flatten();
        match &mut self.float {
            Some(float) => float.budget = budget,
            None => self.gauge.failures += 1,
        }
    }

    /// The result of a check in floating point, unless the tableau must do it.
    pub(super) fn check_in_floats(
        &mut self,
        complete: bool,
        limits: &Limits,
    ) -> Option<Result<(), CheckError>> {
        if self.float.is_none()
            && self.gauge.failures < MOST_FAILURES
            && self.techniques.float
            && self.is_integer_program()
        {
            self.start_floats();
        }
        let mut context = Context {
            atoms: &self.atoms,
            bounds: &self.bounds,
            shadow: &self.shadow,
            limits,
            lemma: &mut self.lemma,
            counters: &mut self.float_counters,
            random: &mut self.random,
        };
        Some(match self.float.as_mut()?.check(complete, &mut context) {
            Ok(()) => Ok(()),
            Err(Setback::Conflict) => {
                self.finish_conflict();
                Err(CheckError::Conflict)
            }
            Err(Setback::Limit(reason)) => Err(reason.into()),
            Err(Setback::Unconfirmed) => {
                self.float_counters.float_failures += 1;
                self.gauge.failures += 1;
                self.leave_floats();
                return None;
            }
        })
    }

    pub(super) fn leave_floats(&mut self) {
        if self.float.take().is_some() {
            for column in self.tableau.places.ids() {
                self.note_bound(column);
            }
        }
    }

    /// Queues a column whose bounds have tightened.
    #[inline]
    pub(super) fn note_bound(&mut self, column: Column) {
        match (&mut self.float, self.tableau.places[column]) {
            (Some(float), _) => float.changed.insert(column),
            (None, Place::Slot(_)) => self.misplaced.insert(column),
            (None, Place::Row(_)) => self.suspects.insert(column),
            (None, Place::Asleep) => self.disturbed.insert(column),
        }
    }
}
