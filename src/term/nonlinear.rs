//! Operators that may leave linear arithmetic. Each folds to a linear term where it can, so a
//! macro such as `(* a b)` is linear again once it is applied to a constant.
//!
//! Outside its domain an operator has some real value, of which nothing is known.

use dashu_int::ops::{BitTest, UnsignedAbs};

use super::store::Kind;
use super::{Comparison, Term, TermError, Terms};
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

impl Terms {
    pub(crate) fn multiply(&mut self, a: Term, b: Term) -> Result<Term, TermError> {
        if let Some(factor) = self.as_constant(a) {
            self.scale(factor.clone(), b)
        } else if let Some(factor) = self.cancels_to_constant(b)? {
            self.scale(factor, a)
        } else if let Some(factor) = self.cancels_to_constant(a)? {
            self.scale(factor, b)
        } else {
            Ok(self.intern(Kind::Apply(Function::Multiply), &[a.min(b), a.max(b)], &[]))
        }
    }

    pub(crate) fn divide(&mut self, dividend: Term, divisor: Term) -> Result<Term, TermError> {
        match self.cancels_to_constant(divisor)? {
            Some(value) if value.is_zero() => Err(TermError::DivisionByZero),
            Some(value) => self.scale(value.recip(), dividend),
            None => Ok(self.intern(Kind::Apply(Function::Divide), &[dividend, divisor], &[])),
        }
    }

    /// The exponent must be a constant integer. Any base to the power of 0 is 1.
    pub(crate) fn power(&mut self, base: Term, exponent: Term) -> Result<Term, TermError> {
        let exponent = self.small_integer(exponent)?.ok_or(TermError::Exponent)?;
        let one = self.constant(Rational::ONE);
        let power = match u16::try_from(exponent.unsigned_abs()).or(Err(TermError::Exponent))? {
            0 => one,
            1 => base,
            magnitude => self.apply(Function::Power(magnitude), &[base])?,
        };
        if exponent < 0 { self.divide(one, power) } else { Ok(power) }
    }

    /// The degree must be a constant positive integer.
    pub(crate) fn root(&mut self, radicand: Term, degree: Term) -> Result<Term, TermError> {
        match self.small_integer(degree)?.and_then(|degree| u16::try_from(degree).ok()) {
            None | Some(0) => Err(TermError::Degree),
            Some(1) => Ok(radicand),
            Some(degree) => self.apply(Function::Root(degree), &[radicand]),
        }
    }

    pub(crate) fn apply(&mut self, function: Function, to: &[Term]) -> Result<Term, TermError> {
        let is_linear = to.iter().all(|&argument| self.is_linear(argument));
        match function {
            Function::Multiply => self.multiply(to[0], to[1]),
            Function::Divide => self.divide(to[0], to[1]),
            Function::Abs if is_linear => {
                let negated = self.scale(Rational::MINUS_ONE, to[0])?;
                self.choose(to[0], Comparison::AtLeast, negated)
            }
            Function::Min if is_linear => self.choose(to[0], Comparison::AtMost, to[1]),
            Function::Max if is_linear => self.choose(to[0], Comparison::AtLeast, to[1]),
            _ => {
                let constant = if is_linear { self.cancels_to_constant(to[0])? } else { None };
                match constant.and_then(|constant| function.evaluate(&[&constant])) {
                    Some(value) => Ok(self.constant(value)),
                    None => Ok(self.intern(Kind::Apply(function), to, &[])),
                }
            }
        }
    }

    /// `a` if it compares so with `b`, and otherwise `b`.
    fn choose(&mut self, a: Term, comparison: Comparison, b: Term) -> Result<Term, TermError> {
        let condition = self.compare(a, comparison, b)?;
        Ok(self.ite(condition, a, b))
    }

    fn small_integer(&self, term: Term) -> Result<Option<i64>, TermError> {
        Ok(self.cancels_to_constant(term)?.and_then(|value| value.as_i64()))
    }

    fn cancels_to_constant(&self, term: Term) -> Result<Option<Rational>, TermError> {
        if let Some(value) = self.as_constant(term) {
            return Ok(Some(value.clone()));
        }
        let form = self.flatten(term)?;
        Ok(form.monomials.is_empty().then_some(form.constant))
    }
}
