//! For each slot, the rows in which it occurs.
//!
//! Lists only grow when a row changes: an entry that cancelled, or whose row was freed, stays
//! until the list is next read. So no update ever searches a list. The counts are exact.

use super::row::{Row, Slot};
use crate::index::{IdVec, id_type};

id_type! {
    /// A row of the tableau.
    RowId
}

/// Entries beyond twice the true count that a list may hold before it is swept.
const SLACK: usize = 24;

#[derive(Default)]
pub(super) struct Occurrences {
    /// Each entry has the generation that its row had.
    lists: IdVec<Slot, Vec<(RowId, u32)>>,
    pub(super) counts: IdVec<Slot, u32>,
    /// Changes when a row is freed. It only saves searches, so it may wrap.
    generations: IdVec<RowId, u32>,
    /// The last sweep that met each row.
    met: IdVec<RowId, u64>,
    sweeps: u64,
}

impl Occurrences {
    pub(super) fn resize(&mut self, slots: usize, rows: usize) {
        self.lists.resize_with(slots, Vec::new);
        self.counts.resize(slots, 0);
        self.generations.resize(rows, 0);
        self.met.resize(rows, 0);
    }

    #[inline]
    pub(super) fn add(&mut self, slot: Slot, row: RowId) {
        self.counts[slot] += 1;
        let list = &self.lists[slot];
        if list.len() == list.capacity() && list.len() > 2 * self.counts[slot] as usize + SLACK {
            self.sweep(slot, |_| true);
            let list = &mut self.lists[slot];
            list.reserve(list.len());
        }
        self.lists[slot].push((row, self.generations[row]));
    }

    pub(super) fn remove_row(&mut self, id: RowId, row: &Row) {
        self.generations[id] = self.generations[id].wrapping_add(1);
        row.slots.iter().for_each(|&slot| self.counts[slot] -= 1);
    }

    /// Finds the rows that hold a slot, each with the slot's position in it.
    pub(super) fn gather(
        &mut self,
        slot: Slot,
        rows: &IdVec<RowId, Row>,
        found: &mut Vec<(RowId, usize)>,
    ) {
        found.clear();
        self.sweep(slot, |id| rows[id].position(slot).map(|at| found.push((id, at))).is_some());
        debug_assert_eq!(found.len(), self.counts[slot] as usize);
    }

    /// Drops repeats, freed rows, and the rows that `keep` refuses.
    #[inline]
    fn sweep(&mut self, slot: Slot, mut keep: impl FnMut(RowId) -> bool) {
        self.sweeps += 1;
        self.lists[slot].retain(|&(row, generation)| {
            generation == self.generations[row]
                && std::mem::replace(&mut self.met[row], self.sweeps) != self.sweeps
                && keep(row)
        });
    }
}
