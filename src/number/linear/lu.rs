//! Sparse LU factorisation with Markowitz's pivoting, over any [`Field`].

use std::cmp::Reverse;

use super::field::Field;
use super::markowitz::Active;
use super::vectors::Vectors;
use crate::limits::{Limits, UnknownReason};

/// Limits are polled after an elimination whose two rows have more entries than this.
const LONG_ROWS: usize = 200;

/// Why there is no factorisation.
pub(crate) enum FactorizeError {
    Singular,
    Limit(UnknownReason),
}

impl From<UnknownReason> for FactorizeError {
    fn from(reason: UnknownReason) -> Self {
        Self::Limit(reason)
    }
}

/// The factors of a matrix with independent columns.
#[derive(Default)]
pub(crate) struct Lu<T> {
    /// Row, column and value of each pivot, in order. The value is in the form of a divisor.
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
    pub(crate) fn size(&self) -> usize {
        self.pivots.len() + self.lower.entries.len() + self.upper_rows.entries.len()
    }

    /// The rows that were pivoted on. They are independent.
    pub(super) fn pivot_rows(&self) -> impl Iterator<Item = usize> {
        self.pivots.iter().map(|pivot| pivot.0 as usize)
    }

    /// Factorises the matrix with this shape and these entries: row, column and value.
    pub(crate) fn factorize(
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
                pivot = value.into_divisor();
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
    pub(crate) fn solve(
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
    pub(crate) fn solve_transposed(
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
pub(crate) fn subtract_multiple<T: Field>(
    dense: &mut [T],
    factor: &T,
    sparse: &[(u32, T)],
    limits: &Limits,
) -> Result<(), UnknownReason> {
    sparse.iter().for_each(|(index, value)| dense[*index as usize].subtract_product(factor, value));
    if T::IS_SLOW { limits.check() } else { Ok(()) }
}
