//! Decisions: first the Boolean variables, then splits of the input's intervals.

use super::Search;
use crate::icp::interval::{End, Interval};
use crate::icp::network::{Bound, Domain};
use crate::sat::Var;

/// The weight of a variable that no recent conflict involved, beside 1 for the most active. It
/// bounds how much wider than the others an interval can stay.
const IDLE_WEIGHT: f64 = 0.05;

/// An unbounded interval is split at this multiple of its end.
const GROWTH: f64 = 4.0;

impl Search<'_> {
    pub(super) fn next_boolean(&mut self) -> Option<Bound> {
        let (domains, ends) = (&self.network.domains, &self.graph.current);
        let var = self.order.best(|var| {
            domains[var] == Domain::Boolean && ends.interval(var.positive()) == Interval::ALL
        })?;
        let wanders = self.wanders && self.random.u8(..3) == 0;
        Some(Bound::boolean(var, self.phases.saved(var) != wanders))
    }

    /// Half of the interval that is widest for its magnitude and activity, if any is wide enough.
    pub(super) fn next_split(&mut self) -> Option<Bound> {
        let inputs = &self.network.inputs;
        self.clauses.ticks += 4 * inputs.len() as u64;
        let most =
            inputs.iter().map(|&var| self.order.activity(var)).fold(f64::MIN_POSITIVE, f64::max);
        let mut best: Option<(f64, Var, Bound)> = None;
        for &var in inputs.iter().filter(|&&var| self.agenda.is_constrained(var)) {
            let range = self.graph.current.interval(var.positive());
            let spread = (range.width() / (1.0 + range.abs().low.value)).min(f64::MAX);
            let score = spread * (IDLE_WEIGHT + self.order.activity(var) / most);
            if best.is_none_or(|best| score > best.0)
                && let Some(inner) = self.inner_half(var, range)
            {
                best = Some((score, var, inner));
            }
        }
        let (_, var, inner) = best?;
        // Always taking the same half would lead to the boundary of the solutions, where a model
        // is hard to prove.
        let is_bounded = self.graph.current.interval(var.positive()).width().is_finite();
        let is_sign = inner.end().value == 0.0;
        Some(inner.negate_if((is_bounded || is_sign) && self.random.bool()))
    }

    /// The half that is nearer to zero.
    fn inner_half(&self, var: Var, range: Interval) -> Option<Bound> {
        let is_integer = self.network.domains[var] == Domain::Integer;
        if !is_integer && range.width() <= self.options.min_width {
            return None;
        }
        let side = var.with_value(range.high.value > 0.0);
        let range = self.graph.current.interval(side);
        let (low, high) = (range.low.value, range.high.value);
        let point = if range.has_zero() {
            // Signs say much about products, and zero is where strict bounds matter most.
            0.0
        } else if high.is_finite() {
            range.middle()
        } else {
            (low * GROWTH).max(1.0)
        };
        let half = Bound::new(side, End::closed(if is_integer { point.floor() } else { point }));
        let ends = &self.graph.current;
        (point.is_finite() && !ends.entails(half) && !ends.entails(!half)).then_some(half)
    }

    pub(super) fn decide(&mut self, literal: Bound) {
        self.counters.decisions += 1;
        self.graph.open_level();
        self.premises.clear();
        self.assign(literal);
    }
}
