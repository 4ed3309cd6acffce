//! The assertions as the script wrote them, each subterm with its normal form.
//!
//! `let`, `:named` and functions with parameters are expanded.
//!
//! Invariant: an expression is dropped no later than its normal form.

mod apply;

use super::error::Obstacle;
use super::expr::{Expr, Exprs, Head};
use crate::number::Rational;
use crate::term::{Term, Terms};

/// What is known of an expression of the script.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    pub(super) normal: Term,
    /// The size of the tree, if `la_generic` reads the expression as the sum that it is.
    pub(super) readable: Option<u32>,
    /// Whether it has a product or quotient that is not by a constant. Elaboration makes some of
    /// those linear, by cases, and no rule here follows that.
    has_product: bool,
}

/// A state to return to.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mark {
    exprs: usize,
    names: usize,
    assertions: usize,
    expanded: usize,
    is_obstructed: bool,
}

pub(crate) struct Source {
    pub(super) exprs: Exprs,
    pub(super) readings: Vec<Reading>,
    /// Those of [`Head::Defined`].
    pub(super) names: Vec<Vec<u8>>,
    pub(super) assertions: Vec<Expr>,
    /// Those of the last check.
    pub(super) assumptions: Vec<Expr>,
    /// The nodes visited in expanding functions with parameters.
    pub(super) expanded: usize,
    pub(super) obstacle: Option<Obstacle>,
    /// [`Source::truncate`] keeps at least these expressions and names.
    kept: Mark,
}

impl Default for Source {
    fn default() -> Self {
        Self {
            exprs: Exprs::default(),
            readings: [Term::TRUE, Term::FALSE]
                .map(|normal| Reading { normal, readable: None, has_product: false })
                .into(),
            names: Vec::new(),
            assertions: Vec::new(),
            assumptions: Vec::new(),
            expanded: 0,
            obstacle: None,
            kept: Mark::default(),
        }
    }
}

impl Source {
    /// The term that the solver must be given for an expression.
    pub(crate) fn normal(&self, expr: Expr) -> Term {
        self.readings[expr.index()].normal.negate_if(expr.is_negated())
    }

    /// Whether an expression multiplies or divides by something other than a constant.
    pub(crate) fn has_product(&self, expr: Expr) -> bool {
        self.readings[expr.index()].has_product
    }

    pub(crate) fn assert(&mut self, formula: Expr) {
        self.assertions.push(formula);
    }

    pub(crate) fn assume(&mut self, formulas: Vec<Expr>) {
        self.assumptions = formulas;
    }

    /// Rules out proofs until the present scope ends.
    pub(crate) fn obstruct(&mut self, obstacle: Obstacle) {
        self.obstacle.get_or_insert(obstacle);
    }

    pub(crate) fn is_unrecorded(&self) -> bool {
        matches!(self.obstacle, Some(Obstacle::Unrecorded))
    }

    pub(crate) fn variable(&mut self, variable: Term, terms: &Terms) -> Expr {
        let expr = self.exprs.intern(Head::Variable(variable, terms.sort(variable)), &[]);
        self.note(expr, variable, Some(1))
    }

    pub(crate) fn number(&mut self, value: Rational, terms: &mut Terms) -> Expr {
        let constant = terms.constant(value);
        let expr = self.exprs.intern(Head::Number(constant), &[]);
        self.note(expr, constant, Some(1))
    }

    /// A new symbol that is defined without parameters.
    pub(crate) fn define(&mut self, name: &[u8], body: Expr) -> Expr {
        let expr = self.exprs.intern(Head::Defined(self.names.len() as u32), &[body]);
        self.names.push(name.to_vec());
        self.note(expr, self.normal(body), None)
    }

    fn note(&mut self, expr: Expr, normal: Term, readable: Option<u32>) -> Expr {
        if expr.index() == self.readings.len() {
            let has_product = self.exprs.arguments(expr).iter().any(|&a| self.has_product(a));
            self.readings.push(Reading { normal, readable, has_product });
        }
        expr
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark {
            exprs: self.exprs.len(),
            names: self.names.len(),
            assertions: self.assertions.len(),
            expanded: self.expanded,
            is_obstructed: self.obstacle.is_some(),
        }
    }

    /// Protects the expressions so far from [`Source::truncate`], though not the assertions.
    pub(crate) fn keep_all(&mut self) {
        self.kept = self.mark();
    }

    pub(crate) fn truncate(&mut self, mark: Mark) {
        self.exprs.truncate(mark.exprs.max(self.kept.exprs));
        self.readings.truncate(self.exprs.len());
        self.names.truncate(mark.names.max(self.kept.names));
        self.assertions.truncate(mark.assertions);
        self.assumptions.retain(|formula| formula.index() < self.exprs.len());
        self.expanded = mark.expanded.max(self.kept.expanded);
        self.obstacle.take_if(|_| !mark.is_obstructed);
    }
}

pub(super) fn is_number(exprs: &Exprs, expr: Expr) -> bool {
    matches!(exprs.head(expr), Head::Number(_))
}
