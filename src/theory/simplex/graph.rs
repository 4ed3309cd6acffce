//! How the simplex drives the graph of difference constraints (`theory/difference/`).
//!
//! The graph is told the bounds as they tighten. The tableau still queues every column whose bounds
//! change, so it can take the checks back at any time.

use super::Simplex;
use crate::limits::Limits;
use crate::sat::{CheckError, Lit, Trail};
use crate::theory::Side;

/// Each graph doubles the wait for the next, this many times. A graph starts from nothing, so in a
/// series of easy checks the tableau should get the time to catch up and stay.
const MOST_DOUBLINGS: u32 = 6;

impl Simplex {
    /// Hands the checks over to the graph if it can do them alone, once the search has done enough
    /// to pay for building it.
    pub(super) fn consider_graph(&mut self) -> bool {
        if self.techniques.graph
            && self.effort.graph_due.take_if(|due| self.tableau.work >= *due).is_some()
        {
            self.differences.start_if_complete(&self.atoms);
        }
        self.differences.decides()
    }

    /// The result of a check, if the graph settles it.
    #[inline]
    pub(super) fn check_in_graph(&mut self, limits: &Limits) -> Option<Result<(), CheckError>> {
        let result = self.update_graph(limits);
        (result.is_err() || self.differences.decides()).then_some(result)
    }

    #[inline]
    pub(super) fn propagate_in_graph(
        &mut self,
        trail: &Trail,
        implied: &mut Vec<Lit>,
        limits: &Limits,
    ) -> Result<(), CheckError> {
        if self.differences.follow_plan(&self.atoms) && self.differences.decides() {
            self.leave_floats();
        }
        if self.differences.is_propagating() {
            self.update_graph(limits)?;
            self.differences.imply(trail, implied);
        }
        Ok(())
    }

    /// Tells the graph, if there is one, those of the new bounds that are still the tightest.
    #[inline]
    fn update_graph(&mut self, limits: &Limits) -> Result<(), CheckError> {
        let (bounds, history) = (&self.bounds, self.bounds.history());
        let Some(heard) = self.differences.heard().filter(|&heard| heard < history.len()) else {
            return Ok(());
        };
        let is_tightest = |&lit: &Lit| bounds.get(bounds.column(lit), Side::of(lit)) == Some(lit);
        let new = history[heard..].iter().map(|change| change.lit).filter(is_tightest);
        let result = self.differences.hear(history.len(), new, &mut self.conflict, limits);
        if result == Err(CheckError::Conflict) {
            self.finish_conflict();
        }
        result
    }

    /// Gives the checks back to the tableau. The SAT core must return to the root level before it
    /// analyses another conflict, because what the graph implied can no longer be explained.
    pub(super) fn leave_graph(&mut self) {
        self.effort.graphs += u32::from(self.differences.stop());
        let wait = (self.atoms.mark().vars as u64) << self.effort.graphs.min(MOST_DOUBLINGS);
        self.effort.graph_due = Some(self.tableau.work + wait);
    }
}
