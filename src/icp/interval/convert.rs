//! Between exact rationals and floats.

use super::{End, Interval};
use crate::number::Rational;

/// The value of a finite float.
pub(crate) fn exact(value: f64) -> Rational {
    Rational::from_f64(value).expect("the float is finite")
}

impl Interval {
    /// The number itself if a float holds it, and otherwise the open gap between two floats.
    pub(crate) fn enclosing(number: &Rational) -> Self {
        if let Some(small) = number.as_i64().and_then(|whole| i32::try_from(whole).ok()) {
            return Self::closed(small.into(), small.into());
        }
        let mut low = number.to_f64().clamp(f64::MIN, f64::MAX);
        while low.is_finite() && exact(low) > *number {
            low = low.next_down();
        }
        while low < f64::MAX && exact(low.next_up()) <= *number {
            low = low.next_up();
        }
        if low.is_finite() && exact(low) == *number {
            Self::closed(low, low)
        } else {
            Self { low: End::open(low), high: End::open(low.next_up()) }
        }
    }

    /// A finite float in the interval or at its edge, for heuristics.
    pub(crate) fn middle(self) -> f64 {
        match (self.low.value, self.high.value) {
            (low, high) if low.is_finite() && high.is_finite() => low / 2.0 + high / 2.0,
            (low, high) => 0f64.max(low).min(high),
        }
    }
}
