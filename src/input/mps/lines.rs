//! Lines and words, each with its offset in the text.

use std::fmt;

use crate::input::ReadError;
use crate::input::smt2::show;

/// A piece of the text.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece<'a> {
    pub(super) text: &'a [u8],
    pub(super) at: u32,
}

/// DOS ends a file with Ctrl-Z.
pub(super) fn is_blank(byte: u8) -> bool {
    byte.is_ascii_whitespace() || matches!(byte, 0x0B | 0x1A)
}

/// The lines that are neither blank nor comments, without their trailing blanks.
pub(super) fn lines(text: &[u8]) -> impl Iterator<Item = Piece<'_>> {
    let lines = Piece { text, at: 0 }.split(|byte| matches!(byte, b'\n' | b'\r'));
    lines.filter_map(|line| {
        let last = line.text.iter().rposition(|&byte| !is_blank(byte))?;
        // An indented star may begin a name, unless it stands alone.
        let is_comment = line.text[0] == b'*' || line.words().next()?.is("*");
        (!is_comment).then(|| line.part(0, last + 1))
    })
}

impl<'a> Piece<'a> {
    pub(super) fn part(self, start: usize, end: usize) -> Self {
        Self { text: &self.text[start..end], at: self.at + start as u32 }
    }

    pub(super) fn end(self) -> u32 {
        self.at + self.text.len() as u32
    }

    pub(super) fn words(self) -> impl Iterator<Item = Self> {
        self.split(is_blank)
    }

    /// Whether this is the keyword, in any letter case.
    pub(super) fn is(self, keyword: &str) -> bool {
        self.text.eq_ignore_ascii_case(keyword.as_bytes())
    }

    /// The meaning of this keyword in a table.
    pub(super) fn among<T: Copy>(self, table: &[(&str, T)]) -> Option<T> {
        table.iter().find(|row| self.is(row.0)).map(|row| row.1)
    }

    #[cold]
    pub(super) fn refuse(self, cause: impl Into<String>) -> ReadError {
        ReadError::refuse(self.at, cause)
    }

    fn split(self, separates: impl Fn(u8) -> bool) -> impl Iterator<Item = Self> {
        let pieces = self.text.split(move |&byte| separates(byte)).scan(self.at, |next, text| {
            let at = *next;
            *next += text.len() as u32 + 1;
            Some(Self { text, at })
        });
        pieces.filter(|piece| !piece.text.is_empty())
    }
}

impl fmt::Display for Piece<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&show(self.text))
    }
}
