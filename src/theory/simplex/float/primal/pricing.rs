//! Which slot enters: the one whose edge descends most steeply.
//!
//! An edge's length counts only the columns that were in slots at the start, so all lengths start
//! at 1 (projected steepest edge: Forrest and Goldfarb, "Steepest-Edge Simplex Algorithms for Linear
//! Programming").

use super::program::{Pricing, Program};
use crate::theory::Side;
use crate::theory::simplex::float::{Context, FloatError};

/// A reduced cost below this is taken for zero.
const LEAST_GAIN: f64 = 1e-9;

/// Rounding may not take a squared length below this.
const LEAST_WEIGHT: f64 = 1e-6;

impl Program<'_> {
    /// A slot, and the side to which it should move.
    pub(super) fn select_entering(&self) -> Option<(u32, Side)> {
        let Pricing { reduced_costs, weights, .. } = &self.pricing;
        let (mut best, mut steepest) = (None, 0.0);
        for ((&cost, &weight), slot) in reduced_costs.iter().zip(weights).zip(0..) {
            if cost * cost > steepest * weight && cost.abs() > LEAST_GAIN {
                let side = Side::Upper.flip_if(cost > 0.0);
                let (column, rest) = self.nonbasic[slot as usize];
                let range = self.ranges[column];
                let is_blocked = match rest {
                    Some(rest) => rest == side || range.lower == range.upper,
                    None => self.values[column] == range.end(side),
                };
                if !is_blocked {
                    (best, steepest) = (Some((slot, side)), cost * cost / weight);
                }
            }
        }
        best
    }

    /// Brings reduced costs and weights to the basis in which the column with this `row` has taken
    /// the slot. The factors and the rates are still those of the old basis.
    pub(super) fn update_pricing(
        &mut self,
        slot: u32,
        row: &[(u32, f64)],
        pivot: f64,
        context: &Context<'_>,
    ) -> Result<(), FloatError> {
        let Pricing { reduced_costs, weights, is_counted } = &mut self.pricing;
        let own = (self.nonbasic[slot as usize].0, 1.0);
        let mut weight = 0.0;
        for &(column, rate) in self.rates.iter().chain([&own]).filter(|entry| is_counted[entry.0]) {
            weight += rate * rate;
            self.matrix.add_multiple(&mut self.by_axis, rate, column);
        }
        // This gives the inner product of the entering edge with each other edge.
        self.factors.express(&mut self.by_axis, &mut self.by_slot, context.limits)?;
        let cost = reduced_costs[slot as usize];
        for &(other, entry) in row {
            let (other, ratio) = (other as usize, entry / pivot);
            reduced_costs[other] -= ratio * cost;
            let updated = weights[other] + ratio * (ratio * weight - 2.0 * self.by_slot[other]);
            let least = if is_counted[self.nonbasic[other].0] { 1.0 } else { LEAST_WEIGHT };
            weights[other] = updated.max(least);
        }
        self.by_slot.fill(0.0);
        reduced_costs[slot as usize] = cost / pivot;
        weights[slot as usize] = (weight / (pivot * pivot)).max(LEAST_WEIGHT);
        Ok(())
    }
}
