//! Which column leaves: the ratio test of Harris, "Pivot Selection Methods of the Devex LP Code".
//! A step may overshoot bounds by the tolerance, if that allows a larger pivot.

use super::program::Program;
use crate::theory::simplex::float::TOLERANCE;
use crate::theory::{Column, Side};

/// A column that moves more slowly than this is no safe pivot, and is left to drift.
const LEAST_PIVOT: f64 = 1e-9;

/// The end of a range that stops the entering slot.
#[derive(Clone, Copy)]
pub(super) struct Obstacle {
    pub(super) column: Column,
    pub(super) side: Side,
    /// How fast the column moves with the slot.
    pub(super) rate: f64,
    /// The change of the slot that brings the column there.
    pub(super) step: f64,
}

impl Program<'_> {
    /// What first stops a slot that moves to this side, if anything does.
    pub(super) fn first_obstacle(&self, slot: u32, side: Side) -> Option<Obstacle> {
        let sign = if side == Side::Upper { 1.0 } else { -1.0 };
        let obstacles = self.rates.iter().filter_map(|&(column, rate)| {
            let (range, value) = (self.ranges[column], self.values[column]);
            let heading = side.flip_if(rate < 0.0);
            // A column outside its range stops the step when it comes back in.
            let side = match range.violated_by(value) {
                Some(violated) if violated == heading => return None,
                violated => violated.unwrap_or(heading),
            };
            let step = (range.end(side) - value) / rate;
            (rate.abs() > LEAST_PIVOT && step.is_finite()).then_some(Obstacle {
                column,
                side,
                rate,
                step,
            })
        });
        let furthest = (obstacles.clone())
            .map(|obstacle| sign * obstacle.step + TOLERANCE / obstacle.rate.abs())
            .fold(f64::INFINITY, f64::min)
            .max(0.0);

        let column = self.nonbasic[slot as usize].0;
        let step = self.ranges[column].end(side) - self.values[column];
        if step.is_finite() && sign * step <= furthest {
            return Some(Obstacle { column, side, rate: 1.0, step });
        }
        let near = obstacles.filter(|obstacle| sign * obstacle.step <= furthest);
        let best = near.max_by(|a, b| a.rate.abs().total_cmp(&b.rate.abs()))?;
        // A column that has overshot stays where it is, since a step back would raise the cost.
        Some(Obstacle { step: sign * (sign * best.step).max(0.0), ..best })
    }
}
