//! Back substitution: the value of an eliminated variable, given those eliminated after it.

use std::sync::Arc;

use crate::limits::Limits;
use crate::number::{Interval, Rational};
use crate::theory::conjunction::{Constraint, Point, SolveError};
use crate::theory::{Column, Side};

/// An eliminated variable, and the constraints that had it then.
pub(super) struct Stage {
    pub(super) variable: Column,
    pub(super) constraints: Vec<Arc<Constraint>>,
}

impl Stage {
    /// Moves the variable between its bounds, unless it is there. Later stages have their values.
    pub(super) fn assign(&self, point: &mut Point, limits: &Limits) -> Result<(), SolveError> {
        let (mut lower, mut upper) = (None, None);
        for constraint in &self.constraints {
            limits.check()?;
            let bound = point.bound(constraint, self.variable);
            if constraint.side_of(self.variable) == Some(Side::Lower) {
                lower = lower.max(Some(bound));
            } else if upper.as_ref().is_none_or(|upper| bound < *upper) {
                upper = Some(bound);
            }
        }
        let (value, one) = (&point.values()[self.variable], Rational::ONE.into());
        let interval = match (lower, upper) {
            (Some(lower), upper) if *value < lower => {
                Interval { upper: upper.unwrap_or_else(|| &lower + &one), lower }
            }
            (lower, Some(upper)) if *value > upper => {
                Interval { lower: lower.unwrap_or_else(|| &upper - &one), upper }
            }
            _ => return Ok(()),
        };
        point.set(self.variable, interval.simplest());
        Ok(())
    }
}
