//! From bytes to commands: decoding, places, and one folder for each format.
//!
//! SMT-LIB 2 is read one command at a time. A format without commands is read whole, from
//! [`Source::read_to_end`] into a [`Problem`].

mod decode;
mod error;
mod expectation;
mod format;
pub(crate) mod hys;
pub(crate) mod mps;
pub(crate) mod number;
pub(crate) mod smt1;
pub(crate) mod smt2;
mod source;

pub(crate) use error::{Diagnostic, ReadError};
pub use format::Format;
pub use source::Origin;
pub(crate) use source::{Place, Source};

use crate::term::{LinearForm, Term};

#[derive(Debug)]
pub(crate) struct LinearObjective {
    pub(crate) name: Vec<u8>,
    pub(crate) form: LinearForm,
    pub(crate) maximizes: bool,
    /// Where the first variable is marked as an integer, which the relaxation ignores.
    pub(crate) integer_at: Option<u32>,
}

/// What a format without commands asks: whether its assertions can hold together.
#[derive(Debug, Default)]
pub(crate) struct Problem {
    /// The names and terms that a model lists.
    pub(crate) variables: Vec<(Vec<u8>, Term)>,
    /// Each formula, with the offset in the text at which to report that it is not linear.
    pub(crate) assertions: Vec<(Term, u32)>,
    /// If the format has objectives: that of this file, or why it cannot be optimised.
    pub(crate) objective: Option<Result<LinearObjective, Diagnostic>>,
    /// Where the text was dropped, or read by a convention on which solvers differ.
    pub(crate) warnings: Vec<Diagnostic>,
}
