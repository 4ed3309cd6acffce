//! Confirms answers: a model by evaluation, and a refutation by going through the record of why.
//! `audit/` confirms the simplification, `inputs` the encoding and `farkas` the lemmas, and
//! [`crate::proof::Replay`] the learnt clauses.
//!
//! Invariant: nothing here calls the solver's reasoning. Terms, literals and the solver's numbers
//! are read as plain data, and all arithmetic is `num-bigint`'s, or `i128` checked for overflow.
//! Only `audit/` and `inputs` also build terms, with the constructors that the readers use.

mod audit;
mod farkas;
mod fraction;
mod inputs;
mod ledger;
mod lemmas;
mod line;
mod model;
mod point;
#[cfg(test)]
mod tests;

pub(crate) use crate::proof::CertifyError;
use crate::proof::refuse;
pub(crate) use audit::Audit;
#[cfg(test)]
pub(crate) use farkas::confirm_lemma;
pub(crate) use inputs::InputChecker;
pub(crate) use ledger::{Charge, Ledger};
pub(crate) use lemmas::LemmaChecker;
pub(crate) use line::{Limit, confirm_line};
pub(crate) use model::confirm_model;
pub(crate) use point::{Finding, confirm_point};
