//! The dual simplex's loop: which columns violate a bound, and which of them leaves the basis.

use super::{Context, FloatError, FloatSimplex, TOLERANCE, Violation};
use crate::sat::Lit;
use crate::theory::simplex::bounds::Bounds;
use crate::theory::simplex::shadow::Approximation;
use crate::theory::{Column, Side};

/// Pivots in one check, and more for each variable, after which it is given up as cycling.
const PATIENCE: (usize, usize) = (1000, 30);

impl FloatSimplex {
    /// Pivots until no column seems to violate a bound.
    pub(super) fn repair(&mut self, context: &mut Context<'_>) -> Result<(), FloatError> {
        let result = self.pivot_until_feasible(context);
        self.drop_working_set();
        result
    }

    fn pivot_until_feasible(&mut self, context: &mut Context<'_>) -> Result<(), FloatError> {
        for pivots in 0..PATIENCE.0 + PATIENCE.1 * self.nonbasic.len() {
            let is_tall = pivots > 0 && self.wants_working_set();
            self.review_changed(None, context);
            if is_tall {
                self.choose_working_set(context);
            }
            let mut leaving = self.select_leaving(context);
            if leaving.is_none() && self.drop_working_set() {
                self.review_changed(None, context);
                if self.select_leaving(context).is_some() {
                    self.choose_working_set(context);
                    leaving = self.select_leaving(context);
                }
            }
            let Some((column, violation)) = leaving else { return Ok(()) };
            if pivots == 0 {
                self.renew_costs(context)?;
            }
            context.limits.check_showing(&[("pivots", context.counters.float_pivots)])?;
            self.pivot_on(column, violation, context)?;
        }
        Err(FloatError::Unconfirmed)
    }

    #[inline]
    pub(super) fn violation(
        &self,
        value: Approximation,
        lit: Lit,
        bounds: &Bounds,
    ) -> Option<Violation> {
        let scale = self.matrix.scales[bounds.column(lit)];
        let target = bounds.approximation(lit).map(|part| part * scale);
        let distance = [target[0] - value[0], target[1] - value[1]];
        let inwards = if Side::of(lit) == Side::Lower { 1.0 } else { -1.0 };
        let tolerance = TOLERANCE * (1.0 + target[0].abs());
        // Both comparisons are strict, so that no value is at a bound that has become infinite.
        if distance[0] * inwards > tolerance {
            Some(Violation { bound: lit, distance })
        } else if distance[0] * inwards > -tolerance
            && distance[1] * inwards > TOLERANCE * (1.0 + target[1].abs())
        {
            Some(Violation { bound: lit, distance: [0.0, distance[1]] })
        } else {
            None
        }
    }

    /// Finds out which of the changed columns violate a bound. After a pivot, `reference` is the
    /// leaving row's weight over the square of the pivot.
    pub(super) fn review_changed(&mut self, reference: Option<f64>, context: &Context<'_>) {
        while let Some(column) = self.changed.pop() {
            self.violations[column] = None;
            if self.slots[column].is_some() || context.bounds.is_free(column) {
                continue;
            }
            let (mut value, mut rate) = ([0.0; 2], 0.0);
            for &(axis, coefficient) in self.matrix.definition(column) {
                let part = self.point[axis as usize];
                value = [value[0] + coefficient * part[0], value[1] + coefficient * part[1]];
                rate += coefficient * self.direction[axis as usize];
            }
            if let Some(reference) = reference {
                self.weights[column] = self.weights[column].max(rate * rate * reference);
            }
            let violation =
                |side| self.violation(value, context.bounds.get(column, side)?, context.bounds);
            self.violations[column] = violation(Side::Lower).or_else(|| violation(Side::Upper));
            if self.violations[column].is_some() {
                self.violated.insert(column);
            }
        }
    }

    fn select_leaving(&mut self, context: &Context<'_>) -> Option<(Column, Violation)> {
        let mut best: Option<(f64, Column, Violation)> = None;
        let mut index = 0;
        while let Some(&column) = self.violated.members().get(index) {
            let Some(violation) = self.violations[column] else {
                self.violated.remove_at(index);
                continue;
            };
            debug_assert_eq!(
                context.bounds.get(column, Side::of(violation.bound)),
                Some(violation.bound)
            );
            index += 1;
            let distance = violation.distance[0].abs() + 1e-12 * violation.distance[1].abs();
            let merit = distance * distance / self.weights[column];
            if best.is_none_or(|best| merit > best.0) {
                best = Some((merit, column, violation));
            }
        }
        best.map(|(_, column, violation)| (column, violation))
    }

    /// Brings a violated column to its bound by a pivot, or confirms that none can.
    pub(super) fn pivot_on(
        &mut self,
        leaving: Column,
        violation: Violation,
        context: &mut Context<'_>,
    ) -> Result<(), FloatError> {
        self.compute_row(leaving, context)?;
        let Some((slot, pivot)) = self.select_entering(Side::of(violation.bound), context) else {
            return match self.confirm_conflict(violation.bound, context) {
                Err(FloatError::Unconfirmed) if !self.basis.is_fresh() => self.refactorize(context),
                Err(error) => Err(error),
                Ok(()) => Err(FloatError::Conflict),
            };
        };
        self.by_slot[slot as usize] = 1.0;
        self.find_direction(context)?;
        // The pivot has now been computed in two ways. If they differ, the factors have decayed.
        if (self.rate(leaving) - pivot).abs() > 1e-7 * pivot.abs() && !self.basis.is_fresh() {
            return self.refactorize(context);
        }
        self.exchange(slot, violation, pivot, context)
    }
}
