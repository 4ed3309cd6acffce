//! The range that presolve has derived for a column, and short numbers within it.

use super::derivation::FactId;
use crate::number::{DeltaRational, Integer, Interval, Rational};
use crate::theory::Side;

/// A bound whose denominator has more bits than this is rounded.
const LONGEST_DENOMINATOR: usize = 256;

/// The significant bits that it keeps. Each rounding loses that share of the range's end.
const PRECISION: usize = 96;

pub(super) struct End {
    pub(super) value: DeltaRational,
    pub(super) fact: FactId,
}

/// The lower and the upper end, where there are any.
pub(super) type Range = [Option<End>; 2];

/// Whether a value lies beyond a bound on this side.
pub(super) fn exceeds(value: &DeltaRational, bound: &DeltaRational, side: Side) -> bool {
    if side == Side::Lower { value < bound } else { value > bound }
}

/// A short number strictly inside a bound on this side, if the bound is long.
fn shortened(bound: &Rational, side: Side) -> Option<Rational> {
    if bound.bits() <= LONGEST_DENOMINATOR {
        return None;
    }
    let [up, down] = [bound.numerator(), bound.denominator()].map(|x| Rational::from(x).bits());
    let shift = (down + PRECISION).saturating_sub(up);
    // The margin keeps a tiny bound from being rounded again and again.
    if down <= LONGEST_DENOMINATOR.max(shift + 1) {
        return None;
    }
    let step = Integer::from(if side == Side::Lower { 1 } else { -1 });
    // Division truncates, so one step inwards always passes the bound.
    let numerator = (bound.numerator() << shift) / bound.denominator() + step;
    Some(Rational::from_parts(numerator, Integer::ONE << shift))
}

/// Moves long ends inwards to short numbers, unless they would cross. Says whether any moved.
pub(super) fn round_inwards(range: &mut Range) -> bool {
    let mut has_moved = false;
    for side in [Side::Lower, Side::Upper] {
        let Some(End { value, .. }) = &range[side as usize] else { continue };
        let short = shortened(&value.real, side).map(DeltaRational::from).or_else(|| {
            Some(DeltaRational { delta: shortened(&value.delta, side)?, real: value.real.clone() })
        });
        let other = range[side.opposite() as usize].as_ref();
        let fits = |short: &_| other.is_none_or(|end| !exceeds(short, &end.value, side.opposite()));
        if let Some((short, end)) = short.filter(fits).zip(range[side as usize].as_mut()) {
            (end.value, has_moved) = (short, true);
        }
    }
    has_moved
}

/// The current value if it lies between the ends; else the nearest integer that does; else a
/// short fraction. Short values keep the values that depend on them short.
pub(super) fn choose(current: &DeltaRational, ends: [Option<DeltaRational>; 2]) -> DeltaRational {
    let violated = |value: &DeltaRational| {
        [Side::Lower, Side::Upper].into_iter().find_map(|side| {
            let end = ends[side as usize].as_ref()?;
            exceeds(value, end, side).then_some((side, end))
        })
    };
    let Some((side, end)) = violated(current) else { return current.clone() };
    let (outside, step) = match side {
        Side::Lower => (end.real.floor(), Rational::ONE),
        Side::Upper => (end.real.ceil(), Rational::MINUS_ONE),
    };
    let integers = [outside.clone(), outside + step].map(DeltaRational::from);
    integers.into_iter().find(|integer| violated(integer).is_none()).unwrap_or_else(|| {
        let [lower, upper] = ends.map(|end| end.expect("a range without an integer has two ends"));
        Interval { lower, upper }.binary_middle()
    })
}
