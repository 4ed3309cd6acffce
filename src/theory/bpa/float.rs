//! The search's arithmetic in floating point, where δ is a small number and comparisons have a
//! tolerance. It only makes guesses, so the constants here affect speed and never an answer.

use std::sync::Arc;

use super::numbers::{Ends, Numbers, TrailOf};
use super::trail::BoundValue;
use crate::limits::{Limits, UnknownReason};
use crate::number::{DeltaRational, Integer, Interval, Rational};
use crate::sat::Lit;
use crate::theory::conjunction::{Approximation, Constraint, Estimate, merge};
use crate::theory::{Column, Side};

/// The inverse of what stands for δ, which must be well above the tolerance, and below the gaps in
/// the input.
const PER_DELTA: i64 = 1 << 20;
/// By how much a row, whose largest coefficient is about 1, may be violated unnoticed.
const TOLERANCE: f64 = 1e-9;
/// And by how many times its rounding error, which must exceed the error of a chosen value.
const ERROR_MARGIN: f64 = 16.0;
/// A sum that is smaller than its parts by this factor counts as zero.
const CANCELLATION: f64 = 1e-11;
/// The bits of a bound that are trusted when a value is chosen.
const TRUSTED_BITS: i32 = 46;

/// Rounding can make the search go in circles. It is given up after so many conflicts,
const MOST_CONFLICTS: u64 = 200_000;
/// or sooner among few variables: after this many times the cube of their number.
const CONFLICTS_PER_CUBE: u64 = 16;

pub(super) struct Float;

pub(super) struct FloatRow {
    inequality: Approximation,
    /// The row is about this weighted sum of the literals' constraints.
    pub(super) premises: Vec<(Lit, f64)>,
}

impl FloatRow {
    /// Scales the largest coefficient to 1.
    fn normalised(mut self) -> Self {
        let Approximation { terms, constant } = &mut self.inequality;
        let largest = terms.iter().map(|term| term.1.abs()).reduce(f64::max);
        let scale = largest.unwrap_or(1.0).recip();
        terms.iter_mut().for_each(|term| term.1 *= scale);
        self.premises.iter_mut().for_each(|premise| premise.1 *= scale);
        *constant *= scale;
        self
    }
}

/// A binary fraction next to a float, on the given side of it, with about so many bits in all
/// and at most so many after the point.
pub(super) fn rational_near(float: f64, bits: i32, side: Side) -> Option<Rational> {
    if !float.is_finite() {
        return None;
    }
    let shift = bits - float.abs().max(1.0).log2() as i32;
    let scaled = float * 2f64.powi(shift);
    let numerator = if side == Side::Lower { scaled.floor() } else { scaled.ceil() } as i64;
    Some(match usize::try_from(-shift) {
        Ok(zeros) => (Integer::from(numerator) << zeros).into(),
        Err(_) => Rational::new(numerator, 1 << shift),
    })
}

impl BoundValue for f64 {
    #[inline]
    fn to_float(&self) -> f64 {
        if self.is_finite() { *self } else { f64::NAN }
    }
}

impl Numbers for Float {
    type Row = FloatRow;
    type Value = f64;

    const ROWS_BETWEEN_POLLS: usize = 64;

    fn most_conflicts(variables: usize) -> u64 {
        (variables as u64 + 1)
            .saturating_pow(3)
            .saturating_mul(CONFLICTS_PER_CUBE)
            .min(MOST_CONFLICTS)
    }

    fn row(constraint: &Arc<Constraint>) -> Arc<FloatRow> {
        let terms = constraint.terms().iter().map(|(x, a)| (*x, a.to_f64())).collect();
        let inequality = Approximation { terms, constant: Self::from_exact(constraint.constant()) };
        let premises = constraint.premises().map(|lit| (lit, 1.0)).collect();
        Arc::new(FloatRow { inequality, premises }.normalised())
    }

    #[inline]
    fn approximation(row: &FloatRow) -> &Approximation {
        &row.inequality
    }

    fn resolve(
        row: &FloatRow,
        other: &FloatRow,
        variable: Column,
        _: &Limits,
    ) -> Result<FloatRow, UnknownReason> {
        let (left, right) = (&row.inequality, &other.inequality);
        let [p, q] = [right, left].map(|parent| parent.coefficient(variable).map_or(0.0, f64::abs));
        let parts =
            |a: Option<&f64>, b: Option<&f64>| (a.map_or(0.0, |a| p * a), b.map_or(0.0, |b| q * b));
        let terms = merge(&left.terms, &right.terms, |_, a, b| {
            let (a, b) = parts(a, b);
            ((a + b).abs() > CANCELLATION * a.abs()).then_some(a + b)
        });
        let premises = merge(&row.premises, &other.premises, |_, a, b| {
            let (a, b) = parts(a, b);
            Some(a + b)
        });
        let inequality = Approximation { terms, constant: p * left.constant + q * right.constant };
        Ok(FloatRow { inequality, premises }.normalised())
    }

    fn peak(_: &FloatRow, estimate: Estimate, _: &TrailOf<Self>) -> f64 {
        estimate.value
    }

    #[inline]
    fn is_negative(_: &FloatRow, estimate: Estimate, _: &TrailOf<Self>) -> bool {
        estimate.value < -TOLERANCE - ERROR_MARGIN * estimate.error
    }

    #[inline]
    fn implied(row: &FloatRow, position: usize, peak: &f64, trail: &TrailOf<Self>) -> f64 {
        let (variable, coefficient) = row.inequality.terms[position];
        let own = trail.value(variable, Approximation::side(coefficient).opposite());
        own.unwrap_or(&0.0) - peak / coefficient
    }

    fn from_exact(value: &DeltaRational) -> f64 {
        value.real.to_f64() + value.delta.to_f64() / PER_DELTA as f64
    }

    fn admit(value: DeltaRational, [lower, upper]: &Ends<DeltaRational>) -> DeltaRational {
        let value = DeltaRational::from(value.at(&Rational::new(1, PER_DELTA)));
        let value = lower.iter().fold(&value, Ord::max);
        upper.iter().fold(value, Ord::min).clone()
    }

    /// Ends that meet or cross stand for the simplest fraction near them.
    fn to_exact(ends: Ends<&f64>) -> Option<Ends<DeltaRational>> {
        let near = |end: f64, side| rational_near(end, TRUSTED_BITS, side).map(DeltaRational::from);
        if let [Some(&lower), Some(&upper)] = ends {
            let blur = (1.0 + lower.abs()) / 2f64.powi(TRUSTED_BITS - 2);
            if upper - lower < blur {
                let (low, high) = (lower.min(upper) - blur, lower.max(upper) + blur);
                let around =
                    Interval { lower: near(low, Side::Lower)?, upper: near(high, Side::Upper)? };
                let value = around.simplest();
                return Some([Some(value.clone()), Some(value)]);
            }
        }
        let inwards =
            |end: Option<&f64>, side| end.map_or(Some(None), |&end| near(end, side).map(Some));
        Some([inwards(ends[0], Side::Upper)?, inwards(ends[1], Side::Lower)?])
    }
}
