//! The entering slot: the ratio test of the dual simplex.
//!
//! There is no objective, so each check makes one up: moving a slot off its value has a random
//! cost. The cheapest repair then keeps the point near where it was, and the search from cycling.

use super::costs::Costs;
use super::{Context, FloatError, FloatSimplex};
use crate::theory::Side;

/// A pivot is at least this share of the largest that could be taken.
const STABILITY: f64 = 1e-4;

/// No pivot is smaller than this.
const LEAST_PIVOT: f64 = 1e-9;

/// How far a cost may fall short, if that allows a larger pivot (Harris, "Pivot Selection Methods
/// of the Devex LP Code").
const LENIENCE: f64 = 1e-3;

impl FloatSimplex {
    /// Starts a check. With an objective, the costs are its true reduced costs, perturbed.
    pub(super) fn renew_costs(&mut self, context: &mut Context<'_>) -> Result<(), FloatError> {
        self.costs.check += 1;
        if let Some(cutoff) = self.cutoff {
            self.compute_row(context.atoms.bound(cutoff).column, context)?;
            let mean =
                self.row.iter().map(|entry| entry.1.abs()).sum::<f64>() / self.row.len() as f64;
            self.costs
                .values
                .fill_with(|| (self.costs.check, LENIENCE * (1.0 + context.random.f64())));
            self.row.iter().for_each(|&(slot, entry)| {
                self.costs.values[slot as usize].1 += 10.0 * entry.abs() / mean
            });
        }
        Ok(())
    }

    /// The slot that brings the row's column back from beyond `side`, with its entry in the row.
    pub(super) fn select_entering(
        &mut self,
        side: Side,
        context: &mut Context<'_>,
    ) -> Option<(u32, f64)> {
        let Costs { values, check, candidates } = &mut self.costs;
        candidates.clear();
        let mut largest = 0.0f64;
        for &(slot, entry) in &self.row {
            let (column, value) = &self.nonbasic[slot as usize];
            let towards = side.flip_if(entry > 0.0);
            if values[slot as usize].0 != *check {
                values[slot as usize] = (*check, 1.0 + context.random.f64());
            }
            if entry.abs() > LEAST_PIVOT
                && !context.bounds.is_at(*column, towards, value, context.atoms)
            {
                candidates.push((slot, entry));
                largest = largest.max(entry.abs());
            }
        }
        let stable = candidates.iter().filter(|entry| entry.1.abs() >= STABILITY * largest);
        let ratio = |&(slot, entry): &(u32, f64), lenience| {
            (values[slot as usize].1 + lenience) / entry.abs()
        };
        let most =
            stable.clone().fold(f64::INFINITY, |least, entry| least.min(ratio(entry, LENIENCE)));
        let chosen = *stable
            .filter(|entry| ratio(entry, 0.0) <= most)
            .max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))?;

        let step = ratio(&chosen, 0.0);
        self.row.iter().for_each(|&(slot, entry)| values[slot as usize].1 += step * entry.abs());
        for &(slot, entry) in &*candidates {
            let cost = &mut values[slot as usize].1;
            *cost -= 2.0 * step * entry.abs();
            if *cost < LENIENCE {
                *cost = LENIENCE * (1.0 + context.random.f64());
            }
        }
        values[chosen.0 as usize].1 = step;
        Some(chosen)
    }
}
