//! Operators that may leave linear arithmetic. Each folds to a sum where it can, so a macro such
//! as `(* a b)` is linear again once it is applied to a constant.

use super::store::Kind;
use super::{Term, TermError, Terms};
use crate::number::Rational;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Function {
    Multiply,
    Divide,
}

impl Function {
    /// The exact value, if it is defined and rational.
    pub(super) fn evaluate(self, arguments: &[&Rational]) -> Option<Rational> {
        match self {
            Self::Multiply => Some(arguments[0] * arguments[1]),
            Self::Divide => (!arguments[1].is_zero()).then(|| arguments[0] / arguments[1]),
        }
    }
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

    pub(crate) fn apply(&mut self, function: Function, to: &[Term]) -> Result<Term, TermError> {
        match function {
            Function::Multiply => self.multiply(to[0], to[1]),
            Function::Divide => self.divide(to[0], to[1]),
        }
    }

    fn cancels_to_constant(&self, term: Term) -> Result<Option<Rational>, TermError> {
        if let Some(value) = self.as_constant(term) {
            return Ok(Some(value.clone()));
        }
        let form = self.flatten(term)?;
        Ok(form.monomials.is_empty().then_some(form.constant))
    }
}
