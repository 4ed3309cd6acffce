//! What the search needs of its arithmetic.

use std::sync::Arc;

use super::trail::{BoundValue, Trail};
use crate::limits::{Limits, UnknownReason};
use crate::number::DeltaRational;
use crate::theory::conjunction::{Approximation, Constraint, Estimate};
use crate::theory::{Column, Side};

/// A lower and an upper bound, where there are any.
pub(super) type Ends<T> = [Option<T>; 2];

pub(super) type TrailOf<N> = Trail<<N as Numbers>::Row, <N as Numbers>::Value>;

/// The *peak* of a row is the greatest value that its left-hand side takes within the bounds on
/// the trail, leaving out the terms that are unbounded.
pub(super) trait Numbers: Sized {
    /// An inequality `… >= 0`.
    type Row;
    type Value: BoundValue;

    /// Rows that propagation examines between two looks at the limits.
    const ROWS_BETWEEN_POLLS: usize;

    /// The conflicts after which a search among so many variables counts as lost.
    fn most_conflicts(variables: usize) -> u64;

    fn row(constraint: &Arc<Constraint>) -> Arc<Self::Row>;

    fn approximation(row: &Self::Row) -> &Approximation;

    /// The sum without `variable` of two rows that bound it from opposite sides.
    fn resolve(
        row: &Self::Row,
        other: &Self::Row,
        variable: Column,
        limits: &Limits,
    ) -> Result<Self::Row, UnknownReason>;

    /// Whether its numbers are so long that resolving with it again and again would blow them up.
    fn is_unwieldy(_row: &Self::Row) -> bool {
        false
    }

    fn peak(row: &Self::Row, estimate: Estimate, trail: &TrailOf<Self>) -> Self::Value;

    /// Whether the peak, of which this is an estimate, is negative.
    fn is_negative(row: &Self::Row, estimate: Estimate, trail: &TrailOf<Self>) -> bool;

    /// The bound that a row with this peak puts on the variable of its term at `position`. No
    /// other term is unbounded.
    fn implied(
        row: &Self::Row,
        position: usize,
        peak: &Self::Value,
        trail: &TrailOf<Self>,
    ) -> Self::Value;

    /// A slightly weaker bound that is cheaper to compute with, if this one is long.
    fn shortened(_bound: &Self::Value, _side: Side) -> Option<Self::Value> {
        None
    }

    /// Whether no point within the bounds satisfies a row.
    fn is_refuted(row: &Self::Row, trail: &TrailOf<Self>) -> bool {
        let reach = trail.reach(Self::approximation(row));
        reach.unbounded_terms == 0 && Self::is_negative(row, reach.peak, trail)
    }

    fn from_exact(value: &DeltaRational) -> Self::Value;

    /// A chosen value, as one that these numbers can tell to be between the ends.
    fn admit(value: DeltaRational, _ends: &Ends<DeltaRational>) -> DeltaRational {
        value
    }

    /// Exact ends that do not cross; nothing if the arithmetic has broken down.
    fn to_exact(ends: Ends<&Self::Value>) -> Option<Ends<DeltaRational>>;
}
