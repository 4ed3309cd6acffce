//! Intervals with exact ends, and the simplest rational in one.

use crate::icp::interval::{End, Interval, exact};
use crate::number::{Rational, simplest_above};

/// An end, and whether it belongs to the range.
type Limit = Option<(Rational, bool)>;

pub(super) struct Range {
    low: Limit,
    high: Limit,
}

impl From<Interval> for Range {
    fn from(interval: Interval) -> Self {
        let limit = |end: End| end.value.is_finite().then(|| (exact(end.value), !end.open));
        Self { low: limit(interval.low), high: limit(interval.high) }
    }
}

impl Range {
    pub(super) fn around(centre: &Rational, radius: &Rational) -> Self {
        Self { low: Some((centre - radius, false)), high: Some((centre + radius, false)) }
    }

    /// Keeps what is above the value, or what is below it.
    pub(super) fn confine(&mut self, value: Rational, is_closed: bool, is_low: bool) {
        let limit = if is_low { &mut self.low } else { &mut self.high };
        match limit {
            Some(old) if old.0 == value => old.1 &= is_closed,
            Some(old) if (old.0 < value) != is_low => {}
            _ => *limit = Some((value, is_closed)),
        }
    }

    /// Shrinks a bounded range to one of `parts` equal pieces.
    pub(super) fn keep_part(&mut self, part: i64, parts: i64) {
        if let (Some((low, _)), Some((high, _))) = (&self.low, &self.high)
            && low < high
        {
            let [low, high] =
                [part, part + 1].map(|at| low + &(&(high - low) * &Rational::new(at, parts)));
            (self.low, self.high) = (Some((low, false)), Some((high, false)));
        }
    }

    /// The member with the shortest numerator and denominator, unless the range is empty.
    pub(super) fn simplest(&self) -> Option<Rational> {
        let [low, high] = [&self.low, &self.high].map(|limit| limit.as_ref().map(|limit| &limit.0));
        let inside = match (low, high) {
            (Some(low), Some(high)) if low >= high => {
                let is_closed = |limit: &Limit| limit.as_ref().is_some_and(|limit| limit.1);
                return (low == high && is_closed(&self.low) && is_closed(&self.high))
                    .then(|| low.clone());
            }
            (Some(low), _) if !low.is_negative() => simplest_above(low, high),
            (_, Some(high)) if !high.is_positive() => {
                -simplest_above(&-high, low.map(|low| -low).as_ref())
            }
            _ => Rational::ZERO,
        };
        let ends = [&self.low, &self.high].into_iter().flatten().filter(|limit| limit.1);
        let members = [&inside].into_iter().chain(ends.map(|limit| &limit.0));
        members.min_by_key(|member| (!member.is_zero(), member.bits())).cloned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_simplest_rational_respects_open_ends() {
        let simplest = |low, high| Range::from(Interval { low, high }).simplest();
        assert_eq!(simplest(End::open(0.33), End::open(0.34)), Some(Rational::new(1, 3)));
        assert_eq!(simplest(End::open(-0.5), End::open(0.0)), Some(Rational::new(-1, 3)));
        assert_eq!(simplest(End::open(-0.5), End::closed(0.0)), Some(Rational::ZERO));
        assert_eq!(simplest(End::open(2.0), End::INFINITY), Some(3.into()));
        assert_eq!(simplest(End::closed(2.0), End::open(2.0)), None);
    }
}
