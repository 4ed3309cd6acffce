//! The functions beyond linear arithmetic, and their exact values.

use dashu_int::ops::{BitTest, UnsignedAbs};

use crate::number::{Integer, Rational};

/// The longest product or power that evaluation computes. Repeated squaring doubles the length at
/// each step, and reducing a fraction takes quadratic time.
const VALUE_BITS: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Function {
    Multiply,
    Divide,
    /// With an exponent of at least 2.
    Power(u16),
    /// Of a degree of at least 2. An even root is never negative.
    Root(u16),
    Abs,
    Min,
    Max,
    Exp,
    /// The natural logarithm.
    Log,
    Sin,
    Cos,
}

impl Function {
    /// The functions that go by the same name in every format.
    pub(crate) const NAMED: [(&str, Self); 8] = [
        ("abs", Self::Abs),
        ("min", Self::Min),
        ("max", Self::Max),
        ("sqrt", Self::Root(2)),
        ("exp", Self::Exp),
        ("log", Self::Log),
        ("sin", Self::Sin),
        ("cos", Self::Cos),
    ];

    pub(crate) fn arity(self) -> usize {
        if matches!(self, Self::Multiply | Self::Divide | Self::Min | Self::Max) { 2 } else { 1 }
    }

    /// The exact value, if it is defined, rational and not too long.
    pub(crate) fn evaluate(self, arguments: &[&Rational]) -> Option<Rational> {
        let (x, y) = (arguments[0], arguments[arguments.len() - 1]);
        match self {
            Self::Multiply => (x.bits() + y.bits() <= VALUE_BITS).then(|| x * y),
            Self::Divide => (!y.is_zero() && x.bits() + y.bits() <= VALUE_BITS).then(|| x / y),
            Self::Power(exponent) => power(x, exponent.into()),
            Self::Root(degree) => root(x, degree.into()),
            Self::Abs => Some(x.abs()),
            Self::Min => Some(x.min(y).clone()),
            Self::Max => Some(x.max(y).clone()),
            // By Lindemann's theorem these have no other rational points.
            Self::Exp | Self::Cos => x.is_zero().then_some(Rational::ONE),
            Self::Sin => x.is_zero().then_some(Rational::ZERO),
            Self::Log => x.is_one().then_some(Rational::ZERO),
        }
    }
}

fn power(base: &Rational, exponent: usize) -> Option<Rational> {
    (base.bits().saturating_mul(exponent) <= VALUE_BITS).then(|| {
        Rational::from_parts(base.numerator().pow(exponent), base.denominator().pow(exponent))
    })
}

fn root(radicand: &Rational, degree: usize) -> Option<Rational> {
    if (radicand.is_negative() && degree.is_multiple_of(2)) || radicand.bits() > VALUE_BITS {
        return None;
    }
    let exact_root = |whole: Integer| {
        let whole = whole.unsigned_abs();
        // Newton's iteration is slow at high degrees, where few numbers are long enough anyway.
        let root = if whole.bit_len() <= degree {
            whole.clone().min(1u8.into())
        } else {
            whole.nth_root(degree)
        };
        (root.pow(degree) == whole).then(|| Integer::from(root))
    };
    let magnitude = Rational::from_parts(
        exact_root(radicand.numerator())?,
        exact_root(radicand.denominator())?,
    );
    Some(if radicand.is_negative() { -magnitude } else { magnitude })
}
