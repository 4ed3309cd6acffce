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

#[derive(Default)]
pub(super) struct Occurrences {
    /// For each 64 rows, a word for each line.
    blocks: Vec<Vec<u64>>,
    /// A slot's line is its index under this mask.
    line_mask: usize,
    /// The exact number of rows that hold each slot.
    pub(super) counts: IdVec<Slot, u32>,
}

/// The part of the matrix that belongs to one row.
pub(super) struct RowMarks<'a> {
    words: &'a mut [u64],
    counts: &'a mut [u32],
    line_mask: usize,
    bit: u64,
    /// The same bit, or zero if slots share lines: another slot of the row may still need it.
    clearable: u64,
}

impl RowMarks<'_> {
    #[inline]
    pub(super) fn add(&mut self, slot: Slot) {
        self.counts[slot.index()] += 1;
        self.words[slot.index() & self.line_mask] |= self.bit;
    }

    #[inline]
    pub(super) fn remove(&mut self, slot: Slot) {
        self.counts[slot.index()] -= 1;
        self.words[slot.index() & self.line_mask] &= !self.clearable;
    }
}

impl Occurrences {
    pub(super) fn new(lines: usize) -> Self {
        Self { line_mask: lines.next_power_of_two() - 1, ..Self::default() }
    }

    pub(super) fn lines(&self) -> usize {
        self.line_mask + 1
    }

    pub(super) fn resize(&mut self, slots: usize, rows: usize) {
        let lines = slots.min(self.lines());
        if self.counts.len() < lines {
            self.blocks.iter_mut().for_each(|block| block.resize(lines, 0));
        }
        self.blocks.resize_with(rows.div_ceil(64), || vec![0; lines]);
        self.counts.resize(slots, 0);
    }

    #[inline]
    pub(super) fn of(&mut self, row: RowId) -> RowMarks<'_> {
        let bit = 1 << (row.index() % 64);
        let clearable = if self.counts.len() <= self.lines() { bit } else { 0 };
        RowMarks {
            words: &mut self.blocks[row.index() / 64],
            counts: &mut self.counts,
            line_mask: self.line_mask,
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
        let line = slot.index() & self.line_mask;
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
                } else if rows[id].slots.iter().all(|other| other.index() & self.line_mask != line)
                {
                    words[line] &= !(1 << bit);
                }
            }
        }
        debug_assert_eq!(found.len(), self.counts[slot] as usize);
    }
}
