//! Numbers as programs write them: `-3`, `0.25`, `1e-6`, `2/3`.

use crate::number::{Integer, Rational};

/// The largest power of ten. Without a limit a few characters could exhaust the memory.
const LARGEST_EXPONENT: u32 = 100_000;

pub(crate) fn parse_numeral(text: &str) -> Option<Rational> {
    let Some((dividend, divisor)) = text.split_once('/') else { return decimal(text) };
    Some(decimal(dividend)? / decimal(divisor).filter(|divisor| !divisor.is_zero())?)
}

fn decimal(text: &str) -> Option<Rational> {
    let text = text.trim();
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (digits, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let exponent = exponent.parse::<i32>().ok()?;
    let power = Some(exponent.unsigned_abs()).filter(|&power| power <= LARGEST_EXPONENT)?;
    let scale = Rational::from(Integer::from(10).pow(power as usize));
    let mantissa = Rational::from_decimal(digits.as_bytes())?;
    let magnitude = if exponent < 0 { mantissa / scale } else { mantissa * scale };
    Some(if text.starts_with('-') { -magnitude } else { magnitude })
}
