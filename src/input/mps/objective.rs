//! What a file says of its objective. None of it matters to feasibility.

use super::lines::Piece;
use crate::input::ReadError;

/// Each spelling of a direction, and whether it maximises.
const SENSES: &[(&str, bool)] = &[
    ("MIN", false),
    ("MINIMIZE", false),
    ("MINIMISE", false),
    ("MAX", true),
    ("MAXIMIZE", true),
    ("MAXIMISE", true),
];

#[derive(Clone, Copy, Default)]
pub(super) struct Objective<'a> {
    /// The row that `OBJNAME` names.
    pub(super) chosen: Option<Piece<'a>>,
    pub(super) maximizes: bool,
    /// Where its quadratic terms begin, if it has any.
    pub(super) quadratic_at: Option<u32>,
    /// Where the first column is marked as an integer.
    pub(super) integer_at: Option<u32>,
}

impl Objective<'_> {
    /// A stray word here is refused in any case, since it may be a misspelt header.
    pub(super) fn set_sense(&mut self, word: Piece<'_>) -> Result<(), ReadError> {
        let sense = word.among(SENSES);
        self.maximizes =
            sense.ok_or_else(|| word.refuse(format!("expected MIN or MAX, found {word}")))?;
        Ok(())
    }
}
