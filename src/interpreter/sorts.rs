//! The sorts of one command. A sort that is not supported is an error only once a term needs it.

use super::symbols::{OtherSort, SortValue, Symbols};
use crate::input::ReadError;
use crate::input::smt2::{NOT_INDEXED, Name, Word, show};
use crate::term::Sort;

#[derive(Default)]
pub(super) struct SortStack {
    pub(super) values: Vec<SortValue>,
    /// Those of `define-sort`.
    pub(super) parameters: Vec<Name>,
    /// Whether the command has named a sort that is not supported.
    pub(super) met_unsupported: bool,
    /// Whether that sort was from `declare-sort`.
    pub(super) met_uninterpreted: bool,
}

impl SortStack {
    pub(super) fn clear(&mut self) {
        self.values.clear();
        self.parameters.clear();
        (self.met_unsupported, self.met_uninterpreted) = (false, false);
    }

    pub(super) fn push(&mut self, value: SortValue) {
        if let SortValue::Unsupported(sort, _) = value {
            self.met_unsupported = true;
            self.met_uninterpreted |= matches!(sort, OtherSort::Uninterpreted);
        }
        self.values.push(value);
    }

    /// Replaces so many sorts by the named sort's value on them.
    pub(super) fn apply(
        &mut self,
        symbols: &Symbols,
        word: Word,
        count: usize,
    ) -> Result<(), ReadError> {
        let first = self.values.len() - count;
        let parameter = self.parameters.iter().rposition(|&name| name == word.name);
        let value = match (parameter, symbols.sorts.get(&word.name)) {
            (Some(position), _) => {
                symbols.expect_count(word, (0, 0), count)?;
                SortValue::Parameter(position as u32)
            }
            (None, None) => SortValue::Unsupported(OtherSort::Unknown(word.name), word.at),
            (None, Some(definition)) => {
                let expected = definition.parameters as usize;
                let fits = || symbols.expect_count(word, (expected, expected), count);
                match definition.value {
                    SortValue::Unsupported(sort, _) => SortValue::Unsupported(sort, word.at),
                    SortValue::Parameter(at) => {
                        fits().map(|()| self.values[first + at as usize])?
                    }
                    known => fits().map(|()| known)?,
                }
            }
        };
        self.values.truncate(first);
        self.push(value);
        Ok(())
    }

    /// Takes the top sort, for a term.
    pub(super) fn take(&mut self, symbols: &Symbols) -> Result<Sort, ReadError> {
        let (sort, at) = match self.values.pop() {
            Some(SortValue::Known(sort)) => return Ok(sort),
            Some(SortValue::Unsupported(sort, at)) => (sort, at),
            _ => unreachable!("the grammar puts a sort here, and only define-sort has parameters"),
        };
        let cause = match sort {
            OtherSort::Indexed => return Err(ReadError::refuse(at, NOT_INDEXED)),
            OtherSort::Uninterpreted => "uninterpreted sorts are not supported".into(),
            OtherSort::Unknown(name) => match symbols.names.spelling(name) {
                b"Int" => "integers are not supported".into(),
                spelling => format!("{} is not a supported sort", show(spelling)),
            },
        };
        Err(ReadError::refuse(at, format!("{cause}: the sorts are Real and Bool")))
    }
}
