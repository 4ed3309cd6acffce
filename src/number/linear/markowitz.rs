//! The part of a matrix that Gaussian elimination has not reached, and the choice of the next pivot
//! in it. Short columns and short rows cause the least fill-in (Markowitz's rule).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::field::Field;

/// A float pivot is at least this share of the largest entry in its column. Lower keeps the
/// factors sparser, and lets errors grow.
const THRESHOLD: f64 = 0.1;

#[derive(Default)]
pub(super) struct Active<T> {
    pub(super) rows: Vec<Vec<(u32, T)>>,
    /// The rows that hold each column, or once did.
    pub(super) columns: Vec<Vec<u32>>,
    pub(super) counts: Vec<u32>,
    /// Candidates, which may be out of date.
    pub(super) single_columns: Vec<u32>,
    pub(super) single_rows: Vec<u32>,
    pub(super) by_count: BinaryHeap<Reverse<(u32, u32)>>,
    /// One more than the position of each column in the row being updated, else zero.
    pub(super) positions: Vec<u32>,
}

impl<T: Field> Active<T> {
    fn entry(&self, row: u32, column: u32) -> Option<&T> {
        self.rows[row as usize].iter().find(|entry| entry.0 == column).map(|entry| &entry.1)
    }

    /// The row and column of the next pivot.
    pub(super) fn select(&mut self) -> Option<(u32, u32)> {
        while let Some(column) = self.single_columns.pop() {
            if self.counts[column as usize] == 1 {
                return self.best_row(column);
            }
        }
        while let Some(row) = self.single_rows.pop() {
            if let [(column, _)] = self.rows[row as usize][..] {
                return Some((row, column));
            }
        }
        if self.by_count.is_empty() {
            let open = self.counts.iter().zip(0..).filter(|(count, _)| **count > 0);
            self.by_count.extend(open.map(|(&count, column)| Reverse((count, column))));
        }
        loop {
            let Reverse((count, column)) = self.by_count.pop()?;
            if self.counts[column as usize] == count {
                return self.best_row(column);
            }
        }
    }

    /// The shortest row with an entry in the column that is large enough.
    fn best_row(&self, column: u32) -> Option<(u32, u32)> {
        let rows = self.columns[column as usize].iter();
        let sizes = rows.filter_map(|&row| Some((row, self.entry(row, column)?.size())));
        let least = THRESHOLD * sizes.clone().fold(0.0, |most, entry| entry.1.max(most));
        let best = sizes
            .filter(|entry| entry.1 >= least)
            .min_by_key(|entry| self.rows[entry.0 as usize].len());
        best.map(|entry| (entry.0, column))
    }

    /// Subtracts `factor` times the pivot row from a row.
    pub(super) fn eliminate(&mut self, index: u32, factor: &T, pivot_row: &[(u32, T)]) {
        let row = &mut self.rows[index as usize];
        if !pivot_row.is_empty() {
            row.iter()
                .zip(1..)
                .for_each(|(entry, position)| self.positions[entry.0 as usize] = position);
            for (column, value) in pivot_row {
                let position =
                    self.positions[*column as usize].checked_sub(1).unwrap_or_else(|| {
                        self.counts[*column as usize] += 1;
                        self.columns[*column as usize].push(index);
                        row.push((*column, T::default()));
                        row.len() as u32 - 1
                    });
                row[position as usize].1.subtract_product(factor, value);
            }
            row.retain(|(column, value)| {
                self.positions[*column as usize] = 0;
                self.counts[*column as usize] -= u32::from(value.vanishes());
                !value.vanishes()
            });
        }
        if row.len() == 1 {
            self.single_rows.push(index);
        }
    }
}
