//! Proves that an equation between two reals with few values says the same as the disjunction of
//! the pairs of values that meet it.

use super::comparisons::Equation;
use super::{ProofError, Prover};
use crate::alethe::expr::Expr;
use crate::number::Rational;
use crate::term::{Node, Term};

impl Prover<'_> {
    /// Offers why an equation, or its negation, implies its image, given the disjunctions of
    /// values of its two variables. Returns the literals to split on.
    pub(super) fn offer_enumeration(
        &mut self,
        literal: Term,
        image: Term,
        domains: &[Term],
    ) -> Result<Vec<Expr>, ProofError> {
        const GAP: ProofError = ProofError::Gap("values are enumerated in what is no equation");
        let &[left, right] = domains else { return Err(GAP) };
        for domain in [left, right] {
            self.offer_known(domain);
            self.offer_gate(domain);
        }
        let disjunction = image.negate_if(literal.is_negated());
        let pairs = match self.is_conjunction(!disjunction) {
            true => self.cases_of(disjunction),
            false => vec![disjunction],
        };
        pairs.iter().chain([&disjunction]).for_each(|&formula| self.offer_gate(formula));

        let (atom, form) = (self.spell(literal), self.form_of(literal)?);
        let (values, others) = (self.cases_of(left), self.cases_of(right));
        for &has_value in &values {
            let Node::Atom(equation) = self.terms.node(has_value) else { return Err(GAP) };
            let (leaf, value) = (equation.form, self.terms.constant(equation.bound.clone()));
            let equation =
                Equation { expr: self.spell(has_value), leaf, value, multiple: Rational::ONE };
            let rest = self.substituted(atom, form.clone(), &[equation])?;
            // A value without a partner conflicts with each value of the other variable.
            let partner = self.terms.substitute(literal.positive(), &[(leaf, value)])?.0;
            let has_partner = self.terms.arguments(right).binary_search(&!partner).is_ok();
            for &other in if has_partner { std::slice::from_ref(&partner) } else { &others } {
                let other = self.comparand(other).ok_or(GAP)?;
                self.offer_conflicts([&rest, &other]);
            }
        }
        let cases = if literal.is_negated() { pairs } else { values };
        Ok(cases.into_iter().map(|case| self.spell(!case)).collect())
    }
}
