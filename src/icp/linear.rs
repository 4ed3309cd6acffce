//! Linear problems for the exact solver, in which each monomial is a variable of its own.

use std::collections::BTreeMap;

use super::polynomial::{Monomial, Polynomial};
use crate::limits::UnknownReason;
use crate::term::{Comparison, LinearForm, Model, Sort, Term, Terms};

/// What the exact solver found out within the effort that it was allowed.
pub(crate) enum LinearAnswer {
    Sat(Model),
    Unsat,
    Undecided,
}

/// Decides linear formulas, or gives up after about so many conflicts.
pub(crate) type LinearSolver<'a> =
    &'a dyn Fn(&mut Terms, &[Term], u64) -> Result<LinearAnswer, UnknownReason>;

#[derive(Default)]
pub(super) struct Linearization {
    pub(super) terms: Terms,
    pub(super) variables: BTreeMap<Monomial, Term>,
}

impl Linearization {
    /// `polynomial comparison 0`.
    pub(super) fn compare(&mut self, polynomial: &Polynomial, comparison: Comparison) -> Term {
        let mut form = LinearForm::default();
        for (monomial, coefficient) in polynomial.monomials() {
            if monomial.is_empty() {
                form.constant = coefficient.clone();
            } else {
                let fresh = || self.terms.fresh_variable(Sort::Real);
                let variable = *self.variables.entry(monomial.clone()).or_insert_with(fresh);
                form.monomials.push((variable, coefficient.clone()));
            }
        }
        form.collect();
        self.terms.compare_with_zero(&mut form, comparison)
    }
}
