//! Hash-consed terms: their store, their constructors, and their values in a model.
//!
//! Constructors normalise, so there are few kinds of node. Negation is a bit of the handle, `or`
//! is a negated `and`, and every comparison is an [`Atom`]. Nothing here recurses on a term.

mod arithmetic;
mod boolean;
mod counting;
mod distinct;
mod error;
mod evaluate;
mod function;
mod guards;
mod handle;
mod linear;
mod node;
mod nonlinear;
mod operator;
mod piecewise;
mod store;
mod substitute;
#[cfg(test)]
mod tests;
mod totalizer;

pub(crate) use error::TermError;
pub(crate) use evaluate::{Evaluator, Model, Value};
pub(crate) use function::Function;
pub(crate) use handle::{Sort, Term};
pub(crate) use linear::{LinearForm, content};
pub(crate) use node::{Atom, Comparison, Node, Relation, Sum};
pub(crate) use operator::Operator;
pub(crate) use store::Terms;
