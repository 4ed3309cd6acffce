//! For each slot, the rows in which it occurs, as a matrix of bits. No update searches a list.
//!
//! In a large tableau several slots share a line of the matrix, so that memory stays linear. A
//! set bit then only says that the row may hold the slot, and is cleared when it is next read.

use super::row::{Row, Slot};
use crate::index::{Id, IdVec, id_type};

id_type! {
    /// A row of the tableau.
    RowId
}

/// The most lines. Each costs a bit for every row.
const LINES: usize = if cfg!(test) { 4 } else { 8192 };

#[derive(Default)]
pub(super) struct Occurrences {
    /// For each 64 rows, a word for each line.
    blocks: Vec<Vec<u64>>,
    /// Exact.
    pub(super) counts: IdVec<Slot, u32>,
}

/// The part of the matrix that belongs to one row.
pub(super) struct RowMarks<'a> {
    words: &'a mut [u64],
    counts: &'a mut [u32],
    bit: u64,
    /// The bit, or nothing if lines are shared.
    clearable: u64,
}

impl RowMarks<'_> {
    #[inline]
    pub(super) fn add(&mut self, slot: Slot) {
        self.counts[slot.index()] += 1;
        self.words[slot.index() % LINES] |= self.bit;
    }

    #[inline]
    pub(super) fn remove(&mut self, slot: Slot) {
        self.counts[slot.index()] -= 1;
        self.words[slot.index() % LINES] &= !self.clearable;
    }
}

impl Occurrences {
    pub(super) fn resize(&mut self, slots: usize, rows: usize) {
        let lines = slots.min(LINES);
        if self.counts.len() < lines {
            self.blocks.iter_mut().for_each(|block| block.resize(lines, 0));
        }
        self.blocks.resize_with(rows.div_ceil(64), || vec![0; lines]);
        self.counts.resize(slots, 0);
    }

    #[inline]
    pub(super) fn of(&mut self, row: RowId) -> RowMarks<'_> {
        let bit = 1 << (row.index() % 64);
        let clearable = if self.counts.len() <= LINES { bit } else { 0 };
        RowMarks {
            words: &mut self.blocks[row.index() / 64],
            counts: &mut self.counts,
            bit,
            clearable,
        }
    }

    pub(super) fn add_row(&mut self, id: RowId, row: &Row) {
        let mut marks = self.of(id);
        row.slots.iter().for_each(|&slot| marks.add(slot));
    }

    pub(super) fn remove_row(&mut self, id: RowId, row: &Row) {
        let mut marks = self.of(id);
        row.slots.iter().for_each(|&slot| marks.remove(slot));
    }

    /// Finds the rows that hold a slot, each with the slot's position in it.
    pub(super) fn gather(
        &mut self,
        slot: Slot,
        rows: &IdVec<RowId, Row>,
        found: &mut Vec<(RowId, usize)>,
    ) {
        found.clear();
        let line = slot.index() % LINES;
        for (block, words) in self.blocks.iter_mut().enumerate() {
            if found.len() == self.counts[slot] as usize {
                break;
            }
            let mut unread = words[line];
            while unread != 0 {
                let bit = unread.trailing_zeros() as usize;
                unread &= unread - 1;
                let id = RowId::from_index(64 * block + bit);
                if let Some(position) = rows[id].position(slot) {
                    found.push((id, position));
                } else if rows[id].slots.iter().all(|other| other.index() % LINES != line) {
                    words[line] &= !(1 << bit);
                }
            }
        }
        debug_assert_eq!(found.len(), self.counts[slot] as usize);
    }
}
