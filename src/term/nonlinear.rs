//! Operators that may leave linear arithmetic. Each folds to a linear term where it can, so a
//! macro such as `(* a b)` is linear again once it is applied to a constant.
//!
//! Outside its domain an operator has some real value, of which nothing is known.

use super::store::Kind;
use super::{Comparison, Function, Term, TermError, Terms};
use crate::number::Rational;

impl Terms {
    pub(crate) fn multiply(&mut self, a: Term, b: Term) -> Result<Term, TermError> {
        if let Some(factor) = self.as_constant(a) {
            self.scale(factor.clone(), b)
        } else if let Some(factor) = self.cancels_to_constant(b)? {
            self.scale(factor, a)
        } else if let Some(factor) = self.cancels_to_constant(a)? {
            self.scale(factor, b)
        } else if self.is_piecewise_constant(a) {
            self.distribute(a, b)
        } else if self.is_piecewise_constant(b) {
            self.distribute(b, a)
        } else {
            Ok(self.intern(Kind::Apply(Function::Multiply), &[a.min(b), a.max(b)], &[]))
        }
    }

    pub(crate) fn divide(&mut self, dividend: Term, divisor: Term) -> Result<Term, TermError> {
        match self.cancels_to_constant(divisor)? {
            Some(value) if value.is_zero() => Err(TermError::DivisionByZero),
            Some(value) => self.scale(value.recip(), dividend),
            None => {
                if self.is_piecewise_constant(divisor) {
                    match self.divide_by_cases(dividend, divisor, false)? {
                        Some(quotient) => return Ok(quotient),
                        None => self.has_zero_divisors = true,
                    }
                }
                Ok(self.intern(Kind::Apply(Function::Divide), &[dividend, divisor], &[]))
            }
        }
    }

    /// Like [`Terms::divide`], except that a division by zero becomes a placeholder, which counts
    /// as nonlinear. A guard around it may yet drop it: see `guards.rs`.
    pub(super) fn quotient(&mut self, dividend: Term, divisor: Term) -> Result<Term, TermError> {
        match self.divide(dividend, divisor) {
            Err(TermError::DivisionByZero) => {
                self.has_zero_divisors = true;
                let zero = self.constant(Rational::ZERO);
                Ok(self.intern(Kind::Apply(Function::Divide), &[dividend, zero], &[]))
            }
            result => result,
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
            Function::Divide => self.quotient(to[0], to[1]),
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
