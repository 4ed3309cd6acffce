//! The exact model that values of the inputs lead to.

use crate::limits::{Limits, UnknownReason};
use crate::piecewise::system::{Definition, Rule, System};
use crate::term::{Evaluator, Model, Terms, Value};

/// Gives the defined variables their values, and returns the conjuncts that are then false.
pub(super) fn complete(
    model: &mut Model,
    system: &System,
    terms: &Terms,
    limits: &Limits,
) -> Result<Vec<usize>, UnknownReason> {
    let mut evaluator = Evaluator::default();
    for term in &system.order {
        if let Some(definition) = system.definitions.get(term) {
            limits.check()?;
            if let Some(value) = value_of(definition, model, &mut evaluator, terms) {
                model.set(*term, value);
            }
        }
    }
    // The answer rests on this alone, so it starts from the model and nothing else.
    let formulas: Vec<_> = system.conjuncts.iter().map(|conjunct| conjunct.formula).collect();
    let values = model.evaluate(terms, &formulas);
    Ok((0..values.len()).filter(|&index| values[index] != Some(Value::Bool(true))).collect())
}

fn value_of(
    Definition { cases, rule, .. }: &Definition,
    model: &Model,
    evaluator: &mut Evaluator,
    terms: &Terms,
) -> Option<Value> {
    let mut values = Vec::new();
    for (index, case) in cases.iter().enumerate() {
        let is_default = *rule == Rule::First && index + 1 == cases.len();
        if is_default || evaluator.value(model, terms, case.guard)? == Value::Bool(true) {
            values.push(evaluator.value(model, terms, case.value)?);
            if *rule == Rule::First {
                return values.pop();
            }
        }
    }
    values.sort_by(|a, b| a.as_real().cmp(&b.as_real()));
    if *rule == Rule::Least { values.into_iter().next() } else { values.pop() }
}
