//! Cuts a line of data into the six fields of MPS: by position, or by counting its words.

use std::ops::RangeInclusive;

use super::lines::{Piece, is_blank};
use crate::input::ReadError;

/// The columns of each field in the fixed layout, counted from 1. The last number may run on.
const COLUMNS: [RangeInclusive<usize>; 6] = [2..=3, 5..=12, 15..=22, 25..=36, 40..=47, 50..=71];

/// Where a punched card has its sequence number.
const SEQUENCE_COLUMNS: RangeInclusive<usize> = 73..=80;

const TAB_WIDTH: usize = 8;

pub(super) const KIND: usize = 0;
pub(super) const NAME: usize = 1;
/// Each of these fields holds a name, and the next its value.
pub(super) const PAIRS: [usize; 2] = [2, 4];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    Fixed,
    Free,
}

pub(super) struct Fields<'a> {
    fields: [Option<Piece<'a>>; 6],
    line: Piece<'a>,
}

impl<'a> Fields<'a> {
    /// A name is all that stands in its columns, spaces included.
    pub(super) fn fixed(line: Piece<'a>) -> Result<Self, ReadError> {
        let mut fields = [None::<Piece<'a>>; 6];
        let is_unicode = str::from_utf8(line.text).is_ok();
        let (mut column, mut numbered) = (0usize, false);
        for (offset, &byte) in line.text.iter().enumerate() {
            column = match byte {
                b'\t' => (column + 1).next_multiple_of(TAB_WIDTH),
                0x80..0xC0 if is_unicode => column,
                _ => column + 1,
            };
            if is_blank(byte) && !numbered {
                continue;
            }
            if !is_blank(byte) && SEQUENCE_COLUMNS.contains(&column) {
                numbered = true;
                continue;
            }
            let Some(index) = COLUMNS.iter().position(|columns| columns.contains(&column)) else {
                let cause = format!("column {column} lies outside the fields of fixed MPS");
                return Err(ReadError::refuse(line.at + offset as u32, cause));
            };
            let start = fields[index].map_or(offset, |field| (field.at - line.at) as usize);
            if byte == b'$' && start == offset && PAIRS.contains(&index) {
                break;
            }
            fields[index] = Some(line.part(start, offset + 1));
        }
        Ok(Self { fields, line })
    }

    /// Deals the words out to the fields with these indices.
    pub(super) fn free(
        line: Piece<'a>,
        words: &[Piece<'a>],
        indices: &[usize],
    ) -> Result<Self, ReadError> {
        if let Some(&extra) = words.get(indices.len()) {
            return Err(unexpected(extra));
        }
        let mut fields = [None; 6];
        indices.iter().zip(words).for_each(|(&index, &word)| fields[index] = Some(word));
        Ok(Self { fields, line })
    }

    pub(super) fn get(&self, index: usize) -> Option<Piece<'a>> {
        self.fields[index]
    }

    /// A field that must be there.
    pub(super) fn require(&self, index: usize, what: &str) -> Result<Piece<'a>, ReadError> {
        self.fields[index].ok_or_else(|| {
            let before = self.fields[..index].iter().flatten().last();
            match before {
                Some(word) => {
                    ReadError::refuse(word.end(), format!("expected {what} after {word}"))
                }
                None => self.line.refuse(format!("expected {what}")),
            }
        })
    }

    /// Requires the fields with these indices to be empty.
    pub(super) fn forbid(&self, indices: RangeInclusive<usize>) -> Result<(), ReadError> {
        self.fields[indices].iter().flatten().next().map_or(Ok(()), |&extra| Err(unexpected(extra)))
    }
}

fn unexpected(word: Piece<'_>) -> ReadError {
    word.refuse(format!("{word} is one field too many for this section"))
}
