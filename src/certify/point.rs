//! Confirms `sat` for nonlinear formulas, as far as rational arithmetic can.

use std::collections::BTreeSet;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::model::arguments_first;
use super::{CertifyError, refuse};
use crate::limits::Limits;
use crate::term::{Function, Model, Node, Relation, Term, Terms, Value};

/// Longer products and powers are not computed: reducing one would outlast the limits.
const MOST_BITS: u64 = 1 << 15;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Finding {
    Confirmed,
    /// No formula is false, but one depends on a value that is irrational or undefined.
    BeyondRationals,
    /// The same, where a rational value was too long to compute.
    TooLong,
}

/// Each term's value, where it has a rational one. A formula's is 1 or 0.
struct Values(Vec<Option<BigRational>>);

pub(crate) fn confirm_point(
    terms: &Terms,
    model: &Model,
    formulas: &[Term],
    limits: &Limits,
) -> Result<Finding, CertifyError> {
    let mut values = Values(vec![None; terms.len()]);
    let mut met_long_value = false;
    for term in arguments_first(terms, formulas) {
        limits.check()?;
        values.0[term.index()] = match terms.node(term) {
            Node::Variable(_) => Some(match model.variable(terms, term) {
                Value::Bool(truth) => number(truth),
                Value::Real(value) => BigRational::from(&value),
            }),
            Node::Apply(function, of) if values.is_too_long(function, of) => {
                met_long_value = true;
                None
            }
            node => values.of(node),
        };
        if terms.is_integer(term) && !values.real(term).is_some_and(BigRational::is_integer) {
            return refuse("the model gives an integer variable a fraction");
        }
    }
    let truths: Vec<_> = formulas.iter().map(|&formula| values.truth(formula)).collect();
    match truths.iter().position(|&truth| truth == Some(false)) {
        Some(at) => {
            refuse(&format!("formula {} of {} is false in the model", at + 1, truths.len()))
        }
        None if truths.contains(&None) && met_long_value => Ok(Finding::TooLong),
        None if truths.contains(&None) => Ok(Finding::BeyondRationals),
        None => Ok(Finding::Confirmed),
    }
}

fn number(truth: bool) -> BigRational {
    BigInt::from(u8::from(truth)).into()
}

impl Values {
    fn real(&self, term: Term) -> Option<&BigRational> {
        self.0[term.index()].as_ref()
    }

    fn truth(&self, formula: Term) -> Option<bool> {
        Some(self.real(formula)?.is_one() != formula.is_negated())
    }

    fn is_too_long(&self, function: Function, arguments: &[Term]) -> bool {
        // Powers of 0, 1 and -1 do not grow.
        let bits = |value: &BigRational| value.numer().bits().max(value.denom().bits());
        let lengths = arguments.iter().filter_map(|&argument| self.real(argument)).map(bits);
        let length: u64 = lengths.filter(|&length| length > 1).sum();
        let exponent = if let Function::Power(n) = function { n.into() } else { 1 };
        length * exponent > MOST_BITS
    }

    fn of(&self, node: Node<'_>) -> Option<BigRational> {
        Some(match node {
            Node::True => number(true),
            Node::Variable(_) => return None,
            Node::And(parts) if parts.iter().any(|&part| self.truth(part) == Some(false)) => {
                number(false)
            }
            Node::And(parts) => number(parts.iter().try_fold(true, |_, &part| self.truth(part))?),
            Node::Distinct(arguments) => {
                let values: Option<BTreeSet<_>> = arguments.iter().map(|&a| self.real(a)).collect();
                number(values?.len() == arguments.len())
            }
            Node::Xor(a, b) => number(self.truth(a)? != self.truth(b)?),
            Node::Ite(condition, then, otherwise) => {
                match if self.truth(condition)? { then } else { otherwise } {
                    branch if branch.is_negated() => number(self.truth(branch)?),
                    branch => self.real(branch)?.clone(),
                }
            }
            Node::Atom(atom) => {
                let order = self.real(atom.form)?.cmp(&atom.bound.into());
                number(match atom.relation {
                    Relation::AtMost => order.is_le(),
                    Relation::AtLeast => order.is_ge(),
                    Relation::Equal => order.is_eq(),
                })
            }
            Node::Sum(sum) => sum.monomials().try_fold(
                sum.constant.into(),
                |total: BigRational, (term, factor)| {
                    Some(total + self.real(term)? * BigRational::from(factor))
                },
            )?,
            Node::Apply(function, of) => {
                apply(function, self.real(of[0])?, self.real(of[of.len() - 1])?)?
            }
        })
    }
}

fn apply(function: Function, x: &BigRational, y: &BigRational) -> Option<BigRational> {
    match function {
        Function::Multiply => Some(x * y),
        Function::Divide => (!y.is_zero()).then(|| x / y),
        Function::Power(n) => Some(x.pow(n.into())),
        Function::Root(n) if n % 2 == 0 && x.is_negative() => None,
        Function::Root(n) => {
            let root = BigRational::new(x.numer().nth_root(n.into()), x.denom().nth_root(n.into()));
            (root.pow(n.into()) == *x).then_some(root)
        }
        Function::Abs => Some(x.abs()),
        Function::Min => Some(x.min(y).clone()),
        Function::Max => Some(x.max(y).clone()),
        Function::Exp | Function::Cos => x.is_zero().then(BigRational::one),
        Function::Sin => x.is_zero().then(BigRational::zero),
        Function::Log => x.is_one().then(BigRational::zero),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::Rational;
    use crate::term::Comparison;

    #[test]
    fn a_point_is_confirmed_refused_or_left_open() {
        let mut terms = Terms::default();
        let (x, two) = (terms.fresh_integer(), terms.constant(2.into()));
        let root = terms.root(x, two).unwrap();
        let formula = terms.compare(root, Comparison::Greater, two).unwrap();
        let judge = |value: Rational| {
            let mut model = Model::default();
            model.set(x, Value::Real(value));
            confirm_point(&terms, &model, &[formula], &Limits::default()).ok()
        };
        assert_eq!(judge(9.into()), Some(Finding::Confirmed));
        assert_eq!([judge(8.into()), judge((-9).into())], [Some(Finding::BeyondRationals); 2]);
        assert_eq!([judge(4.into()), judge(Rational::new(25, 4))], [None; 2]);
    }
}
