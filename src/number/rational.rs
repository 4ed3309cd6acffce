//! An exact rational in two machine words, boxed when it outgrows them.
//!
//! Invariant: a value is in lowest terms, and is `Small` exactly when its numerator and
//! denominator both have a magnitude of at most `i64::MAX`. So equal values have equal
//! representations, and negating a small value cannot overflow.

use std::cmp::Ordering;
use std::num::NonZeroU64;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use dashu_ratio::RBig;

use super::gcd::{gcd, gcd_big};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Rational(Repr);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64, NonZeroU64),
    Big(Box<RBig>),
}

impl Rational {
    pub(crate) const ZERO: Self = Self::small_integer(0);
    pub(crate) const ONE: Self = Self::small_integer(1);
    pub(crate) const MINUS_ONE: Self = Self::small_integer(-1);

    const fn small_integer(value: i64) -> Self {
        Self(Repr::Small(value, NonZeroU64::MIN))
    }

    /// `numerator / denominator`, where the denominator is not zero.
    pub(crate) fn new(numerator: i64, denominator: i64) -> Self {
        assert!(denominator != 0, "a rational needs a denominator other than zero");
        let common = gcd(numerator.unsigned_abs(), denominator.unsigned_abs());
        let magnitude = i128::from(numerator.unsigned_abs() / common);
        let sign = i128::from(numerator.signum() * denominator.signum());
        Self::from_coprime(sign * magnitude, (denominator.unsigned_abs() / common).into())
    }

    /// `numerator / denominator`, where the denominator is not zero.
    pub(crate) fn from_parts(numerator: IBig, denominator: IBig) -> Self {
        Self::from_big(RBig::from_parts_signed(numerator, denominator))
    }

    #[inline]
    fn from_coprime(numerator: i128, denominator: u128) -> Self {
        const LIMIT: u128 = i64::MAX as u128;
        match NonZeroU64::new(denominator as u64) {
            Some(small) if numerator.unsigned_abs() <= LIMIT && denominator <= LIMIT => {
                Self(Repr::Small(numerator as i64, small))
            }
            _ => Self::boxed(numerator, denominator),
        }
    }

    #[cold]
    fn boxed(numerator: i128, denominator: u128) -> Self {
        Self(Repr::Big(Box::new(match denominator {
            1 => numerator.into(),
            _ => RBig::from_parts(numerator.into(), denominator.into()),
        })))
    }

    pub(super) fn from_big(value: RBig) -> Self {
        match (i64::try_from(value.numerator()), i64::try_from(value.denominator())) {
            (Ok(numerator), Ok(denominator)) => {
                Self::from_coprime(numerator.into(), denominator as u128)
            }
            _ => Self(Repr::Big(Box::new(value))),
        }
    }

    pub(super) fn with_big<T>(&self, use_it: impl FnOnce(&RBig) -> T) -> T {
        match &self.0 {
            Repr::Small(numerator, NonZeroU64::MIN) => use_it(&RBig::from(*numerator)),
            Repr::Small(numerator, denominator) => {
                use_it(&RBig::from_parts((*numerator).into(), denominator.get().into()))
            }
            Repr::Big(value) => use_it(value),
        }
    }

    #[cold]
    fn through_big(&self, other: &Self, operation: fn(&RBig, &RBig) -> RBig) -> Self {
        Self::from_big(self.with_big(|a| other.with_big(|b| operation(a, b))))
    }

    /// Numerator and denominator, if both fit a word.
    #[inline]
    pub(crate) fn as_small(&self) -> Option<(i64, i64)> {
        match self.0 {
            Repr::Small(numerator, denominator) => Some((numerator, denominator.get() as i64)),
            Repr::Big(_) => None,
        }
    }

    /// The value, if it is an integer that fits a word. Never `i64::MIN`.
    #[inline]
    pub(crate) fn as_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(numerator, NonZeroU64::MIN) => Some(numerator),
            _ => None,
        }
    }

    pub(crate) fn numerator(&self) -> IBig {
        match &self.0 {
            Repr::Small(numerator, _) => (*numerator).into(),
            Repr::Big(value) => value.numerator().clone(),
        }
    }

    /// Always positive.
    pub(crate) fn denominator(&self) -> IBig {
        match &self.0 {
            Repr::Small(_, denominator) => denominator.get().into(),
            Repr::Big(value) => value.denominator().clone().into(),
        }
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0, _))
    }

    #[inline]
    pub(crate) fn is_one(&self) -> bool {
        self.as_i64() == Some(1)
    }

    pub(crate) fn is_integer(&self) -> bool {
        match &self.0 {
            Repr::Small(_, denominator) => denominator.get() == 1,
            Repr::Big(value) => value.denominator().is_one(),
        }
    }

    /// How the value compares with zero.
    #[inline]
    pub(crate) fn sign(&self) -> Ordering {
        match &self.0 {
            Repr::Small(numerator, _) => numerator.cmp(&0),
            Repr::Big(value) => value.numerator().cmp(&IBig::ZERO),
        }
    }

    #[inline]
    pub(crate) fn is_positive(&self) -> bool {
        self.sign().is_gt()
    }

    #[inline]
    pub(crate) fn is_negative(&self) -> bool {
        self.sign().is_lt()
    }

    pub(crate) fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The reciprocal of a value other than zero.
    #[inline]
    pub(crate) fn recip(&self) -> Self {
        assert!(!self.is_zero(), "zero has no reciprocal");
        match self.as_small() {
            Some((n, d)) => Self::from_coprime((n.signum() * d).into(), n.unsigned_abs().into()),
            None => Self::ONE.through_big(self, |a, b| a / b),
        }
    }

    pub(crate) fn floor(&self) -> Self {
        match &self.0 {
            Repr::Small(n, d) => Self::small_integer(n.div_euclid(d.get() as i64)),
            Repr::Big(value) => value.floor().into(),
        }
    }

    pub(crate) fn ceil(&self) -> Self {
        -(-self).floor()
    }

    /// The largest non-negative rational of which both values are integer multiples.
    pub(crate) fn gcd(&self, other: &Self) -> Self {
        if let (Some((a, b)), Some((c, d))) = (self.as_small(), other.as_small()) {
            let (b, d) = (b as u64, d as u64);
            let multiple =
                if d == 1 { b.into() } else { u128::from(b / gcd(b, d)) * u128::from(d) };
            return Self::from_coprime(gcd(a.unsigned_abs(), c.unsigned_abs()).into(), multiple);
        }
        if self.is_integer() && other.is_integer() {
            return gcd_big(&self.numerator(), &other.numerator()).into();
        }
        let (b, d) = (self.denominator(), other.denominator());
        Self::from_parts(gcd_big(&self.numerator(), &other.numerator()), &b / gcd_big(&b, &d) * d)
    }

    /// The length in bits of the longer of numerator and denominator.
    #[inline]
    pub(crate) fn bits(&self) -> usize {
        match &self.0 {
            Repr::Small(n, d) => (n.unsigned_abs() | d.get()).ilog2() as usize + 1,
            Repr::Big(value) => length(value.numerator()).max(value.denominator().bit_len()),
        }
    }

    /// A nearby float, for heuristics. It may be off by a few units in the last place, and is
    /// infinite beyond the range of `f64`.
    #[inline]
    pub(crate) fn to_f64(&self) -> f64 {
        match &self.0 {
            Repr::Small(n, NonZeroU64::MIN) => *n as f64,
            Repr::Small(n, d) => *n as f64 / d.get() as i64 as f64,
            Repr::Big(value) => value.to_f64_fast(),
        }
    }

    /// `self += a * b`.
    #[inline]
    pub(crate) fn add_product(&mut self, a: &Self, b: &Self) {
        if let (Some(sum), Some(a), Some(b)) = (self.as_i64(), a.as_i64(), b.as_i64()) {
            *self = Self::from_coprime(i128::from(sum) + i128::from(a) * i128::from(b), 1);
        } else if !a.is_zero() && !b.is_zero() {
            *self = &*self + &(a * b);
        }
    }

    fn add_fractions(&self, other: &Self) -> Self {
        let (Some((a, b)), Some((c, d))) = (self.as_small(), other.as_small()) else {
            return self.through_big(other, |a, b| match (a.is_int(), b.is_int()) {
                (true, _) => b + a.numerator(),
                (_, true) => a + b.numerator(),
                _ => a + b,
            });
        };
        let wide = |x: i64, y: i64| i128::from(x) * i128::from(y);
        let common = gcd(b as u64, d as u64) as i64;
        if common == 1 {
            return Self::from_coprime(wide(a, d) + wide(c, b), wide(b, d) as u128);
        }
        // Only a factor of the denominators' gcd can cancel (Knuth, volume 2, 4.5.1).
        let numerator = wide(a, d / common) + wide(c, b / common);
        let (numerator, cancelled) = match i64::try_from(numerator) {
            Ok(small) => {
                let cancelled = gcd(small.unsigned_abs(), common as u64) as i64;
                ((small / cancelled).into(), cancelled)
            }
            Err(_) => {
                let residue = numerator.unsigned_abs() % common as u128;
                let cancelled = gcd(residue as u64, common as u64) as i64;
                (numerator / i128::from(cancelled), cancelled)
            }
        };
        Self::from_coprime(numerator, wide(b / common, d / cancelled) as u128)
    }

    fn multiply_fractions(&self, other: &Self) -> Self {
        let (Some(left), Some(right)) = (self.as_small(), other.as_small()) else {
            return self.through_big(other, |a, b| match a.is_int() && b.is_int() {
                true => (a.numerator() * b.numerator()).into(),
                false => a * b,
            });
        };
        let cancel = |n: i64, d: i64| match gcd(n.unsigned_abs(), d as u64) as i64 {
            1 => (i128::from(n), d as u128),
            common => (i128::from(n / common), (d / common) as u128),
        };
        let ((a, d), (c, b)) = (cancel(left.0, right.1), cancel(right.0, left.1));
        Self::from_coprime(a * c, b * d)
    }
}

/// The number of bits in an integer's magnitude.
pub(super) fn length(integer: &IBig) -> usize {
    let (_, words) = integer.as_sign_words();
    let width = dashu_int::Word::BITS as usize;
    words.last().map_or(0, |top| width * words.len() - top.leading_zeros() as usize)
}

impl Default for Rational {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<i64> for Rational {
    #[inline]
    fn from(value: i64) -> Self {
        Self::from_coprime(value.into(), 1)
    }
}

impl From<IBig> for Rational {
    fn from(value: IBig) -> Self {
        Self::from_big(value.into())
    }
}

impl Ord for Rational {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.as_small(), other.as_small()) {
            (Some((a, b)), Some((c, d))) => {
                (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b)))
            }
            _ => self.with_big(|a| other.with_big(|b| a.cmp(b))),
        }
    }
}

impl PartialOrd for Rational {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Neg for &Rational {
    type Output = Rational;
    #[inline]
    fn neg(self) -> Rational {
        Rational(match &self.0 {
            Repr::Small(numerator, denominator) => Repr::Small(-numerator, *denominator),
            Repr::Big(value) => Repr::Big(Box::new(-&**value)),
        })
    }
}

impl Neg for Rational {
    type Output = Rational;
    #[inline]
    fn neg(self) -> Rational {
        -&self
    }
}

impl Add for &Rational {
    type Output = Rational;
    #[inline]
    fn add(self, other: Self) -> Rational {
        match (self.as_i64(), other.as_i64()) {
            (Some(a), Some(b)) => Rational::from_coprime(i128::from(a) + i128::from(b), 1),
            _ => self.add_fractions(other),
        }
    }
}

impl Sub for &Rational {
    type Output = Rational;
    #[inline]
    fn sub(self, other: Self) -> Rational {
        self.add(&-other)
    }
}

impl Mul for &Rational {
    type Output = Rational;
    #[inline]
    fn mul(self, other: Self) -> Rational {
        match (self.as_i64(), other.as_i64()) {
            (Some(a), Some(b)) => Rational::from_coprime(i128::from(a) * i128::from(b), 1),
            _ => self.multiply_fractions(other),
        }
    }
}

impl Div for &Rational {
    type Output = Rational;
    #[inline]
    fn div(self, other: Self) -> Rational {
        match (self.as_i64(), other.as_i64()) {
            (Some(a), Some(b)) if b != 0 && a % b == 0 => Rational::small_integer(a / b),
            _ => self.mul(&other.recip()),
        }
    }
}

/// Derives the owned and assigning forms of an operator from the one on references.
macro_rules! forward_operator {
    ($($operator:ident $method:ident $assign:ident $assign_method:ident;)*) => {$(
        impl $operator<&Rational> for Rational {
            type Output = Rational;
            #[inline]
            fn $method(self, other: &Rational) -> Rational {
                (&self).$method(other)
            }
        }

        impl $operator for Rational {
            type Output = Rational;
            #[inline]
            fn $method(self, other: Rational) -> Rational {
                (&self).$method(&other)
            }
        }

        impl $assign<&Rational> for Rational {
            #[inline]
            fn $assign_method(&mut self, other: &Rational) {
                *self = (&*self).$method(other);
            }
        }
    )*};
}

forward_operator! {
    Add add AddAssign add_assign;
    Sub sub SubAssign sub_assign;
    Mul mul MulAssign mul_assign;
    Div div DivAssign div_assign;
}
