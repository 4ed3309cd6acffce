//! The result of optimising one column over a conjunction of bounds.

use super::Column;
use crate::number::{DeltaRational, Rational};

/// How far a column can go.
pub(crate) enum Extremum {
    /// To this value, which the point now has. If it has a δ part, no real point attains it.
    At(DeltaRational),
    /// Without end: the point can move for ever, at these rates of the variables.
    Unbounded(Vec<(Column, Rational)>),
}
