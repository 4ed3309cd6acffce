//! The one type of error.

use std::fmt;

use crate::input::Place;
use crate::term::TermError;

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A script or a term is malformed, unreadable, or beyond what the solver supports.
    Input,
    /// An option is unknown, has a bad value, or cannot take effect with the others.
    Option,
    /// What was asked for does not exist at present: a model, a core, or a scope to pop.
    Unavailable,
    /// Replies could not be written.
    Output,
    /// The independent check refused an answer. This is a bug in the solver.
    Certification,
}

/// An error. It displays as one line, which starts `name:line:column: ` if it lies in a script.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    place: Option<Place>,
}

impl Error {
    pub(super) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), place: None }
    }

    pub(super) fn in_script(name: &str, place: Place, cause: &str) -> Self {
        let message = format!("{name}:{}:{}: {cause}", place.line, place.column);
        Self { kind: ErrorKind::Input, message, place: Some(place) }
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The line and column in the script, both counted from 1.
    pub fn place(&self) -> Option<(u64, u64)> {
        self.place.map(|place| (place.line, place.column))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl From<TermError> for Error {
    fn from(error: TermError) -> Self {
        Self::new(ErrorKind::Input, error.to_string())
    }
}

impl std::error::Error for Error {}
