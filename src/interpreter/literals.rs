//! Numbers in terms, and what to say of a word that is neither a number nor declared.

use crate::input::number::{LARGEST_EXPONENT, NumberError, scientific};
use crate::number::Rational;

/// On failure, says what is wrong with the text.
#[inline]
pub(super) fn number(text: &[u8]) -> Result<Rational, String> {
    Rational::from_decimal(text).map_or_else(|| scientific(text, b"eE"), Ok).map_err(
        |error| match (error, text) {
            (NumberError::ExponentTooLarge, _) => {
                format!("has an exponent beyond the limit of {LARGEST_EXPONENT}")
            }
            (_, [b'#', b'x' | b'b', ..]) => {
                "is a bit-vector, and bit-vectors are not supported".into()
            }
            _ => "is not a number: write numbers as 12, 0.5 or (/ 1 3)".into(),
        },
    )
}

/// How SMT-LIB writes an operator that other languages spell so; empty if it is none.
pub(super) fn remedy(spelling: &[u8]) -> &'static str {
    match spelling {
        b"==" => ": write (= a b)",
        b"!=" | b"<>" | b"/=" | b"~=" => ": write (distinct a b)",
        b"=<" => ": write (<= a b)",
        b"->" | b"==>" => ": write (=> a b)",
        b"<->" | b"<=>" => ": write (= a b)",
        b"&" => ": write (and a b)",
        _ => "",
    }
}
