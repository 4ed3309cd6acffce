//! From bytes to commands: decoding, places, and one folder for each format.
//!
//! SMT-LIB 2 is read one command at a time. A format without commands is read whole, from
//! [`Source::read_to_end`] into a [`Problem`].

mod decode;
mod error;
mod expectation;
pub(crate) mod hys;
pub(crate) mod mps;
pub(crate) mod smt1;
pub(crate) mod smt2;
mod source;

use std::path::Path;

pub(crate) use error::{Diagnostic, ReadError};
pub use source::Origin;
pub(crate) use source::{Place, Source};

use crate::term::Term;

/// The language of an input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// SMT-LIB 2.6.
    #[default]
    Smt2,
    /// SMT-LIB 1.2.
    Smt1,
    /// MPS, fixed or free. The answer says whether the linear relaxation is feasible.
    Mps,
    /// The language of HySAT and iSAT, with the sections `DECL` and `EXPR`.
    Hys,
}

/// Each format with its name and its extension.
const FORMATS: &[(Format, &str, &str)] = &[
    (Format::Smt2, "smt2", "smt2"),
    (Format::Smt1, "smt1", "smt"),
    (Format::Mps, "mps", "mps"),
    (Format::Hys, "hys", "hys"),
];

impl Format {
    /// The names that [`Format::from_name`] knows.
    pub fn names() -> impl Iterator<Item = &'static str> {
        FORMATS.iter().map(|row| row.1)
    }

    /// The format with a name such as `smt2`.
    pub fn from_name(name: &str) -> Option<Self> {
        FORMATS.iter().find(|row| row.1.eq_ignore_ascii_case(name)).map(|row| row.0)
    }

    /// The format that a file's extension stands for, in any letter case.
    pub fn from_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        FORMATS.iter().find(|row| extension.eq_ignore_ascii_case(row.2)).map(|row| row.0)
    }
}

/// What a format without commands asks: whether its assertions can hold together.
#[derive(Debug, Default)]
pub(crate) struct Problem {
    /// The names and terms that a model lists.
    pub(crate) variables: Vec<(Vec<u8>, Term)>,
    /// Each formula, with the offset in the text at which to report that it is not linear.
    pub(crate) assertions: Vec<(Term, u32)>,
}
