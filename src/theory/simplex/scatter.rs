//! The pivot row spread out by slot. With it, rows need not be sorted: adding the pivot row to
//! another takes one look-up for each entry.

use super::row::Slot;
use crate::index::IdVec;

#[derive(Default)]
pub(super) struct Scatter {
    /// Zero outside a pivot.
    pub(super) coefficients: IdVec<Slot, i64>,
    /// The time stamp of the last rewritten row that held each slot.
    pub(super) held: IdVec<Slot, u64>,
    /// The number of rows rewritten so far, which serves as a time stamp.
    pub(super) rewrites: u64,
}

impl Scatter {
    pub(super) fn resize(&mut self, slots: usize) {
        self.coefficients.resize(slots, 0);
        self.held.resize(slots, 0);
    }
}
