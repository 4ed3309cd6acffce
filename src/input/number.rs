//! Numbers as programs print them, with a sign and an exponent, read exactly.

use crate::number::{Integer, Rational};

/// Beyond every floating-point format in use, yet a few bytes cannot ask for a gigabyte of digits.
pub(crate) const LARGEST_EXPONENT: usize = 9999;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NumberError {
    Malformed,
    ExponentTooLarge,
}

/// Reads `12`, `-.5` or `1.5e-07`. Any of the `letters` may start the exponent.
pub(crate) fn scientific(text: &[u8], letters: &[u8]) -> Result<Rational, NumberError> {
    let (negative, text) = split_sign(text);
    let mut parts = text.splitn(2, |byte| letters.contains(byte));
    let mut value = parts.next().and_then(Rational::from_decimal).ok_or(NumberError::Malformed)?;
    if let Some((shrinks, digits)) = parts.next().map(split_sign) {
        if digits.is_empty() || !digits.iter().all(u8::is_ascii_digit) {
            return Err(NumberError::Malformed);
        }
        let append = |exponent: usize, digit: &u8| {
            Some(10 * exponent + usize::from(digit - b'0')).filter(|&e| e <= LARGEST_EXPONENT)
        };
        let exponent = digits.iter().try_fold(0, append).ok_or(NumberError::ExponentTooLarge)?;
        let power = power_of_ten(exponent);
        value *= &if shrinks { power.recip() } else { power };
    }
    Ok(if negative { -value } else { value })
}

pub(crate) fn power_of_ten(exponent: usize) -> Rational {
    Integer::from(10).pow(exponent).into()
}

/// Whether there is a minus sign, and what follows the sign.
pub(super) fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [sign @ (b'+' | b'-'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    }
}
