//! Whether the formulas certainly hold at a rational point.
//!
//! A value is exact while it is rational, and from there on an interval. An operator outside its
//! domain gives all the reals, so the verdict does not depend on what it would mean there.

use std::cmp::Ordering;

use hashbrown::HashMap;

use crate::icp::Task;
use crate::icp::contract::forward;
use crate::icp::interval::Interval;
use crate::limits::UnknownReason;
use crate::number::Rational;
use crate::term::{Atom, Function, Model, Node, Sort, Term, Value};

/// What a model rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::icp) enum Ground {
    /// Every value is rational, and was computed exactly.
    Point,
    /// Some are known only to lie in a box, on all of which the formulas hold.
    Box,
}

#[derive(Clone)]
pub(super) enum Real {
    Exact(Rational),
    Within(Interval),
}

impl Real {
    pub(super) fn apply(function: Function, x: &Self, y: &Self) -> Self {
        if let (Self::Exact(x), Self::Exact(y)) = (x, y)
            && let Some(value) = function.evaluate(&[x, y])
        {
            return Self::Exact(value);
        }
        Self::Within(forward(function, x.interval(), y.interval()))
    }

    fn interval(&self) -> Interval {
        match self {
            Self::Exact(value) => Interval::enclosing(value),
            Self::Within(interval) => *interval,
        }
    }

    fn satisfies(&self, atom: Atom<'_>) -> Option<bool> {
        let difference = match self {
            Self::Exact(value) => return Some(atom.relation.accepts(value.cmp(atom.bound))),
            Self::Within(interval) => *interval - Interval::enclosing(atom.bound),
        };
        let orders = [
            (Ordering::Less, !difference.is_within(Interval::NOT_NEGATIVE)),
            (Ordering::Equal, difference.has_zero()),
            (Ordering::Greater, !(-difference).is_within(Interval::NOT_NEGATIVE)),
        ];
        let mut verdicts = orders.iter().filter(|o| o.1).map(|o| atom.relation.accepts(o.0));
        verdicts.next().filter(|&first| verdicts.all(|verdict| verdict == first))
    }
}

#[derive(Default)]
struct Values {
    /// Only those that are certain.
    truths: HashMap<Term, bool>,
    reals: HashMap<Term, Real>,
}

/// Whether the formulas all hold, if that is certain.
pub(super) fn check(
    task: &Task<'_>,
    model: &Model,
) -> Result<Option<(bool, Ground)>, UnknownReason> {
    let (terms, mut values) = (task.terms, Values::default());
    for &term in &task.subterms {
        task.limits.check()?;
        match (terms.node(term), terms.sort(term)) {
            (Node::Variable(_), _) => match model.variable(terms, term) {
                Value::Bool(truth) => _ = values.truths.insert(term, truth),
                Value::Real(value) if terms.is_integer(term) && !value.is_integer() => {
                    return Ok(None);
                }
                Value::Real(value) => _ = values.reals.insert(term, Real::Exact(value)),
            },
            (node, Sort::Bool) => {
                values.truths.extend(values.formula(node).map(|truth| (term, truth)))
            }
            (node, Sort::Real) => _ = values.reals.insert(term, values.real(node)),
        }
    }
    let is_exact = values.reals.values().all(|real| matches!(real, Real::Exact(_)));
    let holds = values.formula(Node::And(task.formulas));
    Ok(holds.map(|holds| (holds, if is_exact { Ground::Point } else { Ground::Box })))
}

impl Values {
    fn truth(&self, formula: Term) -> Option<bool> {
        self.truths.get(&formula.positive()).map(|&truth| truth != formula.is_negated())
    }

    fn formula(&self, node: Node<'_>) -> Option<bool> {
        match node {
            Node::And(parts) if parts.iter().any(|&part| self.truth(part) == Some(false)) => {
                Some(false)
            }
            Node::And(parts) => {
                parts.iter().all(|&part| self.truth(part).is_some()).then_some(true)
            }
            Node::Xor(a, b) => Some(self.truth(a)? != self.truth(b)?),
            Node::Ite(condition, a, b) => match self.truth(condition) {
                Some(truth) => self.truth(if truth { a } else { b }),
                None => self.truth(a).filter(|&truth| self.truth(b) == Some(truth)),
            },
            Node::Atom(atom) => self.reals[&atom.form].satisfies(atom),
            Node::True => Some(true),
            _ => unreachable!("the node is a formula, and no variable"),
        }
    }

    fn real(&self, node: Node<'_>) -> Real {
        match node {
            Node::Sum(sum) => {
                let (mut exact, mut rest) = (sum.constant.clone(), None);
                for (term, coefficient) in sum.monomials() {
                    match &self.reals[&term] {
                        Real::Exact(value) => exact.add_product(coefficient, value),
                        Real::Within(interval) => {
                            let summand = Interval::enclosing(coefficient) * *interval;
                            rest = Some(rest.map_or(summand, |rest| rest + summand));
                        }
                    }
                }
                match rest {
                    Some(rest) => Real::Within(rest + Interval::enclosing(&exact)),
                    None => Real::Exact(exact),
                }
            }
            Node::Ite(condition, a, b) => match self.truth(condition) {
                Some(truth) => self.reals[if truth { &a } else { &b }].clone(),
                None => Real::Within(self.reals[&a].interval().hull(self.reals[&b].interval())),
            },
            Node::Apply(function, of) => {
                Real::apply(function, &self.reals[&of[0]], &self.reals[&of[of.len() - 1]])
            }
            _ => unreachable!("the node is real, and no variable"),
        }
    }
}
