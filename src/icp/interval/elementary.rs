//! Enclosures of `exp`, `log`, `sin` and `cos`.
//!
//! The one assumption: `libm` computes these four to within [`ERROR_STEPS`] floats of the truth.
//! It ports the algorithms of FreeBSD's libm, whose error is below one unit in the last place.

use std::f64::consts::PI;

use super::{End, Interval};

const ERROR_STEPS: usize = 4;

/// The float `PI` is just below π.
const HALF_TURN: Interval = Interval::closed(PI, PI.next_up());

/// More than a period of `sin` and `cos`.
const FULL_TURN: f64 = 6.3;

/// Halvings in the search for the first angle that fits. Propagation refines the result further.
const BISECTIONS: usize = 24;

/// The image of an end under a function whose only rational point is `exact`.
fn image(function: fn(f64) -> f64, end: End, exact: (f64, f64)) -> Interval {
    if end.value == exact.0 {
        let end = End { value: exact.1, open: end.open };
        return Interval { low: end, high: end };
    }
    let nearest = function(end.value);
    let widen = |step: fn(f64) -> f64| End::open((0..ERROR_STEPS).fold(nearest, |x, _| step(x)));
    Interval { low: widen(f64::next_down), high: widen(f64::next_up) }
}

impl Interval {
    pub(crate) fn exp(self) -> Self {
        self.increasing(libm::exp, (0.0, 1.0)).meet(Self::POSITIVE)
    }

    /// Of the positive part.
    pub(crate) fn log(self) -> Self {
        self.meet(Self::POSITIVE).map(|x| x.increasing(libm::log, (1.0, 0.0)))
    }

    pub(crate) fn sin(self) -> Self {
        self.wave(libm::sin, 0.0, 0.5)
    }

    pub(crate) fn cos(self) -> Self {
        self.wave(libm::cos, 1.0, 0.0)
    }

    /// Cuts from both ends the angles at which `wave` certainly has none of the `values`.
    pub(crate) fn angles(self, wave: fn(Self) -> Self, values: Self) -> Self {
        let misses = |angles: Self| wave(angles).meet(values).is_empty();
        if misses(self) {
            return Self::EMPTY;
        }
        Self { low: self.first_fit(misses), high: -(-self).first_fit(|angles| misses(-angles)) }
    }

    fn first_fit(self, misses: impl Fn(Self) -> bool) -> End {
        let start = self.low.value;
        if !start.is_finite() || !misses(Self::closed(start, start)) {
            return self.low;
        }
        let (mut missed, mut beyond) = (start, self.high.value.min(start + FULL_TURN));
        for _ in 0..BISECTIONS {
            let middle = missed + (beyond - missed) / 2.0;
            *if misses(Self::closed(start, middle)) { &mut missed } else { &mut beyond } = middle;
        }
        End::open(missed)
    }

    fn increasing(self, function: fn(f64) -> f64, exact: (f64, f64)) -> Self {
        let [low, high] = [self.low, self.high].map(|end| image(function, end, exact));
        Self { low: low.low, high: high.high }
    }

    /// For a wave with a crest at `crest` half turns, and a crest or trough at each half turn on.
    fn wave(self, function: fn(f64) -> f64, at_zero: f64, crest: f64) -> Self {
        let range = Self::closed(-1.0, 1.0);
        if self.width() >= FULL_TURN {
            return range;
        }
        let turns = self.quotients(HALF_TURN)[0] - Self::closed(crest, crest);
        let (first, last) = (turns.low.value.ceil(), turns.high.value.floor());
        if first < last {
            return range;
        }
        let [a, b] = [self.low, self.high]
            .map(|end| image(function, End::closed(end.value), (0.0, at_zero)));
        let extreme = if first % 2.0 == 0.0 { 1.0 } else { -1.0 };
        let inside = if first == last { Self::closed(extreme, extreme) } else { Self::EMPTY };
        a.hull(b).hull(inside).meet(range)
    }
}
