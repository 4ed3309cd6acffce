//! Solves chains and trees of constraints without a pivot.
//!
//! On a chain such as `x₁ > 1.05 x₀`, `x₂ > 1.05 x₁`, …, each pivot rewrites all the rows before it,
//! with ever longer numbers. The presolve rules of linear programming (Andersen and Andersen,
//! "Presolving in Linear Programming") take such a system apart in one pass, and change no
//! coefficient: see `reduce.rs`. Going back through the removed variables then gives each a value.
//!
//! A point that comes from here is checked like any other before the answer is `sat`.

mod derivation;
mod range;
mod reduce;

use super::bounds::Bounds;
use crate::index::IdVec;
use crate::limits::{Limits, UnknownReason};
use crate::number::DeltaRational;
use crate::sat::Conflict;
use crate::theory::{Atoms, Column};
use reduce::{ReduceError, Reducer};

pub(super) enum Presolved {
    /// A value for each variable, within all bounds.
    Point(IdVec<Column, DeltaRational>),
    /// The bounds conflict, as has been written down.
    Conflict,
    /// Some constraints are left, and the current point violates them.
    Stuck,
}

/// Tries to satisfy all bounds, with a point that keeps as many of the `current` values as it can.
pub(super) fn presolve(
    atoms: &Atoms,
    bounds: &Bounds,
    current: &IdVec<Column, DeltaRational>,
    conflict: &mut Conflict,
    limits: &Limits,
) -> Result<Presolved, UnknownReason> {
    // Rounding derived bounds inwards keeps their numbers short, and loses only solutions. So it
    // is tried first, and a conflict after it counts for nothing.
    let mut may_round = true;
    loop {
        let mut reducer = Reducer::new(atoms, bounds, may_round);
        match reducer.reduce(limits) {
            Ok(()) => {
                let point = reducer.assign(current, limits)?;
                return Ok(point.map_or(Presolved::Stuck, Presolved::Point));
            }
            Err(ReduceError::Limit(reason)) => return Err(reason),
            Err(ReduceError::Crossed(_)) if reducer.has_rounded => may_round = false,
            Err(ReduceError::Crossed(ends)) => {
                reducer.derivation.explain(ends, conflict, limits)?;
                return Ok(Presolved::Conflict);
            }
        }
    }
}
