//! The languages of input, and how to tell them by name, by extension and by content.

use std::path::Path;

use super::{ReadError, Source};

/// More than any first word that tells a format.
const LONGEST_WORD: usize = 32;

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

    /// The format that the first words show, or else this one. Reads no further than those words,
    /// since a client may be waiting for a reply.
    pub(crate) fn or_detected(self, source: &mut Source<'_>) -> Result<Self, ReadError> {
        let mut at = 0;
        let first = next_word(source, &mut at)?;
        Ok(match &first.to_ascii_uppercase()[..] {
            b"(" if next_word(source, &mut at)? == b"benchmark" => Self::Smt1,
            b"(" => Self::Smt2,
            b"NAME" | b"ROWS" | b"OBJSENSE" | b"OBJSENS" | b"OBJNAME" => Self::Mps,
            b"DECL" => Self::Hys,
            _ => self,
        })
    }
}

/// The next word or other character from `at` on, past the comments of any format.
fn next_word(source: &mut Source<'_>, at: &mut usize) -> Result<Vec<u8>, ReadError> {
    let (mut word, mut in_comment) = (Vec::new(), false);
    while word.len() < LONGEST_WORD && (*at < source.text().len() || source.fill()?) {
        match source.text()[*at] {
            byte if in_comment => in_comment = byte != b'\n' && byte != b'\r',
            byte if byte.is_ascii_alphanumeric() => word.push(byte),
            _ if !word.is_empty() => break,
            b';' | b'*' | b'-' => in_comment = true,
            byte if !byte.is_ascii_graphic() => {}
            byte => {
                *at += 1;
                return Ok(vec![byte]);
            }
        }
        *at += 1;
    }
    Ok(word)
}
