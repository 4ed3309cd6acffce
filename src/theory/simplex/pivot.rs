//! The pivot: swaps a basic and a nonbasic column, and rewrites the rows that held the latter.

use super::bounds::NonbasicValue;
use super::combine::Part;
use super::occurrences::RowId;
use super::row::Row;
use super::scatter::Scatter;
use super::tableau::{Place, Tableau};
use crate::index::Id;
use crate::limits::{Limits, UnknownReason};
use crate::number::{DeltaRational, Rational, gcd};

/// `(m · sum + k · step) / divisor`.
#[inline]
fn updated_sum(m: i64, sum: &Rational, k: i64, step: &Rational, divisor: i64) -> Rational {
    if let (Some(sum), Some(step)) = (sum.as_i64(), step.as_i64())
        && let Ok(total) =
            i64::try_from(i128::from(m) * i128::from(sum) + i128::from(k) * i128::from(step))
    {
        return match divisor {
            1 => total.into(),
            _ if total % divisor == 0 => (total / divisor).into(),
            _ => Rational::new(total, divisor),
        };
    }
    (Rational::from(m) * sum + Rational::from(k) * step) / Rational::from(divisor)
}

impl Tableau {
    /// Makes the basic column of `id` nonbasic with the value `target`, in place of the slot at
    /// `position`. `affected` holds that slot's rows.
    pub(super) fn pivot(
        &mut self,
        id: RowId,
        position: usize,
        target: &DeltaRational,
        limits: &Limits,
    ) -> Result<(), UnknownReason> {
        let mut pivot = std::mem::take(&mut self.rows[id]);
        let slot = pivot.slots[position];
        // How far the entering column moves, times its new denominator.
        let mut step = &(target * &pivot.denominator) - &pivot.sum;
        if !pivot.is_positive(position) {
            step = -&step;
        }
        pivot.solve_for(position);
        pivot.sum = &(&self.values[slot].exact * &pivot.denominator) + &step;

        let spread = pivot.slots.iter().zip(&pivot.small);
        spread.for_each(|(&slot, &coefficient)| self.scatter.coefficients[slot] = coefficient);
        for index in 0..self.affected.len() {
            let (other, at) = self.affected[index];
            if other != id {
                self.work += self.rows[other].weight() + pivot.weight();
                if !self.substitute_in_place(other, at, &pivot, &step) {
                    self.substitute_widely(other, at, &pivot, limits)?;
                    limits.check()?;
                } else if !self.rows[other].sum.is_small() {
                    limits.check()?;
                }
            }
        }
        pivot.slots.iter().for_each(|&slot| self.scatter.coefficients[slot] = 0);

        self.rows[id] = pivot;
        self.values[slot] = NonbasicValue::at(target);
        std::mem::swap(&mut self.basic[id], &mut self.nonbasic[slot]);
        self.places[self.basic[id]] = Place::Row(id);
        self.places[self.nonbasic[slot]] = Place::Slot(slot);
        Ok(())
    }

    /// Replaces the entry `at` of a row by the pivot row, unless a word might overflow.
    #[inline]
    fn substitute_in_place(
        &mut self,
        id: RowId,
        at: usize,
        pivot: &Row,
        step: &DeltaRational,
    ) -> bool {
        let row = &mut self.rows[id];
        let (true, true, Some(denominator), Some(mut m)) = (
            row.is_small(),
            pivot.is_small(),
            row.denominator.as_i64(),
            pivot.denominator.as_i64(),
        ) else {
            return false;
        };
        let mut k = row.small[at];
        if m != 1 {
            let common = gcd(m as u64, k.unsigned_abs()) as i64;
            (m, k) = (m / common, k / common);
        }
        let product =
            |factor: i64, row: &Row| u128::from(factor.unsigned_abs()) * u128::from(row.magnitude);
        if product(m, row) + product(k, pivot) > i64::MAX as u128 {
            return false;
        }

        self.scatter.rewrites += 1;
        let Scatter { coefficients, held, rewrites } = &mut self.scatter;
        let (coefficients, held, rewrite) =
            (coefficients.as_slice(), held.as_mut_slice(), *rewrites);
        let mut marks = self.occurrences.of(id);
        row.small[at] = 0;
        let (length, mut kept) = (row.len(), 0);
        let (slots, small) = (&mut row.slots[..length], &mut row.small[..length]);
        for index in 0..length {
            let slot = slots[index];
            let coefficient = m * small[index] + k * coefficients[slot.index()];
            held[slot.index()] = rewrite;
            if coefficient == 0 {
                marks.remove(slot);
            } else {
                (slots[kept], small[kept]) = (slot, coefficient);
                kept += 1;
            }
        }
        row.slots.truncate(kept);
        row.small.truncate(kept);
        for (&slot, &coefficient) in pivot.slots.iter().zip(&pivot.small) {
            if held[slot.index()] != rewrite {
                row.slots.push(slot);
                row.small.push(k * coefficient);
                marks.add(slot);
            }
        }
        let divisor = row.reduce_small(m * denominator);
        row.sum.real = updated_sum(m, &row.sum.real, k, &step.real, divisor);
        row.sum.delta = updated_sum(m, &row.sum.delta, k, &step.delta, divisor);
        true
    }

    fn substitute_widely(
        &mut self,
        id: RowId,
        at: usize,
        pivot: &Row,
        limits: &Limits,
    ) -> Result<(), UnknownReason> {
        let row = &mut self.rows[id];
        self.occurrences.remove_row(id, row);
        let entry = row.coefficient(at);
        row.sum.add_product(&-&entry, &self.values[row.slots[at]].exact);
        match row.is_small() {
            true => row.small[at] = 0,
            false => row.big[at] = 0.into(),
        }
        let common = entry.gcd(&pivot.denominator);
        let (m, k) = (&pivot.denominator / &common, entry / common);
        let denominator = &m * &row.denominator;
        let parts = [(m, Part::Row(row)), (k, Part::Row(pivot))];
        self.combiner.combine(parts.into_iter(), &denominator, &mut self.spare_row, limits)?;
        std::mem::swap(row, &mut self.spare_row);
        self.occurrences.add_row(id, row);
        Ok(())
    }
}
