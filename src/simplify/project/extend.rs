//! Gives projected variables their values, by substituting back through the elimination.

use super::cone::Sense;
use super::{Cones, Projection, instantiate};
use crate::number::Rational;
use crate::term::{LinearForm, Model, Term, Terms, Value};

fn value_of(form: &LinearForm, model: &Model, terms: &Terms) -> Rational {
    let leaves: Vec<Term> = form.monomials.iter().map(|monomial| monomial.0).collect();
    let mut total = form.constant.clone();
    for (value, (_, coefficient)) in model.evaluate(terms, &leaves).iter().zip(&form.monomials) {
        let value = value.as_ref().and_then(Value::as_real).expect("a linear term has a value");
        total.add_product(coefficient, value);
    }
    total
}

impl Projection {
    pub(in crate::simplify) fn extend(&self, model: &mut Model, terms: &Terms, cones: &Cones) {
        let case = self.cases.iter().find(|case| model.satisfies(terms, &case.conjuncts));
        let case = case.expect("the model satisfies the disjunction of the cases");
        let system: Vec<_> = case.literals.iter().map(|&l| (l, &self.splits[&l])).collect();
        let mut form = LinearForm::default();
        for (local, constraints) in cones.cones[case.cone].eliminated.iter().rev() {
            let variable = self.block.locals[*local as usize];
            model.set(variable, Value::Real(Rational::ZERO));
            let (mut lower, mut upper) = (None::<Rational>, None::<Rational>);
            for constraint in constraints {
                let Some(coefficient) = constraint.coefficient(*local) else { continue };
                instantiate(constraint, &system, &self.block, &mut form);
                let root = -value_of(&form, model, terms) / coefficient;
                if constraint.sense == Sense::Equal || coefficient.is_negative() {
                    lower = lower.max(Some(root.clone()));
                }
                if constraint.sense == Sense::Equal || coefficient.is_positive() {
                    upper = upper.into_iter().chain([root]).min();
                }
            }
            // The inside of the range suits strict and weak bounds alike.
            let value = match (lower, upper) {
                (Some(lower), Some(upper)) => (lower + upper) / Rational::from(2),
                (Some(lower), None) => lower.floor() + Rational::ONE,
                (None, Some(upper)) => upper.floor() - Rational::ONE,
                (None, None) => Rational::ZERO,
            };
            model.set(variable, Value::Real(value));
        }
    }
}
