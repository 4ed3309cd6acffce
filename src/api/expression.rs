//! Terms that the library's users build and own, apart from any solver's store. So they need no
//! solver to be combined, and they outlive the scope in which they were made.
//!
//! Invariant: the arguments of every node have the number and the sorts that its operator takes.

use std::fmt;
use std::sync::Arc;

use crate::number::Rational;
use crate::term::{Comparison, Operator, Sort};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Variable {
    /// The identity of the solver that made it.
    pub(super) solver: u64,
    pub(super) sort: Sort,
    pub(super) number: u32,
}

pub(super) enum Head {
    True,
    Constant(Rational),
    Variable(Variable),
    Apply(Operator),
}

pub(super) struct Node {
    pub(super) head: Head,
    pub(super) arguments: Vec<Expression>,
}

/// The derived drop would recurse as deep as the term is.
impl Drop for Node {
    fn drop(&mut self) {
        while let Some(argument) = self.arguments.pop() {
            if let Some(mut node) = Arc::into_inner(argument.node) {
                self.arguments.append(&mut node.arguments);
            }
        }
    }
}

#[derive(Clone)]
pub(super) struct Expression {
    pub(super) node: Arc<Node>,
    pub(super) negated: bool,
}

impl Expression {
    pub(super) fn leaf(head: Head) -> Self {
        Self { node: Arc::new(Node { head, arguments: Vec::new() }), negated: false }
    }

    pub(super) fn apply(operator: Operator, arguments: impl Into<Vec<Self>>) -> Self {
        let node = Node { head: Head::Apply(operator), arguments: arguments.into() };
        Self { node: Arc::new(node), negated: false }
    }
}

/// Shows only the top of the term, whose whole may be exponentially larger than its memory.
impl fmt::Debug for Expression {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(if self.negated { "!" } else { "" })?;
        match &self.node.head {
            Head::True => write!(out, "true"),
            Head::Constant(value) => write!(out, "{value}"),
            Head::Variable(variable) => write!(out, "#{}", variable.number),
            Head::Apply(operator) => write!(out, "{operator:?}(..)"),
        }
    }
}

/// A term with a real value. Cloning is cheap.
///
/// Terms combine with `+`, `-`, `*`, `/` and [`Iterator::sum`], by value or by reference, with each
/// other, with integers and with [`BigRational`](crate::BigRational). Building never fails: a
/// product of variables, or a division by zero, is refused when a solver is given the term.
///
/// ```
/// use smt_lra::{Real, Solver};
///
/// let mut solver = Solver::new();
/// let (x, y) = (solver.new_real(), solver.new_real());
/// let total: Real = [2 * &x, &y / 3, Real::from(1)].into_iter().sum();
/// solver.assert(total.at_most(&x - &y))?;
/// assert!(solver.assert((&x * &y).equals(1)).is_err());
/// # Ok::<(), smt_lra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Real(pub(super) Expression);

impl Real {
    /// `self < other`.
    pub fn less_than(&self, other: impl Into<Self>) -> Bool {
        self.relate(Operator::Compare(Comparison::Less), other.into())
    }

    /// `self ≤ other`.
    pub fn at_most(&self, other: impl Into<Self>) -> Bool {
        self.relate(Operator::Compare(Comparison::AtMost), other.into())
    }

    /// `self = other`.
    pub fn equals(&self, other: impl Into<Self>) -> Bool {
        self.relate(Operator::Equal, other.into())
    }

    /// `self ≥ other`.
    pub fn at_least(&self, other: impl Into<Self>) -> Bool {
        self.relate(Operator::Compare(Comparison::AtLeast), other.into())
    }

    /// `self > other`.
    pub fn greater_than(&self, other: impl Into<Self>) -> Bool {
        self.relate(Operator::Compare(Comparison::Greater), other.into())
    }

    /// `then` where the condition holds, and `otherwise` elsewhere.
    pub fn ite(
        condition: impl Into<Bool>,
        then: impl Into<Self>,
        otherwise: impl Into<Self>,
    ) -> Self {
        let arguments = [condition.into().0, then.into().0, otherwise.into().0];
        Self(Expression::apply(Operator::Ite, arguments))
    }

    fn relate(&self, operator: Operator, other: Self) -> Bool {
        Bool(Expression::apply(operator, [self.0.clone(), other.0]))
    }
}

/// A formula. Cloning is cheap.
///
/// Formulas combine with `!`, `&`, `|` and `^`, by value or by reference. `==` tells whether two are
/// the same variable, or clones of one formula, negated alike; it is not logical equivalence.
///
/// ```
/// use smt_lra::{Answer, Bool, Solver};
///
/// let mut solver = Solver::new();
/// let (a, x) = (solver.new_bool(), solver.new_real());
/// solver.assert(a.implies(x.less_than(0)) & (&a | x.less_than(1)))?;
/// solver.assert(Bool::any((1..4).map(|value| x.equals(value))))?;
/// assert_eq!(solver.check()?, Answer::Unsat);
/// # Ok::<(), smt_lra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Bool(pub(super) Expression);

impl Bool {
    /// The conjunction, which is true if there are no formulas.
    pub fn all(formulas: impl IntoIterator<Item: Into<Self>>) -> Self {
        Self::join(Operator::And, true, formulas)
    }

    /// The disjunction, which is false if there are no formulas.
    pub fn any(formulas: impl IntoIterator<Item: Into<Self>>) -> Self {
        Self::join(Operator::Or, false, formulas)
    }

    /// True unless `self` holds and `conclusion` does not.
    #[must_use]
    pub fn implies(&self, conclusion: impl Into<Self>) -> Self {
        !self | conclusion
    }

    /// True if both hold or neither does.
    #[must_use]
    pub fn iff(&self, other: impl Into<Self>) -> Self {
        !(self ^ other)
    }

    /// `then` where the condition holds, and `otherwise` elsewhere.
    pub fn ite(
        condition: impl Into<Self>,
        then: impl Into<Self>,
        otherwise: impl Into<Self>,
    ) -> Self {
        let arguments = [condition.into().0, then.into().0, otherwise.into().0];
        Self(Expression::apply(Operator::Ite, arguments))
    }

    fn join(
        operator: Operator,
        neutral: bool,
        formulas: impl IntoIterator<Item: Into<Self>>,
    ) -> Self {
        let arguments: Vec<_> = formulas.into_iter().map(|formula| formula.into().0).collect();
        if arguments.is_empty() {
            neutral.into()
        } else {
            Self(Expression::apply(operator, arguments))
        }
    }
}

impl PartialEq for Bool {
    fn eq(&self, other: &Self) -> bool {
        let same_node = match (&self.0.node.head, &other.0.node.head) {
            (Head::Variable(a), Head::Variable(b)) => a == b,
            _ => Arc::ptr_eq(&self.0.node, &other.0.node),
        };
        same_node && self.0.negated == other.0.negated
    }
}

impl Eq for Bool {}
