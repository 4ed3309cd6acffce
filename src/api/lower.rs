//! Turns the user's terms into those of a store, each shared node once.

use super::error::Error;
use super::expression::{Expression, Head, Identity, Memo, Operator};
use crate::number::Rational;
use crate::term::{self, Comparison, Relation, Term, TermError, Terms};

/// The terms of the shared nodes met so far. It must be dropped when the store is truncated, or
/// when a variable changes its meaning.
#[derive(Default)]
pub(super) struct Lowering(Memo<Term>);

impl Lowering {
    /// `variable` gives the store's term for each of the user's variables.
    pub(super) fn lower(
        &mut self,
        root: &Expression,
        terms: &mut Terms,
        mut variable: impl FnMut(&mut Terms, &Expression, &Identity) -> Result<Term, Error>,
    ) -> Result<Term, Error> {
        let term = self.0.fold(root, |expression, arguments| match expression.head() {
            Head::Truth(truth) => Ok((*truth).into()),
            Head::Number(value) => Ok(terms.constant(value.clone())),
            Head::Variable(_, identity) => variable(terms, expression, identity),
            Head::Apply(operator) => Ok(apply(*operator, terms, arguments)?),
        })?;
        Ok(terms.resolve_quotients(term)?)
    }
}

fn apply(operator: Operator, terms: &mut Terms, arguments: &mut [Term]) -> Result<Term, TermError> {
    let operator = match operator {
        Operator::Not => term::Operator::Not,
        Operator::And => term::Operator::And,
        Operator::Or => term::Operator::Or,
        Operator::Xor => term::Operator::Xor,
        Operator::Implies => term::Operator::Implies,
        Operator::Ite => term::Operator::Ite,
        Operator::Equal => term::Operator::Equal,
        Operator::Distinct => term::Operator::Distinct,
        Operator::Less => term::Operator::Compare(Comparison::Less),
        Operator::AtMost => term::Operator::Compare(Comparison::AtMost),
        Operator::AtLeast => term::Operator::Compare(Comparison::AtLeast),
        Operator::Greater => term::Operator::Compare(Comparison::Greater),
        Operator::Add => term::Operator::Add,
        Operator::Subtract => term::Operator::Subtract,
        Operator::Multiply => term::Operator::Multiply,
        Operator::Divide => term::Operator::Divide,
        Operator::Power => return power(terms, arguments[0], arguments[1]),
        Operator::WeightAtMost => return weigh(terms, Relation::AtMost, arguments),
        Operator::WeightAtLeast => return weigh(terms, Relation::AtLeast, arguments),
        Operator::WeightEqual => return weigh(terms, Relation::Equal, arguments),
    };
    operator.apply(terms, arguments, |_| Ok(()))
}

/// An exponent `1/n` stands for the n-th root.
fn power(terms: &mut Terms, base: Term, exponent: Term) -> Result<Term, TermError> {
    match terms.as_constant(exponent).and_then(Rational::as_small) {
        Some((1, degree @ 2..)) => {
            let degree = terms.constant(degree.into());
            terms.root(base, degree)
        }
        _ => terms.power(base, exponent),
    }
}

fn weigh(terms: &mut Terms, relation: Relation, arguments: &[Term]) -> Result<Term, TermError> {
    let summands: Vec<_> = arguments[1..].chunks(2).map(|pair| (pair[1], pair[0])).collect();
    terms.pseudo_boolean(&summands, relation, arguments[0], &mut |_| Ok(()))
}
