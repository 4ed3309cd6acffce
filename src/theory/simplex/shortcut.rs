//! When a check tries presolve in place of more pivots, and how the tableau takes its point.

use super::Simplex;
use super::presolve::{Presolved, presolve};
use crate::limits::Limits;
use crate::sat::CheckError;

/// What a violated row is expected to cost at the least, in the unit of the tableau's work.
const WORK_PER_VIOLATION: u64 = 100;

/// Each failure doubles the work after which presolve is tried, this many times.
const MOST_DOUBLINGS: u32 = 20;

impl Simplex {
    /// Whether a check that has done this much work, and met so many violated rows, costs more
    /// than presolve's pass over all constraints would.
    #[inline]
    pub(super) fn is_presolve_due(&self, work: u64, violations: usize) -> bool {
        let cost = self.schedules.presolve_cost
            + self.schedules.presolve_cost_per_entry * self.atoms.size() as u64;
        let doublings = self.effort.presolve_failures.min(MOST_DOUBLINGS);
        (work + WORK_PER_VIOLATION * violations as u64) >> doublings > cost
            && self.techniques.presolve
    }

    /// Says whether presolve has moved the point to within all bounds.
    pub(super) fn try_presolve(&mut self, limits: &Limits) -> Result<bool, CheckError> {
        self.update_point(limits)?;
        let outcome = presolve(&self.atoms, &self.bounds, &self.point, &mut self.conflict, limits)?;
        if matches!(outcome, Presolved::Stuck) {
            self.effort.presolve_failures += 1;
            return Ok(false);
        }
        log::debug!("simplex: presolve decided a check that would have taken many pivots");
        self.counters.presolved_checks += 1;
        self.effort.presolve_failures = self.effort.presolve_failures.saturating_sub(1);
        let Presolved::Point(point) = outcome else {
            self.finish_conflict();
            return Err(CheckError::Conflict);
        };
        self.point = point;
        self.reset_basis();
        Ok(true)
    }
}
