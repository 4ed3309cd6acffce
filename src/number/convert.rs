//! Rationals to and from text and `num-rational`.

use std::fmt;

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};
use num_bigint::{BigInt, Sign};
use num_rational::BigRational;

use super::Rational;

/// This many decimal digits always fit an `i64`.
const WORD_DIGITS: usize = 18;

impl Rational {
    /// The exact value of a float, if it is finite.
    pub(crate) fn from_f64(value: f64) -> Option<Self> {
        dashu_ratio::RBig::try_from(value).ok().map(Self::from_big)
    }

    /// Reads digits with at most one decimal point among them, such as `12`, `0.50`, `4.` or `.5`.
    pub(crate) fn from_decimal(text: &[u8]) -> Option<Self> {
        let (whole, fraction) = match text.iter().position(|&byte| byte == b'.') {
            Some(point) => (&text[..point], &text[point + 1..]),
            None => (text, &[][..]),
        };
        if whole.len() + fraction.len() == 0
            || !whole.iter().chain(fraction).all(u8::is_ascii_digit)
        {
            return None;
        }
        let places = fraction.iter().rposition(|&digit| digit != b'0').map_or(0, |last| last + 1);
        let digits = whole.iter().chain(&fraction[..places]);
        if whole.len() + places <= WORD_DIGITS {
            let numerator = digits.fold(0, |value, digit| value * 10 + i64::from(digit - b'0'));
            return Some(match places {
                0 => numerator.into(),
                _ => Self::new(numerator, 10i64.pow(places as u32)),
            });
        }
        let numerator = digits.map(|&digit| char::from(digit)).collect::<String>().parse().ok()?;
        Some(Self::from_parts(numerator, IBig::from(10).pow(places)))
    }
}

fn to_num(value: &IBig) -> BigInt {
    let sign = if *value < IBig::ZERO { Sign::Minus } else { Sign::Plus };
    BigInt::from_bytes_le(sign, &value.unsigned_abs().to_le_bytes())
}

fn from_num(value: &BigInt) -> IBig {
    let (sign, bytes) = value.to_bytes_le();
    let magnitude = IBig::from(UBig::from_le_bytes(&bytes));
    if sign == Sign::Minus { -magnitude } else { magnitude }
}

impl From<&Rational> for BigRational {
    fn from(value: &Rational) -> Self {
        match value.as_small() {
            Some((numerator, denominator)) => Self::new_raw(numerator.into(), denominator.into()),
            None => Self::new_raw(to_num(&value.numerator()), to_num(&value.denominator())),
        }
    }
}

impl From<&BigRational> for Rational {
    fn from(value: &BigRational) -> Self {
        Self::from_parts(from_num(value.numer()), from_num(value.denom()))
    }
}

/// Prints `3` or `-1/3`.
impl fmt::Display for Rational {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.numerator())?;
        if self.is_integer() { Ok(()) } else { write!(out, "/{}", self.denominator()) }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
