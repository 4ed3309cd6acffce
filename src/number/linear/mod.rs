//! Sparse systems of linear equations: LU factors, and exact solutions.

mod exact;
mod field;
mod lifting;
mod lu;
mod markowitz;
#[cfg(test)]
mod tests;
mod vectors;

pub(crate) use exact::{Equation, ExactSolver};
pub(crate) use field::Field;
pub(crate) use lu::{FactorizeError, Lu, subtract_multiple};
pub(crate) use vectors::Vectors;
