//! Sums of products that are reduced to lowest terms only once.
//!
//! The values in a solution of linear equations share nearly all of one long denominator. Adding
//! them pairwise would pay for a long gcd at each step.

use dashu_int::IBig;
use dashu_int::ops::DivRem;

use super::gcd::gcd_big;
use super::rational::Rational;

impl Rational {
    /// `Σ factor · value`.
    pub(crate) fn dot<'a>(terms: impl Iterator<Item = (&'a Self, &'a Self)>) -> Self {
        let mut short = Self::ZERO;
        let mut long: Option<Unreduced> = None;
        for (factor, value) in terms {
            if value.as_small().is_some() || value.is_integer() || !factor.is_integer() {
                short.add_product(factor, value);
                continue;
            }
            value.with_big(|value| {
                let numerator = factor.numerator() * value.numerator();
                let denominator = value.denominator().as_ibig();
                match &mut long {
                    Some(sum) => sum.add(numerator, denominator),
                    None => long = Some(Unreduced { numerator, denominator: denominator.clone() }),
                }
            });
        }
        match long {
            Some(sum) => short + Self::from_parts(sum.numerator, sum.denominator),
            None => short,
        }
    }
}

/// A fraction whose denominator is the least common multiple of those added so far.
struct Unreduced {
    numerator: IBig,
    denominator: IBig,
}

impl Unreduced {
    fn add(&mut self, numerator: IBig, denominator: &IBig) {
        if *denominator == self.denominator {
            self.numerator += numerator;
            return;
        }
        let (quotient, remainder) = (&self.denominator).div_rem(denominator);
        if remainder.is_zero() {
            self.numerator += numerator * quotient;
            return;
        }
        let common = gcd_big(denominator, &remainder);
        let missing = denominator / &common;
        self.numerator = &self.numerator * &missing + numerator * (&self.denominator / common);
        self.denominator *= missing;
    }
}
