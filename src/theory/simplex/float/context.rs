//! What a floating-point check borrows from the exact simplex, and how it can fail.

use crate::limits::{Limits, UnknownReason};
use crate::number::linear::{ExactSolver, FactorizeError};
use crate::sat::Conflict;
use crate::statistics::counters;
use crate::theory::Atoms;
use crate::theory::simplex::bounds::Bounds;
use crate::theory::simplex::shadow::Shadow;

counters! {
    FloatCounters {
        float_pivots,
        factorizations,
        /// Conflicts whose coefficients needed an exact linear solve.
        exact_solves,
        /// Checks that went back to the exact tableau.
        float_failures,
        /// Passes over all rows, to choose those that the next pivots look at.
        row_selections,
        /// Pivots towards an optimum, exact ones among them.
        primal_pivots,
        /// Optima that the exact check sent back to floating point.
        refinements,
    }
}

/// Why a check did not end with a feasible point.
pub(in crate::theory::simplex) enum FloatError {
    /// The bounds conflict. That has been proved exactly, and written to the context.
    Conflict,
    /// Rounding errors led to a result that exact arithmetic does not confirm.
    Unconfirmed,
    Limit(UnknownReason),
}

impl From<UnknownReason> for FloatError {
    fn from(reason: UnknownReason) -> Self {
        Self::Limit(reason)
    }
}

impl From<FactorizeError> for FloatError {
    fn from(failure: FactorizeError) -> Self {
        match failure {
            FactorizeError::Singular => Self::Unconfirmed,
            FactorizeError::Limit(reason) => Self::Limit(reason),
        }
    }
}

pub(in crate::theory::simplex) struct Context<'a> {
    pub(in crate::theory::simplex) atoms: &'a Atoms,
    pub(in crate::theory::simplex) bounds: &'a Bounds,
    /// Only for its lists of bounded slacks.
    pub(in crate::theory::simplex) shadow: &'a Shadow,
    pub(in crate::theory::simplex) solver: &'a mut ExactSolver,
    pub(in crate::theory::simplex) limits: &'a Limits,
    pub(in crate::theory::simplex) conflict: &'a mut Conflict,
    pub(in crate::theory::simplex) counters: &'a mut FloatCounters,
    pub(in crate::theory::simplex) random: &'a mut fastrand::Rng,
}
