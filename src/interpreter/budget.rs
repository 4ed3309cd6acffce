//! Bounds the work of building one command's terms, which sharing can make exponential in the
//! length of its text, and polls the run's limits meanwhile.

use crate::input::{ReadError, Source};
use crate::term::{TermError, Terms};

/// The most [`Terms::work`] for any command, beyond what its text accounts for: a few million
/// nodes, made in about a second.
pub(super) const COMMAND_WORK: u64 = 1 << 25;

/// The same for the body of a function with parameters. It is lower because each definition can
/// double the one before, and because one application cannot be stopped halfway.
pub(super) const MACRO_WORK: u64 = 1 << 21;

/// More work than a byte of text can cause without sharing.
const WORK_PER_BYTE: u64 = 8;

/// The work between two polls of the limits. It is low because the time to reduce a fraction
/// grows as the square of its words.
pub(super) const POLL_WORK: u64 = 1 << 12;

/// Why a term was not built. Its place is added by whoever knows it.
pub(super) enum BuildError {
    Term(TermError),
    TooLarge,
    Read(ReadError),
}

impl From<TermError> for BuildError {
    fn from(error: TermError) -> Self {
        Self::Term(error)
    }
}

impl BuildError {
    #[cold]
    pub(super) fn at(self, at: u32) -> ReadError {
        match self {
            Self::Term(error) => ReadError::refuse(at, error.to_string()),
            Self::TooLarge => {
                ReadError::refuse(at, "this expands beyond the size limit of one command")
            }
            Self::Read(error) => error,
        }
    }
}

pub(super) struct Budget<'a, 'input> {
    source: &'a Source<'input>,
    poll_at: u64,
    most: u64,
}

impl<'a, 'input> Budget<'a, 'input> {
    pub(super) fn new(source: &'a Source<'input>, terms: &Terms, work: u64, bytes: u32) -> Self {
        let most = terms.work() + work + WORK_PER_BYTE * u64::from(bytes);
        Self { source, poll_at: terms.work() + POLL_WORK, most }
    }

    /// Accounts for work that made no node.
    pub(super) fn spend(&mut self, work: u64) {
        self.poll_at = self.poll_at.saturating_sub(work);
        self.most = self.most.saturating_sub(work);
    }

    #[inline]
    pub(super) fn pace(&mut self, terms: &Terms) -> Result<(), BuildError> {
        self.spend(1);
        if terms.work() < self.poll_at { Ok(()) } else { self.poll(terms) }
    }

    #[cold]
    fn poll(&mut self, terms: &Terms) -> Result<(), BuildError> {
        self.poll_at = terms.work() + POLL_WORK;
        if terms.work() > self.most {
            return Err(BuildError::TooLarge);
        }
        self.source.poll().map_err(BuildError::Read)
    }
}
