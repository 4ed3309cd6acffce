//! Confirms answers: a model by evaluation, a refutation by Farkas sums and unit propagation,
//! and the preprocessing before a refutation by replaying its inferences.
//!
//! Invariant: nothing here calls the solver's reasoning. Terms, literals and the solver's numbers
//! are read as plain data, and all arithmetic is `num-bigint`'s, or `i128` checked for overflow.
//! Only the audit of preprocessing also builds terms, with the constructors that the readers use.

mod audit;
mod farkas;
mod fraction;
mod model;
mod point;
mod propagation;
mod refutation;
#[cfg(test)]
mod tests;
mod timeline;

pub(crate) use audit::{Audit, Branch, Deduction, Guarded, Inference, Reason, Replacement, Table};
#[cfg(test)]
pub(crate) use farkas::confirm_lemma;
pub(crate) use model::confirm_model;
pub(crate) use point::{Finding, confirm_point};
pub(crate) use refutation::Checker;

use crate::limits::UnknownReason;

/// Why something was not confirmed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum CertifyError {
    /// The evidence is wrong, in this way.
    Refused(String),
    /// A limit was reached first. The work done is kept.
    Limit(UnknownReason),
}

impl From<UnknownReason> for CertifyError {
    fn from(reason: UnknownReason) -> Self {
        Self::Limit(reason)
    }
}

fn refuse<T>(cause: &str) -> Result<T, CertifyError> {
    Err(CertifyError::Refused(cause.to_owned()))
}
