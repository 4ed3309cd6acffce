//! Numbers `real + delta·δ`, where δ is a positive infinitesimal. They turn the strict bound
//! `x < c` into `x <= c - δ` (Dutertre and de Moura, "A Fast Linear-Arithmetic Solver for
//! DPLL(T)").

use std::ops::{Add, Mul, Neg, Sub};

use super::Rational;

/// The derived order is lexicographic, which is the order for all small enough δ.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct DeltaRational {
    pub(crate) real: Rational,
    pub(crate) delta: Rational,
}

impl DeltaRational {
    pub(crate) const ZERO: Self = Self { real: Rational::ZERO, delta: Rational::ZERO };

    pub(crate) fn new(real: Rational, delta: i64) -> Self {
        Self { real, delta: delta.into() }
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        self.real.is_zero() && self.delta.is_zero()
    }

    /// Whether all its parts fit machine words, so that arithmetic on it is fast.
    #[inline]
    pub(crate) fn is_small(&self) -> bool {
        self.real.as_small().is_some() && self.delta.as_small().is_some()
    }

    /// `Σ factor · value`, as [`Rational::dot`] computes it.
    pub(crate) fn dot<'a>(terms: impl Iterator<Item = (&'a Rational, &'a Self)> + Clone) -> Self {
        Self {
            real: Rational::dot(terms.clone().map(|(factor, value)| (factor, &value.real))),
            delta: Rational::dot(terms.map(|(factor, value)| (factor, &value.delta))),
        }
    }

    /// `self += factor * other`.
    #[inline]
    pub(crate) fn add_product(&mut self, factor: &Rational, other: &Self) {
        self.real.add_product(factor, &other.real);
        self.delta.add_product(factor, &other.delta);
    }

    /// The value when δ is the given number.
    pub(crate) fn at(&self, delta: &Rational) -> Rational {
        &self.delta * delta + &self.real
    }

    /// Shrinks a concrete `delta` as far as is needed for `self <= larger` to hold at it.
    pub(crate) fn keep_below(&self, larger: &Self, delta: &mut Rational) {
        debug_assert!(self <= larger);
        if self.delta > larger.delta {
            let most = (&larger.real - &self.real) / (&self.delta - &larger.delta);
            if most < *delta {
                // A unit fraction keeps the model's numbers short.
                *delta = (-(-most.recip()).floor()).recip();
            }
        }
    }
}

impl From<Rational> for DeltaRational {
    fn from(real: Rational) -> Self {
        Self { real, delta: Rational::ZERO }
    }
}

impl Add for &DeltaRational {
    type Output = DeltaRational;
    #[inline]
    fn add(self, other: Self) -> DeltaRational {
        DeltaRational { real: &self.real + &other.real, delta: &self.delta + &other.delta }
    }
}

impl Sub for &DeltaRational {
    type Output = DeltaRational;
    #[inline]
    fn sub(self, other: Self) -> DeltaRational {
        DeltaRational { real: &self.real - &other.real, delta: &self.delta - &other.delta }
    }
}

impl Mul<&Rational> for &DeltaRational {
    type Output = DeltaRational;
    #[inline]
    fn mul(self, factor: &Rational) -> DeltaRational {
        DeltaRational { real: &self.real * factor, delta: &self.delta * factor }
    }
}

impl Neg for &DeltaRational {
    type Output = DeltaRational;
    #[inline]
    fn neg(self) -> DeltaRational {
        DeltaRational { real: -&self.real, delta: -&self.delta }
    }
}
