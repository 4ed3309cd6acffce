//! The inverse of the matrix whose columns are the slots' definitions: its LU factors, and one
//! elementary matrix for each pivot since (the product form).

use crate::limits::{Limits, UnknownReason};
use crate::number::linear::{FactorizeError, Field, Lu, Vectors, subtract_multiple};

/// The most pivots between factorisations, which bounds the growth of errors.
const MOST_UPDATES: usize = 100;

/// What a factorisation costs, in entries read by solves, for each entry of its factors.
const FACTORIZATION_COST: usize = 25;

#[derive(Default)]
pub(super) struct Basis {
    lu: Lu<f64>,
    /// For each pivot: the pivot row without its entry for the slot, the slot, and that entry.
    updates: Vectors<f64>,
    pivots: Vec<(u32, f64)>,
    /// The entries of updates that solves have read since the factorisation.
    overhead: usize,
}

impl Basis {
    pub(super) fn factorize(
        &mut self,
        size: usize,
        entries: impl Iterator<Item = (u32, u32, f64)>,
        limits: &Limits,
    ) -> Result<(), FactorizeError> {
        self.updates.clear();
        self.pivots.clear();
        self.overhead = 0;
        self.lu.factorize((size, size), entries, limits)
    }

    pub(super) fn is_fresh(&self) -> bool {
        self.pivots.is_empty()
    }

    /// Whether the updates have cost as much as new factors would.
    pub(super) fn is_worn(&self) -> bool {
        self.pivots.len() >= MOST_UPDATES || self.overhead > FACTORIZATION_COST * self.lu.size()
    }

    /// Replaces a slot's definition by the one that has this row.
    pub(super) fn replace(&mut self, slot: u32, row: &[(u32, f64)]) {
        for &(other, value) in row {
            match other == slot {
                true => self.pivots.push((slot, value)),
                false => self.updates.entries.push((other, value)),
            }
        }
        self.updates.close();
    }

    /// Rewrites a linear form over the variables in terms of the slots. Clears `form`; `row` is zero.
    pub(super) fn express(
        &mut self,
        form: &mut [f64],
        row: &mut [f64],
        limits: &Limits,
    ) -> Result<(), UnknownReason> {
        self.lu.solve(form, row, limits)?;
        for (index, &(slot, pivot)) in self.pivots.iter().enumerate() {
            if !row[slot as usize].vanishes() {
                let value = row[slot as usize] / pivot;
                row[slot as usize] = value;
                subtract_multiple(row, &value, self.updates.get(index), limits)?;
            }
        }
        Ok(())
    }

    /// The variables' values for given values of the slots. Clears `slots`; `variables` is zero.
    pub(super) fn locate(
        &mut self,
        slots: &mut [f64],
        variables: &mut [f64],
        limits: &Limits,
    ) -> Result<(), UnknownReason> {
        self.overhead += 2 * self.updates.entries.len();
        for (index, &(slot, pivot)) in self.pivots.iter().enumerate().rev() {
            // Two independent sums let the processor overlap the additions.
            let (pairs, last) = self.updates.get(index).as_chunks::<2>();
            let product = |entry: &(u32, f64)| entry.1 * slots[entry.0 as usize];
            let sums =
                pairs.iter().fold([0.0; 2], |s, [a, b]| [s[0] + product(a), s[1] + product(b)]);
            let sum = sums[0] + sums[1] + last.first().map_or(0.0, product);
            slots[slot as usize] = (slots[slot as usize] - sum) / pivot;
        }
        self.lu.solve_transposed(slots, variables, limits)
    }
}
