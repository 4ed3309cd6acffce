//! The error of reading, in any format.

use crate::limits::UnknownReason;

/// Why reading did not finish.
#[derive(Debug)]
pub(crate) enum ReadError {
    /// The text is at fault.
    Refused(Box<Diagnostic>),
    /// There is no more to be had: the input broke off, or cannot be read.
    Unreadable(Box<Diagnostic>),
    Limit(UnknownReason),
    /// An interruption came while waiting for input.
    Interrupted,
}

/// What is wrong with an input, and where.
#[derive(Debug)]
pub(crate) struct Diagnostic {
    /// An offset into the source's text.
    pub(crate) at: u32,
    pub(crate) cause: String,
}

impl ReadError {
    #[cold]
    pub(crate) fn refuse(at: u32, cause: impl Into<String>) -> Self {
        Self::Refused(Box::new(Diagnostic { at, cause: cause.into() }))
    }

    #[cold]
    pub(super) fn unreadable(at: u32, cause: impl Into<String>) -> Self {
        Self::Unreadable(Box::new(Diagnostic { at, cause: cause.into() }))
    }
}

impl From<UnknownReason> for ReadError {
    fn from(reason: UnknownReason) -> Self {
        Self::Limit(reason)
    }
}
