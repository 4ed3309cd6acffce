//! Primal pivots that move a feasible point as far inside one bound as the others allow.
//!
//! An integer program's objective arrives as a cutoff: a bound on one long form. A point that only
//! just meets the cutoff says little, while the optimum of the relaxation shows where to branch.

use super::{Context, FloatError, FloatSimplex};
use crate::sat::Lit;
use crate::theory::Side;
use crate::theory::simplex::bounds::NonbasicValue;

/// Gains and rates below this are not worth a pivot, or not safe for one.
const LEAST_RATE: f64 = 1e-7;

/// How far a step may overshoot a bound, if that allows a larger pivot.
const OVERSHOOT: f64 = super::TOLERANCE / 2.0;

/// Pivots in a row that gain nothing, after which the point is taken as good enough.
const MOST_STALLS: usize = 50;

impl FloatSimplex {
    /// Moves the point away from the cutoff's bound. Rounding may leave it slightly infeasible.
    pub(super) fn optimize(
        &mut self,
        cutoff: Lit,
        context: &mut Context<'_>,
    ) -> Result<(), FloatError> {
        let bound = context.atoms.bound(cutoff);
        let mut stalls = 0;
        for _ in 0..2 * self.nonbasic.len() {
            self.compute_row(bound.column, context)?;
            let inwards = |entry: f64| bound.side.flip_if(entry > 0.0);
            let improving = self.row.iter().filter(|&&(slot, entry)| {
                entry.abs() > LEAST_RATE && !self.is_at(slot, inwards(entry), context)
            });
            let Some(&(slot, entry)) = improving.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))
            else {
                break;
            };
            self.by_slot[slot as usize] = if inwards(entry) == Side::Upper { 1.0 } else { -1.0 };
            self.find_direction(context)?;
            let Some((blocking, room)) = self.first_obstacle(slot, context) else { break };
            stalls = if room > OVERSHOOT { 0 } else { stalls + 1 };
            if stalls > MOST_STALLS {
                break;
            }
            self.step_to(blocking, slot, context)?;
            context.limits.check()?;
        }
        Ok(())
    }

    /// The bound that first stops a move along `direction`, and how far away it is.
    fn first_obstacle(&mut self, entering: u32, context: &Context<'_>) -> Option<(Lit, f64)> {
        self.advance([0.0; 2], context);
        let mut obstacles = Vec::new();
        while let Some(column) = self.changed.pop() {
            if self.slots[column].is_some_and(|slot| slot != entering) {
                continue;
            }
            let rate = self.rate(column);
            if rate.abs() > LEAST_RATE
                && let Some(lit) = context.bounds.get(column, Side::Lower.flip_if(rate > 0.0))
            {
                let distance = context.bounds.approximate(lit) * self.matrix.scales[column]
                    - self.value(column)[0];
                obstacles.push((lit, (distance / rate).max(0.0), rate.abs()));
            }
        }
        let most =
            obstacles.iter().fold(f64::INFINITY, |least, o| least.min(o.1 + OVERSHOOT / o.2));
        obstacles
            .iter()
            .filter(|o| o.1 <= most)
            .max_by(|a, b| a.2.total_cmp(&b.2))
            .map(|o| (o.0, o.1))
    }

    /// Moves along `direction` until a bound is met, and puts that bound's column in the slot.
    fn step_to(
        &mut self,
        blocking: Lit,
        slot: u32,
        context: &mut Context<'_>,
    ) -> Result<(), FloatError> {
        let bound = context.atoms.bound(blocking);
        let column = bound.column;
        let (target, value) = (self.scaled(column, bound.value), self.value(column));
        let (distance, rate) = ([target[0] - value[0], target[1] - value[1]], self.rate(column));
        if self.slots[column].is_some() {
            self.nonbasic[slot as usize].1 = NonbasicValue::at(bound.value);
            self.advance(distance.map(|distance| distance / rate), context);
            self.review_changed(None, context);
            return Ok(());
        }
        self.compute_row(column, context)?;
        if !self.row.iter().any(|entry| entry.0 == slot) {
            return Err(FloatError::Unconfirmed);
        }
        self.exchange(slot, super::Violation { bound: blocking, distance }, rate, context)
    }
}
