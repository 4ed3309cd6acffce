//! The numbers that an LU factorisation works with: floats, rationals, or residues of a prime.

use crate::number::Rational;

/// Floats below this are taken for zeros that rounding has blurred.
const NEGLIGIBLE: f64 = 1e-14;

/// The Mersenne prime 2^61 - 1. Reducing a product modulo it takes a shift and an addition.
pub(super) const PRIME: u64 = (1 << 61) - 1;

pub(crate) trait Field: Clone + Default {
    /// Whether one operation can take long enough to matter to the limits.
    const IS_SLOW: bool;
    fn vanishes(&self) -> bool;
    /// What makes a good pivot.
    fn size(&self) -> f64;
    /// The form in which [`Field::over`] takes a divisor.
    fn into_divisor(self) -> Self {
        self
    }
    fn over(&self, divisor: &Self) -> Self;
    fn subtract_product(&mut self, a: &Self, b: &Self);
}

impl Field for f64 {
    const IS_SLOW: bool = false;

    #[inline]
    fn vanishes(&self) -> bool {
        self.abs() < NEGLIGIBLE
    }

    #[inline]
    fn size(&self) -> f64 {
        self.abs()
    }

    #[inline]
    fn over(&self, divisor: &Self) -> Self {
        self / divisor
    }

    #[inline]
    fn subtract_product(&mut self, a: &Self, b: &Self) {
        *self -= a * b;
    }
}

impl Field for Rational {
    const IS_SLOW: bool = true;

    fn vanishes(&self) -> bool {
        self.is_zero()
    }

    fn size(&self) -> f64 {
        1.0
    }

    fn over(&self, divisor: &Self) -> Self {
        self / divisor
    }

    fn subtract_product(&mut self, a: &Self, b: &Self) {
        self.add_product(&-a, b);
    }
}

/// An integer modulo [`PRIME`], below it.
#[derive(Clone, Copy, Default)]
pub(super) struct Residue(pub(super) u64);

impl Residue {
    #[inline]
    fn times(self, other: Self) -> Self {
        let product = u128::from(self.0) * u128::from(other.0);
        let folded = (product as u64 & PRIME) + (product >> 61) as u64;
        Self(folded.min(folded.wrapping_sub(PRIME)))
    }
}

impl Field for Residue {
    const IS_SLOW: bool = false;

    #[inline]
    fn vanishes(&self) -> bool {
        self.0 == 0
    }

    fn size(&self) -> f64 {
        1.0
    }

    /// The inverse, by Fermat's little theorem.
    fn into_divisor(self) -> Self {
        if self.0 == 1 || self.0 == PRIME - 1 {
            return self;
        }
        (0..61).rev().fold(Self(1), |power, bit| {
            let square = power.times(power);
            if ((PRIME - 2) >> bit) & 1 == 1 { square.times(self) } else { square }
        })
    }

    #[inline]
    fn over(&self, inverse: &Self) -> Self {
        self.times(*inverse)
    }

    #[inline]
    fn subtract_product(&mut self, a: &Self, b: &Self) {
        let difference = self.0.wrapping_sub(a.times(*b).0);
        self.0 = difference.min(difference.wrapping_add(PRIME));
    }
}
