//! Sparse LU factorisation with Markowitz's pivoting, over floats or exact rationals.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::limits::{Limits, UnknownReason};
use crate::number::Rational;

/// A float pivot is at least this share of the largest entry in its column. Lower keeps the
/// factors sparser, and lets errors grow.
const THRESHOLD: f64 = 0.1;

/// Floats below this are taken for zeros that rounding has blurred.
const NEGLIGIBLE: f64 = 1e-14;

/// Limits are polled after an elimination whose two rows have more entries than this.
const LONG_ROWS: usize = 200;

pub(super) trait Field: Clone + Default {
    /// Whether one operation can take long enough to matter to the limits.
    const IS_SLOW: bool;
    fn vanishes(&self) -> bool;
    /// What makes a good pivot.
    fn size(&self) -> f64;
    fn over(&self, divisor: &Self) -> Self;
    fn subtract_product(&mut self, a: &Self, b: &Self);
}

impl Field for f64 {
    const IS_SLOW: bool = false;

    #[inline]
    fn vanishes(&self) -> bool {
        self.abs() < NEGLIGIBLE
    }

    #[inline]
    fn size(&self) -> f64 {
        self.abs()
    }

    #[inline]
    fn over(&self, divisor: &Self) -> Self {
        self / divisor
    }

    #[inline]
    fn subtract_product(&mut self, a: &Self, b: &Self) {
        *self -= a * b;
    }
}

impl Field for Rational {
    const IS_SLOW: bool = true;

    fn vanishes(&self) -> bool {
        self.is_zero()
    }

    fn size(&self) -> f64 {
        1.0
    }

    fn over(&self, divisor: &Self) -> Self {
        self / divisor
    }

    fn subtract_product(&mut self, a: &Self, b: &Self) {
        self.add_product(&-a, b);
    }
}

/// Sparse vectors, end to end.
#[derive(Default)]
pub(super) struct Vectors<T> {
    ends: Vec<u32>,
    pub(super) entries: Vec<(u32, T)>,
}

impl<T> Vectors<T> {
    pub(super) fn clear(&mut self) {
        self.ends.clear();
        self.entries.clear();
    }

    /// Makes a vector of the entries pushed since the last.
    pub(super) fn close(&mut self) {
        self.ends.push(self.entries.len() as u32);
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> &[(u32, T)] {
        let start = index.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.entries[start as usize..self.ends[index] as usize]
    }
}

/// Why there is no factorisation.
pub(super) enum FactorizeError {
    Singular,
    Limit(UnknownReason),
}

impl From<UnknownReason> for FactorizeError {
    fn from(reason: UnknownReason) -> Self {
        Self::Limit(reason)
    }
}

/// The part of the matrix that has not been eliminated.
#[derive(Default)]
struct Active<T> {
    rows: Vec<Vec<(u32, T)>>,
    /// The rows that hold each column, or once did.
    columns: Vec<Vec<u32>>,
    counts: Vec<u32>,
    /// Candidates, which may be out of date.
    single_columns: Vec<u32>,
    single_rows: Vec<u32>,
    by_count: BinaryHeap<Reverse<(u32, u32)>>,
    /// One more than the position of each column in the row being updated, else zero.
    positions: Vec<u32>,
}

impl<T: Field> Active<T> {
    fn entry(&self, row: u32, column: u32) -> Option<&T> {
        self.rows[row as usize].iter().find(|entry| entry.0 == column).map(|entry| &entry.1)
    }

    /// The row and column of the next pivot.
    fn select(&mut self) -> Option<(u32, u32)> {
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
    fn eliminate(&mut self, index: u32, factor: &T, pivot_row: &[(u32, T)]) {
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

/// The factors of a matrix with independent columns.
#[derive(Default)]
pub(super) struct Lu<T> {
    /// Row, column and value of each pivot, in order.
    pivots: Vec<(u32, u32, T)>,
    /// The multiples of a pivot row that were subtracted from other rows, and that pivot row.
    lower: Vectors<T>,
    lower_rows: Vec<u32>,
    /// What was left of each pivot row, by column.
    upper_rows: Vectors<T>,
    /// The same entries for each column, by row.
    upper_columns: Vec<Vec<(u32, T)>>,
    active: Active<T>,
}

fn reset<T>(lists: &mut Vec<Vec<T>>, length: usize) {
    lists.resize_with(length, Vec::new);
    lists.iter_mut().for_each(Vec::clear);
}

impl<T: Field> Lu<T> {
    pub(super) fn size(&self) -> usize {
        self.pivots.len() + self.lower.entries.len() + self.upper_rows.entries.len()
    }

    /// Factorises the matrix with this shape and these entries: row, column and value.
    pub(super) fn factorize(
        &mut self,
        (rows, columns): (usize, usize),
        entries: impl Iterator<Item = (u32, u32, T)>,
        limits: &Limits,
    ) -> Result<(), FactorizeError> {
        self.load((rows, columns), entries);
        while self.pivots.len() < columns {
            let (row, column) = self.active.select().ok_or(FactorizeError::Singular)?;
            self.pivot(row, column, limits)?;
        }
        Ok(())
    }

    fn load(
        &mut self,
        (rows, columns): (usize, usize),
        entries: impl Iterator<Item = (u32, u32, T)>,
    ) {
        self.pivots.clear();
        self.lower.clear();
        self.lower_rows.clear();
        self.upper_rows.clear();
        reset(&mut self.upper_columns, columns);
        let active = &mut self.active;
        reset(&mut active.rows, rows);
        reset(&mut active.columns, columns);
        for (row, column, value) in entries {
            active.rows[row as usize].push((column, value));
            active.columns[column as usize].push(row);
        }
        active.positions.splice(.., std::iter::repeat_n(0, columns));
        active.counts.splice(.., active.columns.iter().map(|column| column.len() as u32));
        active
            .single_columns
            .splice(.., (0..columns as u32).filter(|&c| active.counts[c as usize] == 1));
        active
            .single_rows
            .splice(.., (0..rows as u32).filter(|&r| active.rows[r as usize].len() == 1));
        active.by_count.clear();
    }

    fn pivot(&mut self, row: u32, column: u32, limits: &Limits) -> Result<(), UnknownReason> {
        let active = &mut self.active;
        let mut pivot = T::default();
        for (other, value) in active.rows[row as usize].drain(..) {
            active.counts[other as usize] -= 1;
            if other == column {
                pivot = value;
            } else {
                self.upper_columns[other as usize].push((row, value.clone()));
                self.upper_rows.entries.push((other, value));
            }
        }
        self.upper_rows.close();
        let pivot_row = self.upper_rows.get(self.pivots.len());

        if std::mem::take(&mut active.counts[column as usize]) > 0 {
            for index in 0..active.columns[column as usize].len() {
                let other = active.columns[column as usize][index];
                let entries = &mut active.rows[other as usize];
                let Some(position) = entries.iter().position(|entry| entry.0 == column) else {
                    continue;
                };
                let factor = entries.swap_remove(position).1.over(&pivot);
                let is_long = entries.len() + pivot_row.len() > LONG_ROWS;
                active.eliminate(other, &factor, pivot_row);
                self.lower.entries.push((other, factor));
                if T::IS_SLOW || is_long {
                    limits.check()?;
                }
            }
            self.lower.close();
            self.lower_rows.push(row);
        }
        for &(other, _) in pivot_row {
            match active.counts[other as usize] {
                0 => {}
                1 => active.single_columns.push(other),
                count if !active.by_count.is_empty() => {
                    active.by_count.push(Reverse((count, other)))
                }
                _ => {}
            }
        }
        self.pivots.push((row, column, pivot));
        Ok(())
    }

    /// Solves `M · solution = right`, where `right` is by row and `solution`, by column, is zero.
    /// Leaves `right` zero in the pivots' rows.
    pub(super) fn solve(
        &self,
        right: &mut [T],
        solution: &mut [T],
        limits: &Limits,
    ) -> Result<(), UnknownReason> {
        for (index, &row) in self.lower_rows.iter().enumerate() {
            if !right[row as usize].vanishes() {
                let value = right[row as usize].clone();
                subtract_multiple(right, &value, self.lower.get(index), limits)?;
            }
        }
        for (row, column, pivot) in self.pivots.iter().rev() {
            let value = std::mem::take(&mut right[*row as usize]);
            if !value.vanishes() {
                let value = value.over(pivot);
                subtract_multiple(right, &value, &self.upper_columns[*column as usize], limits)?;
                solution[*column as usize] = value;
            }
        }
        Ok(())
    }

    /// Solves `Mᵀ · solution = right`, where `right` is by column and `solution`, by row, is zero.
    /// Leaves `right` zero.
    pub(super) fn solve_transposed(
        &self,
        right: &mut [T],
        solution: &mut [T],
        limits: &Limits,
    ) -> Result<(), UnknownReason> {
        for (index, (row, column, pivot)) in self.pivots.iter().enumerate() {
            let value = std::mem::take(&mut right[*column as usize]);
            if !value.vanishes() {
                let value = value.over(pivot);
                subtract_multiple(right, &value, self.upper_rows.get(index), limits)?;
                solution[*row as usize] = value;
            }
        }
        for (index, &row) in self.lower_rows.iter().enumerate().rev() {
            let mut value = std::mem::take(&mut solution[row as usize]);
            for (other, factor) in self.lower.get(index) {
                value.subtract_product(factor, &solution[*other as usize]);
            }
            solution[row as usize] = value;
            if T::IS_SLOW {
                limits.check()?;
            }
        }
        Ok(())
    }
}

#[inline]
pub(super) fn subtract_multiple<T: Field>(
    dense: &mut [T],
    factor: &T,
    sparse: &[(u32, T)],
    limits: &Limits,
) -> Result<(), UnknownReason> {
    sparse.iter().for_each(|(index, value)| dense[*index as usize].subtract_product(factor, value));
    if T::IS_SLOW { limits.check() } else { Ok(()) }
}
