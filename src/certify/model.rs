//! Confirms `sat`: evaluates the formulas as they were asserted.

use std::collections::BTreeSet;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::fraction::{Abort, Fraction, Whole, widening};
use super::{CertifyError, refuse};
use crate::limits::Limits;
use crate::term::{Model, Node, Relation, Sort, Term, Terms, Value};

/// Operations between looks at the limits.
const OPERATIONS_BETWEEN_POLLS: usize = 256;

/// Confirms that every formula is true in the model.
pub(crate) fn confirm_model(
    terms: &Terms,
    model: &Model,
    formulas: &[Term],
    limits: &Limits,
) -> Result<(), CertifyError> {
    let order = arguments_first(terms, formulas);
    widening(Values::<i128>::new(terms, limits).confirm(model, &order, formulas), || {
        Values::<BigInt>::new(terms, limits).confirm(model, &order, formulas)
    })
}

/// The subterms of the roots, without negations. A term is younger than its arguments.
pub(super) fn arguments_first(terms: &Terms, roots: &[Term]) -> Vec<Term> {
    let mut reached = vec![false; terms.len()];
    roots.iter().for_each(|root| reached[root.index()] = true);
    let mut order = Vec::new();
    for term in (0..terms.len()).rev().map(Term::from_index) {
        if reached[term.index()] {
            terms.arguments(term).iter().for_each(|argument| reached[argument.index()] = true);
            order.push(term);
        }
    }
    order.reverse();
    order
}

/// The values found so far.
pub(super) struct Values<'a, N> {
    terms: &'a Terms,
    limits: &'a Limits,
    truths: Vec<bool>,
    /// Where in `reals` each real term has its value.
    places: Vec<u32>,
    reals: Vec<Fraction<N>>,
    operations: usize,
}

impl<'a, N: Whole> Values<'a, N> {
    pub(super) fn new(terms: &'a Terms, limits: &'a Limits) -> Self {
        let (truths, places) = (vec![false; terms.len()], vec![0; terms.len()]);
        Self { terms, limits, truths, places, reals: Vec::new(), operations: 0 }
    }

    fn confirm(mut self, model: &Model, order: &[Term], formulas: &[Term]) -> Result<(), Abort> {
        for &term in order {
            self.poll()?;
            self.evaluate(term, model)?;
        }
        match formulas.iter().position(|&formula| !self.truth(formula)) {
            None => Ok(()),
            Some(index) => {
                let (place, count) = (index + 1, formulas.len());
                Ok(refuse(&format!("formula {place} of {count} is false in the model"))?)
            }
        }
    }

    pub(super) fn evaluate(&mut self, term: Term, model: &Model) -> Result<(), Abort> {
        let index = term.index();
        match self.terms.node(term) {
            Node::True => self.truths[index] = true,
            Node::Variable(_) => match (model.variable(self.terms, term), self.terms.sort(term)) {
                (Value::Bool(value), Sort::Bool) => self.truths[index] = value,
                (Value::Real(value), Sort::Real) => self.set_real(term, N::read(&value)?),
                _ => refuse("the model gives a variable a value of the wrong sort")?,
            },
            Node::And(parts) => self.truths[index] = parts.iter().all(|&part| self.truth(part)),
            Node::Distinct(arguments) => {
                let value = |&argument: &Term| {
                    let Fraction { numerator, denominator } = self.real(argument);
                    BigRational::new(numerator.clone().into(), denominator.clone().into())
                };
                let values: BTreeSet<BigRational> = arguments.iter().map(value).collect();
                self.truths[index] = values.len() == arguments.len();
            }
            Node::Xor(a, b) => self.truths[index] = self.truth(a) != self.truth(b),
            Node::Ite(condition, then, otherwise) => {
                let branch = if self.truth(condition) { then } else { otherwise };
                self.truths[index] = self.truth(branch);
                self.places[index] = self.places[branch.index()];
            }
            Node::Atom(atom) => {
                let order = self.real(atom.form).compare(&N::read(atom.bound)?)?;
                self.truths[index] = match atom.relation {
                    Relation::AtMost => order.is_le(),
                    Relation::AtLeast => order.is_ge(),
                    Relation::Equal => order.is_eq(),
                };
            }
            Node::Sum(sum) => {
                let mut total = N::read(sum.constant)?;
                for (summand, coefficient) in sum.monomials() {
                    self.poll()?;
                    total.add(&self.real(summand).scaled(&N::read(coefficient)?)?)?;
                }
                self.set_real(term, total);
            }
            Node::Apply(..) => refuse("a formula is not linear")?,
        }
        Ok(())
    }

    pub(super) fn set_truth(&mut self, term: Term, truth: bool) {
        self.truths[term.index()] = truth;
    }

    pub(super) fn truth(&self, formula: Term) -> bool {
        self.truths[formula.index()] != formula.is_negated()
    }

    pub(super) fn real(&self, term: Term) -> &Fraction<N> {
        &self.reals[self.places[term.index()] as usize]
    }

    fn set_real(&mut self, term: Term, value: Fraction<N>) {
        self.places[term.index()] = self.reals.len() as u32;
        self.reals.push(value);
    }

    pub(super) fn poll(&mut self) -> Result<(), Abort> {
        self.operations += 1;
        if self.operations.is_multiple_of(OPERATIONS_BETWEEN_POLLS) {
            self.limits.check()?;
        }
        Ok(())
    }
}
