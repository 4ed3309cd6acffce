//! Limited bound propagation.
//!
//! Any derived bound may be left out or weakened: the search is complete as long as every
//! constraint that the bounds refute is noticed.

use std::sync::Arc;

use super::guide::Guide;
use super::numbers::Numbers;
use super::search::Search;
use crate::index::Id;
use crate::limits::{Limits, UnknownReason};
use crate::theory::Side;
use crate::theory::conjunction::{Approximation, ConstraintId};

/// A bound must gain this share of its variable's interval: less finds conflicts sooner, and
/// lengthens the trail and the collapsing inequalities.
const LEAST_GAIN: f64 = 0.01;
/// And this share of its own size, which keeps rounding errors from counting as a gain.
const LEAST_RELATIVE_GAIN: f64 = 1e-9;

impl<N: Numbers> Search<N> {
    /// Derives bounds until there are no more, or they refute a row, which is returned.
    pub(super) fn propagate(
        &mut self,
        guide: &mut Guide,
        limits: &Limits,
    ) -> Result<Option<Arc<N::Row>>, UnknownReason> {
        let mut examined = 0;
        while let Some(bound) = self.trail.bounds.get(self.trail.head) {
            let (variable, side) = (bound.variable, bound.side.opposite());
            let is_decision = bound.reason.is_none();
            if !self.trail.advance() {
                continue;
            }
            for index in 0..self.occurrences.of(variable, side).len() {
                let id = self.occurrences.of(variable, side)[index];
                // Added rows are long and many, so they are examined only after a decision.
                if id.index() >= self.loaded && !is_decision {
                    break;
                }
                examined += 1;
                if examined % N::ROWS_BETWEEN_POLLS == 0 {
                    limits.check()?;
                }
                if self.examine(id, guide) {
                    return Ok(Some(self.rows[id].clone()));
                }
            }
        }
        Ok(None)
    }

    /// Says whether the bounds refute a row. If not, adds those that it implies.
    pub(super) fn examine(&mut self, id: ConstraintId, guide: &mut Guide) -> bool {
        let level = self.level_start();
        let (row, trail) = (&self.rows[id], &mut self.trail);
        let terms = &N::approximation(row).terms;
        let reach = trail.reach(N::approximation(row));
        if reach.unbounded_terms > 1 {
            return false;
        } else if reach.unbounded_terms == 0 && N::is_negative(row, reach.peak, trail) {
            return true;
        }
        let mut peak = None;
        for (position, &(variable, coefficient)) in terms.iter().enumerate() {
            let side = Approximation::side(coefficient);
            let (far, near) = (trail.float(variable, side.opposite()), trail.float(variable, side));
            if far.is_infinite() != (reach.unbounded_terms == 1) {
                continue;
            }
            let estimate =
                if far.is_infinite() { 0.0 } else { far } - reach.peak.value / coefficient;
            let gain = (estimate - near) * coefficient.signum();
            let room = if far.is_infinite() { near.abs() } else { (far - near).abs() };
            let is_gain =
                near.is_infinite() || gain > LEAST_GAIN * room + LEAST_RELATIVE_GAIN * near.abs();
            if !is_gain
                || trail.improvements(variable, side, level) > guide.options.improvement_limit.get()
            {
                continue;
            }
            let peak = peak.get_or_insert_with(|| N::peak(row, reach.peak, trail));
            let mut value = N::implied(row, position, peak, trail);
            // With all other variables fixed the bound may be the only value left, so it stays exact.
            if let Some(short) = N::shortened(&value, side)
                && terms.iter().any(|&(other, _)| other != variable && trail.width(other) > 0.0)
            {
                value = short;
            }
            let is_tighter = |old: &N::Value| match side {
                Side::Lower => value > *old,
                Side::Upper => value < *old,
            };
            if trail.value(variable, side).is_none_or(is_tighter) {
                guide.counters.bpa_bounds += 1;
                trail.push((variable, side), value, Some(row.clone()), level);
            }
        }
        false
    }
}
