//! Rows added lazily, for programs with far more constraints than variables.
//!
//! There, a pivot changes the value of nearly every slack, and evaluating them all costs far more
//! than the pivot. So the dual simplex works on a *working set* of the most violated slacks, and
//! looks at the others only when it has satisfied those.
//!
//! Dropping a row that is not binding does not undo the dual simplex's progress, so each new
//! working set keeps only the nonbasic slacks of the last.

use super::{Context, FloatSimplex};
use crate::theory::Column;

/// Violated slacks in a working set, for each variable. More make pivots dearer, and save passes.
const ROWS_PER_VARIABLE: usize = 2;

/// A working set is used only if a pivot changes at least one in so many of all columns. Then a
/// pass over all of them costs no more than a few pivots without it.
const LEAST_SHARE: usize = 8;

impl FloatSimplex {
    /// Whether the last pivot changed so many slacks that a working set will pay.
    pub(super) fn wants_working_set(&self) -> bool {
        self.working_set.is_none()
            && self.pivot_reach > self.lazy_above
            && self.pivot_reach * LEAST_SHARE >= self.slots.len()
    }

    /// Chooses a working set. `violated` is up to date for all columns.
    pub(super) fn choose_working_set(&mut self, context: &mut Context<'_>) {
        context.counters.row_selections += 1;
        let distance = |column: &Column| {
            self.violations[*column].map_or(0.0, |violation| violation.distance[0].abs())
        };
        let mut chosen = self.violated.members().to_vec();
        chosen.retain(|&column| self.violations[column].is_some());
        let size = ROWS_PER_VARIABLE * self.nonbasic.len();
        if chosen.len() > size {
            chosen.select_nth_unstable_by(size, |a, b| distance(b).total_cmp(&distance(a)));
            chosen.drain(size..).for_each(|column| self.violations[column] = None);
        }
        // The weights of the rows that were out of sight are out of date.
        chosen.iter().for_each(|&column| self.weights[column] = 1.0);
        chosen.extend(self.nonbasic.iter().map(|entry| entry.0));
        self.working_set = Some(chosen);
    }

    /// Goes back to all rows, and says whether there was a working set.
    pub(super) fn drop_working_set(&mut self) -> bool {
        let had_one = self.working_set.take().is_some();
        if had_one {
            self.slots.ids().for_each(|column| self.changed.insert(column));
        }
        had_one
    }
}
