//! The current point and basis, and the steps that change them.

use super::{Context, FloatError, FloatSimplex, TOLERANCE, Violation};
use crate::number::DeltaRational;
use crate::number::linear::Field;
use crate::theory::simplex::bounds::NonbasicValue;
use crate::theory::simplex::shadow::{Approximation, approximate};
use crate::theory::{Column, Side};

/// Entries of a row below this are taken for zero.
const NOISE: f64 = 1e-11;

impl FloatSimplex {
    #[inline]
    pub(super) fn value(&self, column: Column) -> Approximation {
        self.matrix.definition(column).iter().fold([0.0; 2], |sum, &(axis, coefficient)| {
            let value = self.point[axis as usize];
            [sum[0] + coefficient * value[0], sum[1] + coefficient * value[1]]
        })
    }

    pub(super) fn scaled(&self, column: Column, value: &DeltaRational) -> Approximation {
        approximate(value).map(|part| part * self.matrix.scales[column])
    }

    /// How fast a column changes along `direction`.
    pub(super) fn rate(&self, column: Column) -> f64 {
        self.matrix
            .definition(column)
            .iter()
            .map(|&(axis, c)| c * self.direction[axis as usize])
            .sum()
    }

    #[inline]
    pub(super) fn is_at(&self, slot: u32, side: Side, context: &Context<'_>) -> bool {
        let (column, value) = &self.nonbasic[slot as usize];
        context.bounds.is_at(*column, side, value, context.atoms)
    }

    /// Sets `row` to a column in terms of the slots.
    pub(super) fn compute_row(
        &mut self,
        column: Column,
        context: &Context<'_>,
    ) -> Result<(), FloatError> {
        self.matrix
            .definition(column)
            .iter()
            .for_each(|&(axis, value)| self.by_axis[axis as usize] = value);
        self.basis.express(&mut self.by_axis, &mut self.by_slot, context.limits)?;
        self.row.resize(self.by_slot.len(), (0, 0.0));
        let mut length = 0;
        for (value, slot) in self.by_slot.iter_mut().zip(0..) {
            self.row[length] = (slot, *value);
            length += usize::from(std::mem::take(value).abs() > NOISE);
        }
        self.row.truncate(length);
        Ok(())
    }

    /// How the variables move when the slots move by `by_slot`.
    pub(super) fn find_direction(&mut self, context: &Context<'_>) -> Result<(), FloatError> {
        self.direction.fill(0.0);
        Ok(self.basis.locate(&mut self.by_slot, &mut self.direction, context.limits)?)
    }

    pub(super) fn advance(&mut self, step: Approximation, context: &Context<'_>) {
        for (axis, &rate) in self.direction.iter().enumerate() {
            if !rate.vanishes() {
                let (value, variable) = (&mut self.point[axis], self.matrix.variables[axis]);
                *value = [value[0] + rate * step[0], value[1] + rate * step[1]];
                self.changed.insert(variable);
                if self.working_set.is_none() {
                    let unscaled = rate / self.matrix.scales[variable];
                    self.drift.add(context.shadow.watchers(variable), unscaled);
                }
            }
        }
        self.working_set.iter().flatten().for_each(|&slack| self.changed.insert(slack));
        let moved = self.drift.finish(|slack, rate| !(rate * self.matrix.scales[slack]).vanishes());
        moved.iter().for_each(|&slack| self.changed.insert(slack));
    }

    /// Moves the nonbasic columns among the changed onto the bounds that they violate.
    pub(super) fn move_misplaced(&mut self, context: &mut Context<'_>) -> Result<(), FloatError> {
        let mut steps = Vec::new();
        for &column in self.changed.members() {
            if let Some(slot) = self.slots[column]
                && let value = &self.nonbasic[slot as usize].1
                && let Some(lit) = context.bounds.excludes(column, value, context.atoms)
            {
                let bound = context.atoms.bound(lit).value;
                steps.push((slot, self.scaled(column, &(bound - &value.exact))));
                self.nonbasic[slot as usize].1 = NonbasicValue::at(bound);
            }
        }
        self.shift(&steps, context)
    }

    /// Moves the point by steps of the slots.
    fn shift(
        &mut self,
        steps: &[(u32, Approximation)],
        context: &Context<'_>,
    ) -> Result<(), FloatError> {
        for part in (0..2).filter(|&part| steps.iter().any(|step| step.1[part] != 0.0)) {
            steps.iter().for_each(|&(slot, step)| self.by_slot[slot as usize] = step[part]);
            self.find_direction(context)?;
            self.advance(if part == 0 { [1.0, 0.0] } else { [0.0, 1.0] }, context);
        }
        Ok(())
    }

    /// Moves along `direction` until the column of `row`, which changes at this rate, is at its
    /// bound, and puts it in the slot.
    pub(super) fn exchange(
        &mut self,
        slot: u32,
        target: Violation,
        rate: f64,
        context: &mut Context<'_>,
    ) -> Result<(), FloatError> {
        context.counters.float_pivots += 1;
        let bound = context.atoms.bound(target.bound);
        let (entering, _) = std::mem::replace(
            &mut self.nonbasic[slot as usize],
            (bound.column, NonbasicValue::at(bound.value)),
        );
        (self.slots[entering], self.slots[bound.column]) = (None, Some(slot));
        self.basis.replace(slot, &self.row);
        self.advance(target.distance.map(|distance| distance / rate), context);
        let reference =
            self.row.iter().fold(1.0, |sum, entry| sum + entry.1 * entry.1) / (rate * rate);
        self.weights[entering] = reference;
        self.changed.insert(bound.column);
        self.pivot_reach = self.changed.members().len();
        self.review_changed(Some(reference), context);
        if self.basis.is_worn() { self.refactorize(context) } else { Ok(()) }
    }

    /// Factorises afresh, and computes the point afresh from the slots' values.
    pub(super) fn refactorize(&mut self, context: &mut Context<'_>) -> Result<(), FloatError> {
        context.counters.factorizations += 1;
        self.factorized = false;
        let entries = self.nonbasic.iter().zip(0..).flat_map(|((column, _), slot)| {
            self.matrix.definition(*column).iter().map(move |&(axis, value)| (axis, slot, value))
        });
        self.basis.factorize(self.nonbasic.len(), entries, context.limits)?;
        self.factorized = true;
        for part in 0..2 {
            for (slot, (column, value)) in self.nonbasic.iter().enumerate() {
                self.by_slot[slot] = self.scaled(*column, &value.exact)[part];
            }
            self.find_direction(context)?;
            for (rate, value) in self.direction.iter_mut().zip(&mut self.point) {
                // A correction this small is applied silently, so that the slacks over the
                // variable need not be evaluated again.
                *rate -= value[part];
                if rate.abs() < TOLERANCE / 100.0 {
                    value[part] += std::mem::take(rate);
                }
            }
            self.advance(if part == 0 { [1.0, 0.0] } else { [0.0, 1.0] }, context);
        }
        Ok(())
    }
}
