//! Confirms that a variable may be replaced by the value that it has under a condition, since it
//! matters nowhere else.

use hashbrown::HashMap;

use super::Audit;
use super::rewrite::equality;
use crate::certify::model::arguments_first;
use crate::proof::{CertifyError, Guarded, refuse};
use crate::term::{Node, Term, Terms};

impl Audit {
    /// Take a model, and give each variable its value. A variable changes only if its condition is
    /// false, and a conjunction with that condition in it then stays false. So the formulas keep
    /// their values, and the model already satisfies their images.
    pub(super) fn unguard(
        &mut self,
        formulas: &[Term],
        solutions: &[Guarded],
        terms: &mut Terms,
    ) -> Result<(), CertifyError> {
        self.require(formulas)?;
        // The nodes that may change, each with conditions under which it does not.
        let mut unless = HashMap::<Term, Vec<Term>>::new();
        let (mut values, mut steady) = (HashMap::new(), formulas.to_vec());
        for &Guarded { condition, variable, value, .. } in solutions {
            let equation = equality(variable, value, terms)?;
            self.require(&[terms.implies(condition, equation)])?;
            if !matches!(terms.node(variable), Node::Variable(_))
                || variable.is_negated()
                || unless.insert(variable.positive(), vec![condition]).is_some()
            {
                return refuse("preprocessing solves for what is no free variable");
            }
            values.insert(variable, value);
            steady.push(value);
            self.poll(1)?;
        }
        for node in arguments_first(terms, &steady) {
            let arguments = terms.arguments(node);
            let changing = arguments.iter().filter_map(|argument| unless.get(&argument.positive()));
            let mut conditions: Vec<Term> = changing.flatten().copied().collect();
            self.poll(1 + arguments.len() + conditions.len())?;
            if let Node::And(_) = terms.node(node) {
                conditions.retain(|condition| {
                    unless.contains_key(&condition.positive())
                        || arguments.binary_search(condition).is_err()
                });
            }
            if !conditions.is_empty() {
                conditions.sort_unstable();
                conditions.dedup();
                unless.insert(node, conditions);
            }
        }
        if steady.iter().any(|term| unless.contains_key(&term.positive())) {
            return refuse("preprocessing changes a variable where it matters");
        }
        self.learn_images(formulas, terms, |_, node, rebuilt, _| {
            Ok(values.get(&node).copied().unwrap_or(rebuilt))
        })
    }
}
