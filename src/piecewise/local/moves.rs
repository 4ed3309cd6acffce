//! The values that the local search tries for an input.

use fastrand::Rng;

use crate::number::Rational;
use crate::piecewise::system::Range;
use crate::term::Value;

/// The shortest step of a continuous move is the range divided by two to this power.
const FINEST_STEP: i32 = 10;

/// The longest step without two bounds is two to this power.
const COARSEST_STEP: i32 = 6;

/// Which values a lane gives to reals.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Grid {
    /// Any, by steps of all sizes.
    Continuous,
    /// A bound, or zero, and whole steps away from it up to so many. Systems with small whole
    /// coefficients have their solutions where many values tie, which continuous moves never hit.
    Whole(i32),
}

pub(super) enum Domain {
    Bool,
    /// The bounds may be infinite.
    Real {
        exact: Range,
        low: f32,
        high: f32,
    },
}

impl Domain {
    pub(super) fn real(exact: Range) -> Self {
        let end = |side: usize, none| exact[side].as_ref().map_or(none, |e| e.0.to_f64() as f32);
        Self::Real { low: end(0, f32::NEG_INFINITY), high: end(1, f32::INFINITY), exact }
    }

    pub(super) fn sample(&self, grid: Grid, random: &mut Rng) -> f32 {
        let &Self::Real { low, high, .. } = self else { return f32::from(random.bool()) };
        let value = match grid {
            Grid::Continuous if (high - low).is_finite() => low + (high - low) * random.f32(),
            Grid::Continuous => self.step(0f32.max(low).min(high), random),
            Grid::Whole(most) if low >= 0.0 => low + random.i32(0..=most) as f32,
            Grid::Whole(most) if high <= 0.0 => high - random.i32(0..=most) as f32,
            Grid::Whole(most) => random.i32(-most..=most) as f32,
        };
        value.max(low).min(high)
    }

    /// A value to try in place of `old`.
    pub(super) fn neighbour(&self, old: f32, grid: Grid, random: &mut Rng) -> f32 {
        match (self, grid) {
            (Self::Bool, _) => 1.0 - old,
            (_, Grid::Continuous) => self.step(old, random),
            // A few tries, since the range may hold only one whole value.
            _ => (0..4).map(|_| self.sample(grid, random)).find(|&new| new != old).unwrap_or(old),
        }
    }

    fn step(&self, old: f32, random: &mut Rng) -> f32 {
        let &Self::Real { low, high, .. } = self else { return old };
        let (unit, coarsest) = match high - low {
            width if width.is_finite() => (width, 1),
            _ => (1.0, COARSEST_STEP),
        };
        let doublings = random.i32(0..=FINEST_STEP + coarsest);
        let length = unit * (1 << doublings) as f32 / (1 << FINEST_STEP) as f32;
        (old + length * (2.0 * random.f32() - 1.0)).max(low).min(high)
    }

    /// The exact value that a float stands for. A rounded bound stands for the bound.
    pub(super) fn exact(&self, value: f32) -> Value {
        let Self::Real { exact, low, high } = self else { return Value::Bool(value > 0.0) };
        Value::Real(match exact {
            [Some((bound, _)), _] if value <= *low => bound.clone(),
            [_, Some((bound, _))] if value >= *high => bound.clone(),
            _ => Rational::from_f64(value.into()).unwrap_or_default(),
        })
    }
}
