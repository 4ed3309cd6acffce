//! The steps of a proof, in the order in which they were made.
//!
//! A step may be *promised* before it is proved, so a premise can be younger than its user. The
//! printer puts them in order, and leaves out those that the conclusion does not need.

use std::ops::Range;

use super::expr::Expr;
use crate::index::{IdVec, id_type};
use crate::number::Rational;

id_type!(StepId);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rule {
    Assume,
    /// A defined symbol equals its body. How that is justified depends on the checker's flags.
    Definition,
    /// A rule of Alethe.
    Named(&'static str),
    /// The step that keeps the promise, once there is one. Its clause has the same literals.
    Promised(Option<StepId>),
}

struct Step {
    rule: Rule,
    clause: Range<usize>,
    premises: Range<usize>,
    arguments: Range<usize>,
}

#[derive(Default)]
pub(super) struct Steps {
    steps: IdVec<StepId, Step>,
    literals: Vec<Expr>,
    premises: Vec<StepId>,
    arguments: Vec<Rational>,
}

fn append<T: Clone>(pool: &mut Vec<T>, items: &[T]) -> Range<usize> {
    pool.extend_from_slice(items);
    pool.len() - items.len()..pool.len()
}

impl Steps {
    pub(super) fn len(&self) -> usize {
        self.steps.len()
    }

    pub(super) fn add(
        &mut self,
        rule: Rule,
        clause: &[Expr],
        premises: &[StepId],
        arguments: &[Rational],
    ) -> StepId {
        self.steps.add(Step {
            rule,
            clause: append(&mut self.literals, clause),
            premises: append(&mut self.premises, premises),
            arguments: append(&mut self.arguments, arguments),
        })
    }

    /// A step by a rule that takes no arguments.
    pub(super) fn by(
        &mut self,
        rule: &'static str,
        clause: &[Expr],
        premises: &[StepId],
    ) -> StepId {
        self.add(Rule::Named(rule), clause, premises, &[])
    }

    pub(super) fn keep_promise(&mut self, promise: StepId, step: StepId) {
        debug_assert_eq!(self.rule(promise), Rule::Promised(None));
        self.steps[promise].rule = Rule::Promised(Some(step));
    }

    /// The step itself, or the one that has kept its promise.
    pub(super) fn actual(&self, mut step: StepId) -> StepId {
        while let Rule::Promised(Some(next)) = self.rule(step) {
            step = next;
        }
        step
    }

    pub(super) fn rule(&self, step: StepId) -> Rule {
        self.steps[step].rule
    }

    pub(super) fn clause(&self, step: StepId) -> &[Expr] {
        &self.literals[self.steps[step].clause.clone()]
    }

    pub(super) fn premises(&self, step: StepId) -> &[StepId] {
        &self.premises[self.steps[step].premises.clone()]
    }

    pub(super) fn arguments(&self, step: StepId) -> &[Rational] {
        &self.arguments[self.steps[step].arguments.clone()]
    }
}
