//! Gives projected variables their values, by substituting back through the elimination.

use super::cone::{Cone, Sense};
use super::{Case, Projection, Projections};
use crate::number::Rational;
use crate::term::{Evaluator, LinearForm, Model, Node, Terms, Value};

impl Projections {
    /// Gives the locals of a block their values. The evaluator has none that depends on them.
    pub(in crate::simplify) fn extend<E>(
        &self,
        block: usize,
        model: &mut Model,
        evaluator: &mut Evaluator,
        terms: &Terms,
        pace: &mut impl FnMut(&Value) -> Result<(), E>,
    ) -> Result<(), E> {
        let projection = &self.replaced[block];
        let mut holds = |&part| evaluator.value(model, terms, part) == Some(Value::Bool(true));
        let case = projection.cases.iter().find(|case| case.conjuncts.iter().all(&mut holds));
        let case = case.expect("the model satisfies the disjunction of the cases");
        projection.extend(case, &self.cones.cones[case.cone], model, evaluator, terms, pace)
    }
}

impl Projection {
    fn extend<E>(
        &self,
        case: &Case,
        cone: &Cone,
        model: &mut Model,
        evaluator: &mut Evaluator,
        terms: &Terms,
        pace: &mut impl FnMut(&Value) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut form = LinearForm::default();
        for (local, constraints) in cone.eliminated.iter().rev() {
            let variable = self.block.locals[*local as usize];
            model.set(variable, Value::Real(Rational::ZERO));
            let (mut lower, mut upper) = (None::<Rational>, None::<Rational>);
            for constraint in constraints {
                let Some(coefficient) = constraint.coefficient(*local) else { continue };
                self.instantiate(constraint, &case.system, &mut form);
                let root = -value_of(&form, model, evaluator, terms) / coefficient;
                if constraint.sense == Sense::Equal || coefficient.is_negative() {
                    lower = lower.max(Some(root.clone()));
                }
                if constraint.sense == Sense::Equal || coefficient.is_positive() {
                    upper = upper.into_iter().chain([root]).min();
                }
            }
            // The inside of the range suits strict and weak bounds alike. The value is piecewise
            // linear in the other variables, which the certificate of a ray relies on.
            let value = match (lower, upper) {
                (Some(lower), Some(upper)) if lower == upper => lower,
                (Some(lower), Some(upper)) => (lower + upper) / Rational::from(2),
                (Some(lower), None) => lower + Rational::ONE,
                (None, Some(upper)) => upper - Rational::ONE,
                (None, None) => Rational::ZERO,
            };
            let value = Value::Real(value);
            pace(&value)?;
            model.set(variable, value);
        }
        Ok(())
    }
}

/// Variables are read from the model, since the evaluator may have an old value of a local.
fn value_of(
    form: &LinearForm,
    model: &Model,
    evaluator: &mut Evaluator,
    terms: &Terms,
) -> Rational {
    let mut total = form.constant.clone();
    for (leaf, coefficient) in &form.monomials {
        let value = match terms.node(*leaf) {
            Node::Variable(_) => Some(model.variable(terms, *leaf)),
            _ => evaluator.value(model, terms, *leaf),
        };
        let value = value.as_ref().and_then(Value::as_real).expect("a linear term has a value");
        total.add_product(coefficient, value);
    }
    total
}
