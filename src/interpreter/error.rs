//! The errors of one command, and of a whole script.

use std::io;

use crate::input::{Place, ReadError};

/// Why a run failed. All but `Output` have been reported among the replies too.
pub(crate) enum ScriptError {
    Input { place: Place, cause: String },
    Certification(String),
    Output(io::Error),
}

/// Why a command did not complete.
pub(super) enum CommandError {
    Read(ReadError),
    /// The command is in order, but what it asks for does not exist at present.
    Unavailable(String),
    /// The run cannot go on.
    Fatal(ScriptError),
}

impl From<ReadError> for CommandError {
    fn from(error: ReadError) -> Self {
        Self::Read(error)
    }
}

impl From<ScriptError> for CommandError {
    fn from(failure: ScriptError) -> Self {
        Self::Fatal(failure)
    }
}

/// The solver says in words why it has no model or core.
impl From<String> for CommandError {
    fn from(cause: String) -> Self {
        Self::Unavailable(cause)
    }
}
