//! Exact numbers: rationals that stay in machine words while they can, and delta-rationals.

mod continued;
mod convert;
mod delta;
mod dot;
mod gcd;
mod interval;
mod key;
pub(crate) mod linear;
mod rational;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use continued::simplest_above;
pub(crate) use dashu_int::IBig as Integer;
pub(crate) use delta::DeltaRational;
pub(crate) use gcd::{ExactDivisor, divide_exactly, gcd, gcd_big, gcd_wide};
pub(crate) use interval::Interval;
pub(crate) use key::Key;
pub(crate) use rational::Rational;
