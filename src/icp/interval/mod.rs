//! Intervals of reals with open or closed floating-point ends.
//!
//! Invariant: the result of an operation contains its exact value at every point of the arguments.
//! Arithmetic takes intervals that are not empty.

mod convert;
mod elementary;
mod rounding;

use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

pub(super) use convert::exact;
pub(super) use rounding::End;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub(super) low: End,
    pub(super) high: End,
}

impl Interval {
    pub(super) const ALL: Self = Self::above(End::open(f64::NEG_INFINITY));
    pub(super) const EMPTY: Self = Self { low: End::INFINITY, high: End::open(f64::NEG_INFINITY) };
    pub(super) const POSITIVE: Self = Self::above(End::open(0.0));
    pub(super) const NOT_NEGATIVE: Self = Self::above(End::closed(0.0));

    pub(super) const fn closed(low: f64, high: f64) -> Self {
        Self { low: End::closed(low), high: End::closed(high) }
    }

    /// All that is above a lower end.
    pub(super) const fn above(low: End) -> Self {
        Self { low, high: End::INFINITY }
    }

    #[inline]
    pub(super) fn is_empty(self) -> bool {
        let (low, high) = (self.low, self.high);
        low.value > high.value || (low.value == high.value && (low.open || high.open))
    }

    #[inline]
    pub(super) fn has_zero(self) -> bool {
        Self::closed(0.0, 0.0).is_within(self)
    }

    #[inline]
    pub(super) fn is_within(self, other: Self) -> bool {
        self.high.is_within(other.high) && (-self.low).is_within(-other.low)
    }

    /// Rounded to nearest: for heuristics.
    #[inline]
    pub(super) fn width(self) -> f64 {
        self.high.value - self.low.value
    }

    /// The intersection.
    #[inline]
    pub(super) fn meet(self, other: Self) -> Self {
        Self { low: -(-self.low).tighter(-other.low), high: self.high.tighter(other.high) }
    }

    /// The smallest interval that contains both.
    #[inline]
    pub(super) fn hull(self, other: Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (true, _) => other,
            (_, true) => self,
            _ => Self { low: -(-self.low).looser(-other.low), high: self.high.looser(other.high) },
        }
    }

    /// The image of a part that may be empty.
    #[inline]
    pub(super) fn map(self, image: impl FnOnce(Self) -> Self) -> Self {
        if self.is_empty() { Self::EMPTY } else { image(self) }
    }

    /// The quotients by the divisor's positive part, and those by its negative part.
    #[inline]
    pub(super) fn quotients(self, divisor: Self) -> [Self; 2] {
        [self.over_positive(divisor), (-self).over_positive(-divisor)]
    }

    #[inline]
    fn over_positive(self, divisor: Self) -> Self {
        divisor.meet(Self::POSITIVE).map(|y| {
            let high = |end: End| end.quotient_up(if end.value > 0.0 { y.low } else { y.high });
            Self { low: -high(-self.low), high: high(self.high) }
        })
    }

    pub(super) fn abs(self) -> Self {
        self.meet(Self::NOT_NEGATIVE).hull((-self).meet(Self::NOT_NEGATIVE))
    }

    pub(super) fn max(self, other: Self) -> Self {
        // The least maximum is attained only if both can be that low.
        Self { low: -(-self.low).tighter(-other.low), high: self.high.looser(other.high) }
    }

    pub(super) fn power(self, exponent: u16) -> Self {
        let of_magnitude = |x: Self| Self {
            low: x.low.power(exponent, End::product_down),
            high: x.high.power(exponent, End::product_up),
        };
        if exponent.is_multiple_of(2) { of_magnitude(self.abs()) } else { self.odd(of_magnitude) }
    }

    /// Of an even degree: the roots that are not negative, of the part that has any.
    pub(super) fn root(self, degree: u16) -> Self {
        let of_magnitude =
            |x: Self| Self { low: x.low.root(degree, false), high: x.high.root(degree, true) };
        match degree % 2 {
            0 => self.meet(Self::NOT_NEGATIVE).map(of_magnitude),
            _ => self.odd(of_magnitude),
        }
    }

    /// Extends a function of magnitudes so that `f(-x) = -f(x)`.
    fn odd(self, of_magnitude: impl Fn(Self) -> Self) -> Self {
        let [above, below] = [self, -self].map(|x| x.meet(Self::NOT_NEGATIVE).map(&of_magnitude));
        above.hull(-below)
    }

    #[inline]
    fn greatest_product(self, other: Self) -> End {
        let (x, y) = if self.high.value <= 0.0 { (-self, -other) } else { (self, other) };
        if x.low.value < 0.0 {
            x.high.product_up(y.high).looser(x.low.product_up(y.low))
        } else if y.high.value > 0.0 {
            x.high.product_up(y.high)
        } else {
            x.low.product_up(y.high)
        }
    }
}

impl Neg for Interval {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { low: -self.high, high: -self.low }
    }
}

impl Add for Interval {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self { low: -(-self.low).sum_up(-other.low), high: self.high.sum_up(other.high) }
    }
}

impl Sub for Interval {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        Self { low: -self.greatest_product(-other), high: self.greatest_product(other) }
    }
}

/// Prints `[0.5, 2.0)`, with the shortest digits that identify each float.
impl fmt::Display for Interval {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let left = if self.low.open { '(' } else { '[' };
        let right = if self.high.open { ')' } else { ']' };
        // Adding zero turns -0 into 0.
        write!(out, "{left}{:?}, {:?}{right}", self.low.value + 0.0, self.high.value + 0.0)
    }
}
