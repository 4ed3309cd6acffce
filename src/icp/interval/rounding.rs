//! The ends of intervals, and arithmetic on them that rounds up.
//!
//! The processor rounds to nearest. Each operation recovers the sign of its rounding error exactly
//! (Dekker's sum; a fused multiply-add), so a result that a float can hold is not widened, and
//! one that it cannot hold becomes an open end. To round down, negate.

use std::ops::Neg;

/// Below this magnitude the rounding error of a product or quotient may itself underflow.
const TINY: f64 = 1e-280;

/// Up to this magnitude every integer is a float.
const DENSE: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

/// Invariant: the value is not NaN, and an infinite end is open.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct End {
    pub(crate) value: f64,
    pub(crate) open: bool,
}

impl Neg for End {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { value: -self.value, open: self.open }
    }
}

impl End {
    pub(crate) const INFINITY: Self = Self::open(f64::INFINITY);

    pub(crate) const fn open(value: f64) -> Self {
        Self { value, open: true }
    }

    pub(crate) const fn closed(value: f64) -> Self {
        Self { value, open: false }
    }

    /// Whether, as an upper end, it admits nothing that the other does not.
    #[inline]
    pub(crate) fn is_within(self, other: Self) -> bool {
        self.value < other.value || (self.value == other.value && (self.open || !other.open))
    }

    /// Of two upper ends.
    #[inline]
    pub(crate) fn tighter(self, other: Self) -> Self {
        if self.is_within(other) { self } else { other }
    }

    /// Of two upper ends.
    #[inline]
    pub(crate) fn looser(self, other: Self) -> Self {
        if self.is_within(other) { other } else { self }
    }

    /// The same upper end for a variable that takes only integers.
    #[inline]
    pub(crate) fn floor(self) -> Self {
        let floor = self.value.floor();
        if floor < self.value {
            Self::closed(floor)
        } else if self.open && -DENSE < floor && floor <= DENSE {
            Self::closed(floor - 1.0)
        } else {
            self
        }
    }

    #[inline]
    pub(super) fn sum_up(self, other: Self) -> Self {
        let (a, b) = (self.value, other.value);
        let (large, small) = if a.abs() >= b.abs() { (a, b) } else { (b, a) };
        let sum = large + small;
        rounded(sum, small - (sum - large), self.open || other.open)
    }

    /// The product at a corner of a box. Zero times infinity is zero: another corner covers the rest.
    #[inline]
    pub(super) fn product_up(self, other: Self) -> Self {
        let (a, b) = (self.value, other.value);
        if a == 0.0 || b == 0.0 {
            return Self { value: 0.0, open: !self.is_closed_zero() && !other.is_closed_zero() };
        }
        let product = a * b;
        if product.abs() < TINY {
            return above_tiny(product);
        }
        rounded(product, a.mul_add(b, -product), self.open || other.open)
    }

    pub(super) fn product_down(self, other: Self) -> Self {
        -(-self).product_up(other)
    }

    /// The divisor is an end of an interval of positive numbers.
    #[inline]
    pub(super) fn quotient_up(self, divisor: Self) -> Self {
        let (a, b) = (self.value, divisor.value.abs());
        if a == 0.0 {
            return self;
        } else if b == f64::INFINITY {
            return Self::open(0.0);
        }
        let quotient = a / b;
        if quotient.is_finite() && (quotient.abs() < TINY || a.abs() < TINY) {
            return above_tiny(quotient);
        }
        rounded(quotient, (-quotient).mul_add(b, a), self.open || divisor.open)
    }

    /// For an end that is not negative, and a positive exponent. `product` sets the direction.
    #[inline]
    pub(super) fn power(self, exponent: u16, product: impl Fn(Self, Self) -> Self) -> Self {
        (0..exponent.ilog2()).rev().fold(self, |power, bit| {
            let square = product(power, power);
            if exponent >> bit & 1 == 1 { product(square, self) } else { square }
        })
    }

    /// For an end that is not negative. A guess moves outward until its power proves it right.
    pub(super) fn root(self, degree: u16, upward: bool) -> Self {
        if self.value == 0.0 || self.value == f64::INFINITY {
            return self;
        }
        let guess = match degree {
            2 => libm::sqrt(self.value),
            _ => libm::pow(self.value, f64::from(degree).recip()),
        };
        let short = Self::closed(f64::from(guess as f32));
        if short.power(degree, Self::product_up) == Self::closed(self.value) {
            return Self { value: short.value, open: self.open };
        }
        let (mut root, mut step) = (guess, guess * f64::EPSILON);
        loop {
            let (power, is_beyond) = if upward {
                let power = Self::closed(root).power(degree, Self::product_down);
                (power, power.value > self.value)
            } else {
                let power = Self::closed(root).power(degree, Self::product_up);
                (power, power.value < self.value)
            };
            if is_beyond || power.value == self.value {
                return Self { value: root, open: self.open || power.open || is_beyond };
            }
            root = if upward { root + step } else { (root - step).max(0.0) };
            step = (2.0 * step).max(f64::MIN_POSITIVE * f64::EPSILON);
        }
    }

    #[inline]
    fn is_closed_zero(self) -> bool {
        self.value == 0.0 && !self.open
    }
}

/// An upper end for `nearest + error`.
#[inline]
fn rounded(nearest: f64, error: f64, open: bool) -> End {
    if !nearest.is_finite() {
        End::open(if nearest < 0.0 { f64::MIN } else { f64::INFINITY })
    } else if error > 0.0 {
        End::open(nearest.next_up())
    } else {
        End { value: nearest, open: open || error != 0.0 }
    }
}

/// An upper end for a number other than zero whose rounding error is not known. It keeps the sign.
#[cold]
fn above_tiny(nearest: f64) -> End {
    End::open(if nearest.is_sign_negative() {
        nearest.next_up().min(0.0)
    } else {
        nearest.next_up()
    })
}
