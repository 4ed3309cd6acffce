//! Fractions over checked integers. A computation is written once, tried in `i128`, and repeated
//! in `BigInt` if anything overflows.
//!
//! Fractions are not kept in lowest terms, because `num-bigint`'s gcd would dominate the checker.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{CheckedAdd, CheckedMul, Signed};

use super::CertifyError;
use crate::number::Rational;

/// Why a computation ended early.
pub(super) enum Abort {
    Overflow,
    Failed(CertifyError),
}

impl<T: Into<CertifyError>> From<T> for Abort {
    fn from(error: T) -> Self {
        Self::Failed(error.into())
    }
}

/// The verdict of the computation in `i128`, or of its repetition if that has none.
pub(super) fn widening(
    narrow: Result<(), Abort>,
    wide: impl FnOnce() -> Result<(), Abort>,
) -> Result<(), CertifyError> {
    match if matches!(narrow, Err(Abort::Overflow)) { wide() } else { narrow } {
        Ok(()) => Ok(()),
        Err(Abort::Failed(error)) => Err(error),
        Err(Abort::Overflow) => unreachable!("big integers do not overflow"),
    }
}

pub(super) trait Whole:
    Clone + Ord + Signed + CheckedAdd + CheckedMul + Into<BigInt>
{
    fn read(value: &Rational) -> Result<Fraction<Self>, Abort>;

    /// The remainder by a positive divisor.
    fn remainder(&self, divisor: &Self) -> Self;

    #[inline]
    fn plus(&self, other: &Self) -> Result<Self, Abort> {
        self.checked_add(other).ok_or(Abort::Overflow)
    }

    #[inline]
    fn times(&self, other: &Self) -> Result<Self, Abort> {
        self.checked_mul(other).ok_or(Abort::Overflow)
    }

    /// The greatest common divisor with a positive number, which is positive.
    fn common_divisor(&self, positive: &Self) -> Self {
        let (mut a, mut b) = (positive.clone(), self.remainder(positive).abs());
        while !b.is_zero() {
            let rest = a.remainder(&b);
            (a, b) = (b, rest);
        }
        a
    }
}

impl Whole for i128 {
    #[inline]
    fn read(value: &Rational) -> Result<Fraction<Self>, Abort> {
        let (numerator, denominator) = value.as_small().ok_or(Abort::Overflow)?;
        Ok(Fraction { numerator: numerator.into(), denominator: denominator.into() })
    }

    fn remainder(&self, divisor: &Self) -> Self {
        self % divisor
    }
}

impl Whole for BigInt {
    fn read(value: &Rational) -> Result<Fraction<Self>, Abort> {
        let (numerator, denominator) = BigRational::from(value).into_raw();
        Ok(Fraction { numerator, denominator })
    }

    fn remainder(&self, divisor: &Self) -> Self {
        self % divisor
    }
}

/// Invariant: the denominator is positive.
#[derive(Clone)]
pub(super) struct Fraction<N> {
    pub(super) numerator: N,
    pub(super) denominator: N,
}

impl<N: Whole> Fraction<N> {
    pub(super) fn whole(numerator: N) -> Self {
        Self { numerator, denominator: N::one() }
    }

    /// The sum has the least common denominator.
    pub(super) fn add(&mut self, other: &Self) -> Result<(), Abort> {
        if self.denominator == other.denominator {
            self.numerator = self.numerator.plus(&other.numerator)?;
        } else if !other.numerator.is_zero() {
            let common = self.denominator.common_divisor(&other.denominator);
            let mine = other.denominator.clone() / common.clone();
            let theirs = self.denominator.clone() / common;
            self.numerator = self.numerator.times(&mine)?.plus(&other.numerator.times(&theirs)?)?;
            self.denominator = self.denominator.times(&mine)?;
        }
        Ok(())
    }

    /// Cancels when the factor has a denominator, so that a chain of products stays short.
    pub(super) fn scaled(&self, factor: &Self) -> Result<Self, Abort> {
        let numerator = self.numerator.times(&factor.numerator)?;
        if factor.denominator.is_one() {
            return Ok(Self { numerator, denominator: self.denominator.clone() });
        }
        let common = numerator.common_divisor(&factor.denominator);
        let denominator = self.denominator.times(&(factor.denominator.clone() / common.clone()))?;
        Ok(Self { numerator: numerator / common, denominator })
    }

    pub(super) fn compare(&self, other: &Self) -> Result<Ordering, Abort> {
        let left = self.numerator.times(&other.denominator)?;
        Ok(left.cmp(&other.numerator.times(&self.denominator)?))
    }
}
