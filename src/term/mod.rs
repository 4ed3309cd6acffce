//! Hash-consed terms: their store, their constructors, and their values in a model.
//!
//! Constructors normalise, so there are few kinds of node. Negation is a bit of the handle, `or`
//! is a negated `and`, and every comparison is an [`Atom`]. Nothing here recurses on a term.

mod arithmetic;
mod boolean;
mod evaluate;
mod linear;
mod nonlinear;
mod store;
mod substitute;
#[cfg(test)]
mod tests;

pub(crate) use arithmetic::{Comparison, TermError};
pub(crate) use evaluate::{Evaluator, Model, Value};
pub(crate) use linear::{LinearForm, content};
pub(crate) use nonlinear::Function;
pub(crate) use store::{Atom, Node, Relation, Sort, Sum, Term, Terms};
