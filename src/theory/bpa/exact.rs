//! The search's arithmetic in delta-rationals.

use std::sync::Arc;

use super::float::rational_near;
use super::numbers::{Ends, Numbers, TrailOf};
use super::trail::BoundValue;
use crate::limits::{Limits, UnknownReason};
use crate::number::DeltaRational;
use crate::theory::conjunction::{Approximation, Constraint, Estimate, Reduction, approximate};
use crate::theory::{Column, Side};

/// A propagated bound with more bits is rounded outwards: fewer keep sums within machine words,
/// and lose more of the bound.
const LONGEST_BOUND: usize = 24;
/// The bits that it is rounded to.
const SHORTENED_BOUND: i32 = 20;
/// A collapsing inequality with longer coefficients is not added: lengths add up with each
/// resolution, so learning from learnt rows makes them grow exponentially.
const LONGEST_ADDED: usize = 256;

pub(super) struct Exact;

impl BoundValue for DeltaRational {
    #[inline]
    fn to_float(&self) -> f64 {
        approximate(&self.real)
    }
}

impl Numbers for Exact {
    type Row = Constraint;
    type Value = DeltaRational;

    const ROWS_BETWEEN_POLLS: usize = 1;

    fn most_conflicts(_variables: usize) -> u64 {
        u64::MAX
    }

    fn row(constraint: &Arc<Constraint>) -> Arc<Constraint> {
        constraint.clone()
    }

    #[inline]
    fn approximation(row: &Constraint) -> &Approximation {
        row.approximation()
    }

    fn resolve(
        row: &Constraint,
        other: &Constraint,
        variable: Column,
        limits: &Limits,
    ) -> Result<Constraint, UnknownReason> {
        row.resolve(other, variable, Reduction::Gcd, limits)
    }

    fn is_unwieldy(row: &Constraint) -> bool {
        row.bits() > LONGEST_ADDED
    }

    fn peak(row: &Constraint, _: Estimate, trail: &TrailOf<Self>) -> DeltaRational {
        let mut peak = row.constant().clone();
        for (variable, coefficient) in row.terms() {
            if let Some(bound) =
                trail.value(*variable, Side::Upper.flip_if(coefficient.is_negative()))
            {
                peak.add_product(coefficient, bound);
            }
        }
        peak
    }

    #[inline]
    fn is_negative(row: &Constraint, estimate: Estimate, trail: &TrailOf<Self>) -> bool {
        (estimate.is_negative())
            .unwrap_or_else(|| Self::peak(row, estimate, trail) < DeltaRational::ZERO)
    }

    fn implied(
        row: &Constraint,
        position: usize,
        peak: &DeltaRational,
        trail: &TrailOf<Self>,
    ) -> DeltaRational {
        let (variable, coefficient) = &row.terms()[position];
        let own = trail.value(*variable, Side::Upper.flip_if(coefficient.is_negative()));
        let mut bound = own.cloned().unwrap_or_default();
        bound.add_product(&-coefficient.recip(), peak);
        bound
    }

    fn shortened(bound: &DeltaRational, side: Side) -> Option<DeltaRational> {
        if bound.real.bits().max(bound.delta.bits()) <= LONGEST_BOUND {
            return None;
        }
        let short = rational_near(approximate(&bound.real), SHORTENED_BOUND, side)?.into();
        let is_weaker = if side == Side::Lower { short <= *bound } else { short >= *bound };
        is_weaker.then_some(short)
    }

    fn from_exact(value: &DeltaRational) -> DeltaRational {
        value.clone()
    }

    fn to_exact(ends: Ends<&DeltaRational>) -> Option<Ends<DeltaRational>> {
        Some(ends.map(|end| end.cloned()))
    }
}
