//! Numbers as Fortran and C print them, read exactly.

use super::lines::Piece;
use crate::input::ReadError;
use crate::input::number::{LARGEST_EXPONENT, NumberError, power_of_ten, scientific, split_sign};
use crate::number::Rational;

const HUGE_EXPONENT: usize = 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Extended {
    MinusInfinity,
    Finite(Rational),
    PlusInfinity,
}

impl Extended {
    /// Whether it is finite, but so large that HiGHS and CPLEX take it for infinity.
    pub(super) fn is_huge(&self) -> bool {
        matches!(self, Self::Finite(value)
            if value.as_small().is_none() && value.abs() >= power_of_ten(HUGE_EXPONENT))
    }
}

pub(super) fn extended(word: Piece<'_>) -> Result<Extended, ReadError> {
    let (negative, digits) = split_sign(word.text);
    if digits.eq_ignore_ascii_case(b"inf") || digits.eq_ignore_ascii_case(b"infinity") {
        return Ok(if negative { Extended::MinusInfinity } else { Extended::PlusInfinity });
    }
    finite(word).map(Extended::Finite)
}

pub(super) fn finite(word: Piece<'_>) -> Result<Rational, ReadError> {
    scientific(word.text, b"eEdD").map_err(|error| {
        word.refuse(match error {
            NumberError::ExponentTooLarge => {
                format!("the exponent of {word} is beyond the limit of {LARGEST_EXPONENT}")
            }
            NumberError::Malformed if word.text.contains(&b',') => format!(
                "expected a finite number, found {word}: write a decimal point, and no commas"
            ),
            NumberError::Malformed => format!("expected a finite number, found {word}"),
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Option<Rational> {
        finite(Piece { text: text.as_bytes(), at: 0 }).ok()
    }

    #[test]
    fn every_spelling_of_a_number_is_exact() {
        for text in ["-0.1", "-.10", "-1e-1", "-1.E-01", "-100D-3", "-0.001d+00000000002"] {
            assert_eq!(read(text), Some(Rational::new(-1, 10)), "{text}");
        }
        assert_eq!(read("+1e9999"), Some(power_of_ten(9999)));
    }

    #[test]
    fn near_misses_are_not_numbers() {
        for text in ["", "-", ".", "e1", "1e", "1e+", "1e1.0", "--1", "1,5", "nan", "1e10000"] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
