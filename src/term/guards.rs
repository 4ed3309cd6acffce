//! Divisions by zero that a condition guards, as in `(ite (= n 0) 0 (/ total n))`.
//!
//! The standard leaves the value of such a quotient open. A term is accepted only if its own value
//! does not depend on it.

use super::{Comparison, Function, Node, Sort, Term, TermError, Terms};
use crate::number::Rational;

/// The most nodes visited to find out whether the divisions of one term are guarded.
const GUARD_WORK: usize = 1 << 21;

impl Terms {
    pub(crate) fn is_division_by_zero(&self, term: Term) -> bool {
        // Any other constant divisor has been folded away.
        matches!(self.node(term), Node::Apply(Function::Divide, &[_, divisor])
            if self.as_constant(divisor).is_some())
    }

    /// To be called on each finished term of the input. Fails if it still holds a division by the
    /// constant zero. Makes a quotient linear if its divisor is piecewise constant, and the term
    /// does not depend on it wherever the divisor is zero.
    pub(crate) fn resolve_quotients(&mut self, mut root: Term) -> Result<Term, TermError> {
        if !self.has_zero_divisors || self.is_linear(root) {
            return Ok(root);
        }
        let mut work = 0;
        // Outermost first, so that a replacement leaves the remaining quotients as they are.
        for term in self.subterms(&[root], |term| !self.is_linear(term)).into_iter().rev() {
            let Node::Apply(Function::Divide, &[dividend, divisor]) = self.node(term) else {
                continue;
            };
            if self.is_division_by_zero(term) {
                return Err(TermError::DivisionByZero);
            } else if !self.is_piecewise_constant(divisor) || work > GUARD_WORK {
                continue;
            }
            let (zero, marker) = (self.constant(Rational::ZERO), self.fresh_variable(Sort::Real));
            let is_zero = self.compare(divisor, Comparison::Equal, zero)?;
            let known = (is_zero.positive(), Term::from(!is_zero.is_negated()));
            let mut replacements = vec![(term, marker), (divisor, zero)];
            replacements.extend((known.0 != Term::TRUE).then_some(known));
            let (at_zero, visited) = self.substitute(root, &replacements)?;
            work += visited;
            if !self.subterms(&[at_zero], |term| term >= marker).contains(&marker)
                && let Some(linear) = self.divide_by_cases(dividend, divisor, true)?
            {
                root = self.substitute(root, &[(term, linear)])?.0;
            }
        }
        Ok(root)
    }
}
