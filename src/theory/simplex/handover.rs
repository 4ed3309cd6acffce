//! When the floating-point simplex or the graph of differences takes over from the exact tableau,
//! and when it hands back.
//!
//! The tableau's rows and point stay valid meanwhile. They only fall behind the bounds, so on
//! return every column is queued to be compared with its bounds again.

use super::Simplex;
use super::float::{Context, FloatError, FloatSimplex};
use super::tableau::Place;
use crate::limits::Limits;
use crate::sat::CheckError;
use crate::theory::Column;

/// Failures after which an integer program no longer starts in floating point at once.
const MOST_FAILURES: u32 = 8;

impl Simplex {
    pub(super) fn has_handed_over(&self) -> bool {
        self.differences.decides() || self.float.is_some()
    }

    /// Starts the floating-point simplex if recent pivots cost more than its would.
    pub(super) fn consider_floats(&mut self) -> bool {
        let (work, pivots) =
            (self.tableau.work - self.effort.work, self.counters.pivots - self.effort.pivots);
        // Judge over a window that grows with the search, so that one hard check cannot sway it.
        if !self.techniques.float
            || work < self.effort.work / 2
            || work < self.schedules.pivot_cost_window << self.effort.failures.min(20)
        {
            return false;
        }
        (self.effort.work, self.effort.pivots) = (self.tableau.work, self.counters.pivots);
        let float_cost = self.schedules.float_pivot_cost
            + self.schedules.float_pivot_cost_per_variable * self.tableau.nonbasic.len() as u64;
        if work > pivots.saturating_mul(float_cost) {
            log::info!(
                "simplex: switching to floating point: an exact pivot costs {}, a float one about {float_cost}",
                work / pivots.max(1)
            );
            self.start_floats();
        }
        self.float.is_some()
    }

    pub(super) fn start_floats(&mut self) {
        self.float = FloatSimplex::new(&self.atoms, &self.tableau).map(Box::new);
        let cutoff = self.is_integer_program().then(|| self.find_cutoff()).flatten();
        match &mut self.float {
            Some(float) => {
                float.cutoff = cutoff;
                if self.techniques.lazy_rows {
                    let per_variable = self.schedules.lazy_rows_per_variable as usize;
                    float.lazy_above = self.schedules.lazy_rows_above as usize
                        + per_variable * self.tableau.nonbasic.len();
                }
            }
            None => {
                log::info!("simplex: staying exact: a coefficient is beyond the range of floats");
                self.effort.failures += 1;
            }
        }
    }

    /// The result of a check in floating point, unless the tableau must do it.
    pub(super) fn check_in_floats(
        &mut self,
        complete: bool,
        limits: &Limits,
    ) -> Option<Result<(), CheckError>> {
        if self.float.is_none()
            && self.effort.failures < MOST_FAILURES
            && self.techniques.float
            && self.is_integer_program()
        {
            log::info!(
                "simplex: starting in floating point: {} split disjunctions make an integer program",
                self.atoms.disjunctions().len()
            );
            self.start_floats();
        }
        self.in_floats(limits, |float, context| float.check(complete, context))
    }

    /// What the floating-point simplex makes of some work, unless there is none or it fails.
    #[inline]
    pub(super) fn in_floats<T>(
        &mut self,
        limits: &Limits,
        work: impl FnOnce(&mut FloatSimplex, &mut Context<'_>) -> Result<T, FloatError>,
    ) -> Option<Result<T, CheckError>> {
        let mut context = Context {
            atoms: &self.atoms,
            bounds: &self.bounds,
            shadow: &self.shadow,
            solver: &mut self.exact_solver,
            limits,
            conflict: &mut self.conflict,
            counters: &mut self.float_counters,
            random: &mut self.random,
        };
        Some(match work(self.float.as_mut()?, &mut context) {
            Ok(result) => Ok(result),
            Err(FloatError::Conflict) => {
                self.finish_conflict();
                Err(CheckError::Conflict)
            }
            Err(FloatError::Limit(reason)) => Err(reason.into()),
            Err(FloatError::Unconfirmed) => {
                log::info!("simplex: back to the exact tableau: a float result was not confirmed");
                self.float_counters.float_failures += 1;
                self.effort.failures += 1;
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
