//! Why a term cannot be built.

use std::fmt;

/// The longest numerator or denominator that arithmetic on constants may produce. Repeated
/// squaring would otherwise exhaust memory from a few lines of input.
pub(super) const CONSTANT_BITS: usize = 1 << 20;

/// The most bits that clearing denominators may add to the coefficients of one comparison. With
/// distinct denominators, that is the square of its length.
pub(super) const COMPARISON_BITS: usize = 1 << 28;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TermError {
    DivisionByZero,
    ConstantTooLarge,
    ComparisonTooLarge,
    Exponent,
    Degree,
}

impl fmt::Display for TermError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::DivisionByZero => write!(out, "division by zero is not supported"),
            Self::Exponent => {
                write!(out, "an exponent must be a constant integer, -65535 to 65535")
            }
            Self::Degree => write!(out, "a root's degree must be a constant integer, 1 to 65535"),
            Self::ConstantTooLarge => {
                write!(out, "a computed constant exceeds the limit of {CONSTANT_BITS} bits")
            }
            Self::ComparisonTooLarge => write!(
                out,
                "without its denominators, this comparison exceeds the limit of {COMPARISON_BITS} bits"
            ),
        }
    }
}
