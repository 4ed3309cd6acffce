//! Constraints in floating point. With a bound on the rounding error they settle most comparisons,
//! and exact arithmetic is left with the close ones.
//!
//! Invariant: a number that is too large or too small for that bound to hold is NaN, and NaN
//! settles nothing.

use std::cmp::Ordering;

use dashu_int::ops::{BitTest, UnsignedAbs};

use crate::number::Rational;
use crate::theory::{Column, Side};

/// Products and long sums of numbers in this range neither overflow nor underflow.
const SAFE: std::ops::Range<f64> = 1e-140..1e140;
/// Constraints with longer coefficients are scaled down to this many bits, well inside `SAFE`.
const LONGEST: usize = 400;
/// Covers the relative error of converting two factors, multiplying them and adding the product.
const ERROR_PER_TERM: f64 = 32.0 * f64::EPSILON;

#[inline]
pub(crate) fn approximate(number: &Rational) -> f64 {
    let float = number.to_f64();
    if SAFE.contains(&float.abs()) || number.is_zero() { float } else { f64::NAN }
}

/// Approximates the magnitude of a number after halving it so many times.
fn halved(number: &Rational, times: usize) -> f64 {
    let [(numerator, up), (denominator, down)] =
        [number.numerator(), number.denominator()].map(|part| {
            let magnitude = part.unsigned_abs();
            let dropped = magnitude.bit_len().saturating_sub(64);
            ((magnitude >> dropped).to_f64().value(), dropped as f64)
        });
    let float = numerator / denominator * (up - down - times as f64).exp2();
    if number.is_zero() {
        0.0
    } else if SAFE.contains(&float) {
        float
    } else {
        f64::NAN
    }
}

/// A positive multiple of a constraint, without δ.
#[derive(Clone, Debug)]
pub(crate) struct Approximation {
    /// Sorted by variable. Even a NaN has the sign of the coefficient.
    pub(crate) terms: Vec<(Column, f64)>,
    pub(crate) constant: f64,
}

impl Approximation {
    pub(super) fn of(terms: &[(Column, Rational)], constant: &Rational) -> Self {
        let bits = terms.iter().map(|term| term.1.bits()).max().unwrap_or(0);
        let excess = bits.saturating_sub(LONGEST);
        let convert = |number: &Rational| {
            let float = if excess == 0 { approximate(number) } else { halved(number, excess) };
            float.copysign(if number.is_negative() { -1.0 } else { 1.0 })
        };
        let terms = terms.iter().map(|(variable, a)| (*variable, convert(a))).collect();
        Self { terms, constant: convert(constant) }
    }

    pub(crate) fn coefficient(&self, variable: Column) -> Option<f64> {
        let position = self.terms.binary_search_by_key(&variable, |term| term.0).ok()?;
        Some(self.terms[position].1)
    }

    /// The side from which a term with this coefficient bounds its variable.
    #[inline]
    pub(crate) fn side(coefficient: f64) -> Side {
        Side::Lower.flip_if(coefficient.is_sign_negative())
    }

    /// The left-hand side, given a value for each variable and coefficient.
    #[inline]
    pub(crate) fn evaluate(&self, mut value: impl FnMut(Column, f64) -> f64) -> Estimate {
        let (mut sum, mut magnitude) = (self.constant, self.constant.abs());
        for &(variable, coefficient) in &self.terms {
            let product = coefficient * value(variable, coefficient);
            sum += product;
            magnitude += product.abs();
        }
        Estimate { value: sum, error: magnitude * ERROR_PER_TERM * (self.terms.len() + 1) as f64 }
    }
}

/// The real part of an exact number lies within `error` of `value`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Estimate {
    pub(crate) value: f64,
    pub(crate) error: f64,
}

impl Estimate {
    /// How two numbers compare, if that is beyond doubt.
    #[inline]
    pub(crate) fn compare(self, other: Self) -> Option<Ordering> {
        let difference = Self { value: self.value - other.value, error: self.error + other.error };
        difference.is_negative().map(|less| if less { Ordering::Less } else { Ordering::Greater })
    }

    /// Whether the number is negative, if that is beyond doubt.
    #[inline]
    pub(crate) fn is_negative(self) -> Option<bool> {
        (self.value.abs() > self.error).then_some(self.value < 0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::index::Id;
    use crate::number::Integer;

    #[test]
    fn an_estimate_never_gets_a_sign_wrong() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut settled = 0;
        for _ in 0..1000 {
            let bits = [0, 50, 380, 2000][random.usize(..4)];
            let mut number = |bits: usize| {
                let leading =
                    Integer::from(random.i64(..) | 1) << (bits - random.usize(..=bits / 4));
                Rational::from(leading + Integer::from(random.i64(..)))
            };
            let terms: Vec<_> = (0..4).map(|x| (Column::from_index(x), number(bits))).collect();
            let values: Vec<_> = (0..4).map(|_| number(0) / number(40)).collect();
            let sum = terms.iter().zip(&values).fold(Rational::ZERO, |sum, (t, v)| sum + &t.1 * v);
            // The left-hand side is this, which is anything from all of the sum to next to nothing.
            let rest = &sum / &Rational::from(Integer::from(-3).pow(random.usize(..60)));
            let approximation = Approximation::of(&terms, &(&rest - &sum));
            let estimate = approximation.evaluate(|x, _| approximate(&values[x.index()]));
            if let Some(is_negative) = estimate.is_negative() {
                assert_eq!(is_negative, rest.is_negative());
                settled += 1;
            }
        }
        assert!((200..800).contains(&settled), "{settled}");
    }
}
