//! Numbers as Fortran and C print them, read exactly.

use super::lines::Piece;
use crate::input::ReadError;
use crate::number::{Integer, Rational};

/// Beyond every floating-point format in use, yet a few bytes cannot ask for a gigabyte of digits.
const LARGEST_EXPONENT: usize = 9999;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Extended {
    MinusInfinity,
    Finite(Rational),
    PlusInfinity,
}

pub(super) fn extended(word: Piece<'_>) -> Result<Extended, ReadError> {
    let (negative, digits) = split_sign(word.text);
    if digits.eq_ignore_ascii_case(b"inf") || digits.eq_ignore_ascii_case(b"infinity") {
        return Ok(if negative { Extended::MinusInfinity } else { Extended::PlusInfinity });
    }
    finite(word).map(Extended::Finite)
}

pub(super) fn finite(word: Piece<'_>) -> Result<Rational, ReadError> {
    let malformed = || {
        let hint =
            if word.text.contains(&b',') { ": write a decimal point, and no commas" } else { "" };
        word.refuse(format!("expected a finite number, found {word}{hint}"))
    };
    let (negative, text) = split_sign(word.text);
    let mut parts = text.splitn(2, |byte| matches!(byte, b'e' | b'E' | b'd' | b'D'));
    let mut value = parts.next().and_then(Rational::from_decimal).ok_or_else(malformed)?;
    if let Some((shrinks, digits)) = parts.next().map(split_sign) {
        if digits.is_empty() || !digits.iter().all(u8::is_ascii_digit) {
            return Err(malformed());
        }
        let append = |exponent: usize, digit: &u8| {
            Some(10 * exponent + usize::from(digit - b'0')).filter(|&e| e <= LARGEST_EXPONENT)
        };
        let exponent = digits.iter().try_fold(0, append).ok_or_else(|| {
            word.refuse(format!("the exponent of {word} is beyond the limit of {LARGEST_EXPONENT}"))
        })?;
        let power = power_of_ten(exponent);
        value *= &if shrinks { power.recip() } else { power };
    }
    Ok(if negative { -value } else { value })
}

pub(super) fn power_of_ten(exponent: usize) -> Rational {
    Integer::from(10).pow(exponent).into()
}

/// Whether there is a minus sign, and what follows the sign.
fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [sign @ (b'+' | b'-'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    }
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
