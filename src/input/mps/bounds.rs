//! The types of bound, and what each does to a column.

use super::lines::Piece;
use super::number::{self, Extended};
use super::program::Column;
use super::warnings::{Warning, Warnings};
use crate::input::ReadError;
use crate::input::number::power_of_ten;
use crate::input::smt2::show;
use crate::number::Rational;

/// Writers without a word for infinity use ten to this power, or more.
const INFINITE_EXPONENT: usize = 30;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BoundKind {
    Lower,
    Upper,
    Fixed,
    Free,
    NoLower,
    NoUpper,
    Binary,
    Semicontinuous,
}

/// In the relaxation, the types for integers are those for reals.
const KINDS: &[(&str, BoundKind)] = &[
    ("LO", BoundKind::Lower),
    ("UP", BoundKind::Upper),
    ("FX", BoundKind::Fixed),
    ("FR", BoundKind::Free),
    ("MI", BoundKind::NoLower),
    ("PL", BoundKind::NoUpper),
    ("BV", BoundKind::Binary),
    ("LI", BoundKind::Lower),
    ("UI", BoundKind::Upper),
    ("SC", BoundKind::Semicontinuous),
    ("SI", BoundKind::Semicontinuous),
];

impl BoundKind {
    pub(super) fn read(word: Piece<'_>) -> Result<Self, ReadError> {
        word.among(KINDS).ok_or_else(|| {
            let names: Vec<_> = KINDS.iter().map(|row| row.0).collect();
            word.refuse(format!("{word} is not a type of bound: those are {}", names.join(", ")))
        })
    }

    pub(super) fn needs_value(self) -> bool {
        matches!(self, Self::Lower | Self::Upper | Self::Fixed)
    }

    /// Applies a line that counts, which starts with `word`, and warns where solvers differ on it.
    pub(super) fn state(
        self,
        column: &mut Column<'_>,
        word: Piece<'_>,
        value: Option<Piece<'_>>,
        warnings: &mut Warnings,
    ) -> Result<(), ReadError> {
        let (lower, upper) = (column.lower.clone(), column.upper.clone());
        self.apply(column, value)?;
        let name = || show(column.name);
        if (lower.is_some() && lower != column.lower)
            || (column.upper_at.is_some() && upper != column.upper)
        {
            warnings.add(Warning::ReplacedBound, word.at, || {
                format!("this replaces an earlier bound of {}, which HiGHS would keep", name())
            });
        }
        if let Some(value) = value.filter(|_| self.needs_value())
            && number::extended(value)?.is_huge()
        {
            warnings.add(Warning::HugeBound, value.at, || {
                format!(
                    "solvers differ on a bound of {value}: from 1e{INFINITE_EXPONENT} on it is no \
                     bound here, and from 1e20 on in HiGHS"
                )
            });
        }
        if self == Self::Semicontinuous {
            warnings.add(Warning::Semicontinuous, word.at, || {
                format!("{} is relaxed to the smallest interval with 0 and its bounds", name())
            });
        }
        if !matches!(self, Self::Lower | Self::NoLower) {
            column.upper_at = Some(word.at);
        }
        Ok(())
    }

    /// A value that the type has no use for must still be a number.
    pub(super) fn apply(
        self,
        column: &mut Column<'_>,
        value: Option<Piece<'_>>,
    ) -> Result<(), ReadError> {
        match (self, value) {
            (Self::Lower, Some(word)) => column.lower = Some(limit(word, true)?),
            (Self::Upper, Some(word)) => column.upper = limit(word, false)?,
            (Self::Fixed, Some(word)) => {
                column.upper = Some(number::finite(word)?);
                column.lower = Some(column.upper.clone());
            }
            (Self::Semicontinuous, _) => {
                let upper = value.map(|word| limit(word, false)).transpose()?.flatten();
                column.upper = upper.filter(|upper| !upper.is_zero());
                column.semicontinuous = true;
            }
            (_, Some(word)) => number::extended(word).and_then(|_| self.apply(column, None))?,
            (Self::Free, None) => (column.lower, column.upper) = (Some(None), None),
            (Self::NoLower, None) => column.lower = Some(None),
            (Self::NoUpper, None) => column.upper = None,
            (Self::Binary, None) => {
                (column.lower, column.upper) = (Some(Some(Rational::ZERO)), Some(Rational::ONE));
            }
            (_, None) => unreachable!("the caller requires a value where one is needed"),
        }
        Ok(())
    }
}

/// A lower or an upper bound; `None` if it is infinite.
fn limit(word: Piece<'_>, is_lower: bool) -> Result<Option<Rational>, ReadError> {
    match (number::extended(word)?, is_lower) {
        (Extended::Finite(value), _) => {
            let is_huge =
                value.as_small().is_none() && value.abs() >= power_of_ten(INFINITE_EXPONENT);
            Ok((!is_huge || value.is_negative() != is_lower).then_some(value))
        }
        (Extended::MinusInfinity, true) | (Extended::PlusInfinity, false) => Ok(None),
        _ => Err(word.refuse(format!("no value can meet a bound of {word} on this side"))),
    }
}
