//! Terms exactly as a proof spells them. Unlike a [`Term`], an expression is never normalised,
//! because a checker matches rules against syntax.
//!
//! Invariant: an expression's arguments are older than it is, and each expression is stored once.

use std::hash::BuildHasher;
use std::ops::{Not, Range};

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::term::{Comparison, Operator, Sort, Term};

/// A handle on an expression. One leading `not` is a bit of the handle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Expr(u32);

impl Expr {
    pub(crate) const TRUE: Self = Self(0);
    /// The constant `false`, which is not the same syntax as `(not true)`.
    pub(crate) const FALSE: Self = Self(2);

    pub(super) fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub(super) fn from_index(index: usize) -> Self {
        Self(u32::try_from(index << 1).expect("memory runs out before handles do"))
    }

    pub(super) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub(super) fn positive(self) -> Self {
        Self(self.0 & !1)
    }

    pub(super) fn negate_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

/// The complement as a literal: it removes a leading `not` where [`Exprs::not`] adds a second.
impl Not for Expr {
    type Output = Self;
    fn not(self) -> Self {
        self.negate_if(true)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Head {
    Constant(bool),
    Variable(Term, Sort),
    /// A term that is a constant.
    Number(Term),
    /// `not` is applied only to negated expressions. `distinct` has one more argument than is
    /// printed: its expansion into disequalities.
    Apply(Operator),
    /// The script's definition of this number. Its one argument, the body, is not printed.
    Defined(u32),
}

struct Node {
    head: Head,
    sort: Sort,
    arguments: Range<u32>,
    hash: u64,
}

pub(super) struct Exprs {
    nodes: Vec<Node>,
    arguments: Vec<Expr>,
    table: HashTable<Expr>,
    hasher: DefaultHashBuilder,
}

impl Default for Exprs {
    fn default() -> Self {
        let (table, hasher) = Default::default();
        let mut exprs = Self { nodes: Vec::new(), arguments: Vec::new(), table, hasher };
        exprs.intern(Head::Constant(true), &[]);
        exprs.intern(Head::Constant(false), &[]);
        exprs
    }
}

impl Exprs {
    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn head(&self, expr: Expr) -> Head {
        self.nodes[expr.index()].head
    }

    pub(super) fn sort(&self, expr: Expr) -> Sort {
        self.nodes[expr.index()].sort
    }

    pub(super) fn arguments(&self, expr: Expr) -> &[Expr] {
        let Range { start, end } = self.nodes[expr.index()].arguments;
        &self.arguments[start as usize..end as usize]
    }

    /// What a defined symbol or a `distinct` stands for.
    pub(super) fn expansion(&self, expr: Expr) -> Option<Expr> {
        match self.head(expr) {
            Head::Defined(_) | Head::Apply(Operator::Distinct) => {
                self.arguments(expr).last().copied()
            }
            _ => None,
        }
    }

    /// The relation of a comparison of reals.
    pub(super) fn comparison(&self, expr: Expr) -> Option<Comparison> {
        match self.head(expr) {
            Head::Apply(Operator::Compare(comparison)) => Some(comparison),
            Head::Apply(Operator::Equal) if self.sort(self.arguments(expr)[0]) == Sort::Real => {
                Some(Comparison::Equal)
            }
            _ => None,
        }
    }

    /// The formula without its double negations, which is how resolution sees it.
    pub(super) fn literal(&self, mut formula: Expr) -> Expr {
        while self.head(formula) == Head::Apply(Operator::Not) {
            formula = self.arguments(formula)[0].negate_if(!formula.is_negated());
        }
        formula
    }

    pub(super) fn not(&mut self, formula: Expr) -> Expr {
        if formula.is_negated() { self.apply(Operator::Not, &[formula]) } else { !formula }
    }

    pub(super) fn equal(&mut self, left: Expr, right: Expr) -> Expr {
        self.apply(Operator::Equal, &[left, right])
    }

    pub(super) fn at_most(&mut self, left: Expr, right: Expr) -> Expr {
        self.apply(Operator::Compare(Comparison::AtMost), &[left, right])
    }

    /// `a ≤ b` and `b ≤ a`, for the equation `a = b`.
    pub(super) fn halves(&mut self, equation: Expr) -> [Expr; 2] {
        let (left, right) = (self.arguments(equation)[0], self.arguments(equation)[1]);
        [self.at_most(left, right), self.at_most(right, left)]
    }

    pub(super) fn apply(&mut self, operator: Operator, arguments: &[Expr]) -> Expr {
        self.intern(Head::Apply(operator), arguments)
    }

    pub(super) fn intern(&mut self, head: Head, arguments: &[Expr]) -> Expr {
        let hash = self.hasher.hash_one((head, arguments));
        let is_same = |&expr: &Expr| self.head(expr) == head && self.arguments(expr) == arguments;
        if let Some(&known) = self.table.find(hash, is_same) {
            return known;
        }
        let sort = match head {
            Head::Variable(_, sort) => sort,
            Head::Defined(_) | Head::Apply(Operator::Ite) => {
                self.sort(arguments[arguments.len() - 1])
            }
            Head::Number(_)
            | Head::Apply(
                Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Divide,
            ) => Sort::Real,
            _ => Sort::Bool,
        };
        let (expr, start) = (Expr::from_index(self.len()), self.arguments.len() as u32);
        self.arguments.extend_from_slice(arguments);
        let end = u32::try_from(self.arguments.len()).expect("memory runs out before handles do");
        self.nodes.push(Node { head, sort, arguments: start..end, hash });
        self.table.insert_unique(hash, expr, |expr| self.nodes[expr.index()].hash);
        expr
    }

    /// Drops the expressions made since [`Exprs::len`] was `length`.
    pub(super) fn truncate(&mut self, length: usize) {
        while self.len() > length.max(Expr::FALSE.index() + 1) {
            let Some(node) = self.nodes.pop() else { break };
            let dropped = Expr::from_index(self.len());
            if let Ok(entry) = self.table.find_entry(node.hash, |&expr| expr == dropped) {
                entry.remove();
            }
            self.arguments.truncate(node.arguments.start as usize);
        }
    }
}
