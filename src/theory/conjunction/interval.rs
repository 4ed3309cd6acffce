//! Closed intervals of delta-rationals, and ways to pick a value from one.

use dashu_int::ops::{BitTest, UnsignedAbs};

use crate::number::{DeltaRational, Integer, Rational};

/// A random value comes from one of so many equal slices: more is more uniform, and longer.
const SLICES: i64 = 256;

/// Never empty.
#[derive(Clone, Debug)]
pub(crate) struct Interval {
    pub(crate) lower: DeltaRational,
    pub(crate) upper: DeltaRational,
}

impl Interval {
    pub(crate) fn middle(&self) -> DeltaRational {
        &(&self.lower + &self.upper) * &Rational::new(1, 2)
    }

    /// Among the fractions whose denominator is the least possible power of two, the nearest to
    /// the middle.
    pub(crate) fn binary_middle(&self) -> DeltaRational {
        self.pick(Span::binary_middle)
    }

    /// The first midpoint to fall inside, when halving from the integers around the interval.
    pub(crate) fn bisection(&self) -> DeltaRational {
        self.pick(Span::bisection)
    }

    /// The fraction with the least denominator, and then the least magnitude.
    pub(crate) fn simplest(&self) -> DeltaRational {
        self.pick(Span::simplest)
    }

    pub(crate) fn random(&self, random: &mut fastrand::Rng) -> DeltaRational {
        let slice = random.i64(0..SLICES);
        self.pick(|span| {
            let width = (&span.high - &span.low) / Rational::from(SLICES);
            let low = &width * &Rational::from(slice) + &span.low;
            Span { high: &low + &width, low, open: [true; 2] }.binary_middle()
        })
    }

    /// Uses δ only where the interval has no room without it.
    fn pick(&self, rule: impl FnOnce(Span) -> Rational) -> DeltaRational {
        let Self { lower, upper } = self;
        debug_assert!(lower <= upper);
        if lower == upper {
            lower.clone()
        } else if lower.real == upper.real {
            let (low, high) = (lower.delta.clone(), upper.delta.clone());
            let delta = rule(Span { low, high, open: [false; 2] });
            DeltaRational { real: lower.real.clone(), delta }
        } else {
            let open = [lower.delta.is_positive(), upper.delta.is_negative()];
            rule(Span { low: lower.real.clone(), high: upper.real.clone(), open }).into()
        }
    }
}

/// An interval of rationals, with `low < high`.
struct Span {
    low: Rational,
    high: Rational,
    /// Whether the lower and the upper end are left out.
    open: [bool; 2],
}

/// The least integer that is above a number, or equal to it unless `open`.
fn integer_from(number: &Rational, open: bool) -> Rational {
    let floor = number.floor();
    if open || !number.is_integer() { floor + Rational::ONE } else { floor }
}

impl Span {
    /// The least and the greatest integer inside, the wrong way round if there is none.
    fn integers(&self) -> (Rational, Rational) {
        (integer_from(&self.low, self.open[0]), -integer_from(&-&self.high, self.open[1]))
    }

    /// The numerators of the first and the last multiple of 2^-bits inside, and `bits`, which is
    /// large enough for there to be one.
    fn on_fine_grid(&self) -> (Integer, Integer, usize) {
        let width = &self.high - &self.low;
        let length = |integer: Integer| integer.unsigned_abs().bit_len();
        let bits = (length(width.denominator()) + 2).saturating_sub(length(width.numerator()));
        let scale = Rational::from(Integer::ONE << bits);
        let scaled = Self { low: &self.low * &scale, high: &self.high * &scale, open: self.open };
        let (first, last) = scaled.integers();
        (first.numerator(), last.numerator(), bits)
    }

    fn binary_middle(self) -> Rational {
        let (first, last) = self.integers();
        if first <= last {
            let half = Rational::new(1, 2);
            return ((self.low + self.high + Rational::ONE) * half).floor().clamp(first, last);
        }
        // The coarsest grid with a point inside has only one.
        let (mut first, mut last, mut bits) = self.on_fine_grid();
        while (&first + Integer::ONE) >> 1 <= &last >> 1 {
            (first, last, bits) = ((first + Integer::ONE) >> 1, last >> 1, bits - 1);
        }
        Rational::from_parts(first, Integer::ONE << bits)
    }

    fn bisection(self) -> Rational {
        let (mut below, mut above) = (self.low.floor(), -(-&self.high).floor());
        loop {
            let middle = (&below + &above) * Rational::new(1, 2);
            if middle < self.low || (self.open[0] && middle == self.low) {
                below = middle;
            } else if middle > self.high || (self.open[1] && middle == self.high) {
                above = middle;
            } else {
                return middle;
            }
        }
    }

    /// Expands both ends as continued fractions until they part.
    fn simplest(mut self) -> Rational {
        let (first, last) = self.integers();
        if first <= last {
            return Rational::ZERO.clamp(first, last);
        }
        // The last two convergents, as numerator and denominator.
        let mut older = [Rational::ZERO, Rational::ONE];
        let mut newer = [Rational::ONE, Rational::ZERO];
        let next = |quotient: &Rational, older: &[Rational; 2], newer: &[Rational; 2]| {
            [0, 1].map(|part| quotient * &newer[part] + &older[part])
        };
        let quotient = loop {
            let (first, last) = self.integers();
            if first <= last {
                break first;
            }
            let whole = self.low.floor();
            (newer, older) = (next(&whole, &older, &newer), newer);
            let (low, open) = ((self.high - &whole).recip(), [self.open[1], self.open[0]]);
            if self.low == whole {
                break integer_from(&low, open[0]);
            }
            self = Self { high: (self.low - whole).recip(), low, open };
        };
        let [numerator, denominator] = next(&quotient, &older, &newer);
        numerator / denominator
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn holds(interval: &Interval, value: &DeltaRational) -> bool {
        interval.lower <= *value && *value <= interval.upper
    }

    fn intervals() -> impl Iterator<Item = Interval> {
        let mut random = fastrand::Rng::with_seed(1);
        (0..2000).map(move |_| {
            let mut ends = [(); 2].map(|()| {
                let real = Rational::new(random.i64(-12..=12), random.i64(1..=9));
                DeltaRational::new(real, random.i64(-1..=1))
            });
            ends.sort();
            let [lower, upper] = ends;
            Interval { lower, upper }
        })
    }

    /// The members of an interval with the first of these denominators that has any.
    fn coarsest(interval: &Interval, denominators: impl Iterator<Item = i64>) -> Vec<Rational> {
        let with = |d: i64| {
            let fractions = (-12 * d..=12 * d).map(|n| Rational::new(n, d));
            fractions.filter(|value| holds(interval, &value.clone().into())).collect::<Vec<_>>()
        };
        denominators.map(with).find(|members| !members.is_empty()).unwrap()
    }

    #[test]
    fn every_rule_stays_inside() {
        let mut random = fastrand::Rng::with_seed(2);
        for i in intervals() {
            let values =
                [i.middle(), i.binary_middle(), i.bisection(), i.simplest(), i.random(&mut random)];
            assert!(values.iter().all(|value| holds(&i, value)), "{i:?}: {values:?}");
        }
    }

    #[test]
    fn short_values_are_the_shortest_that_a_search_finds() {
        for interval in intervals().filter(|i| i.lower.real < i.upper.real) {
            let simplest = coarsest(&interval, 1..).into_iter().min_by_key(Rational::abs);
            assert_eq!(Some(interval.simplest().real), simplest, "{interval:?}");

            let binary = coarsest(&interval, (0..).map(|bits| 1 << bits));
            let distance = |value: &Rational| (value - &interval.middle().real).abs();
            let picked = interval.binary_middle().real;
            assert!(binary.contains(&picked), "{interval:?}");
            assert_eq!(Some(distance(&picked)), binary.iter().map(distance).min(), "{interval:?}");
        }
    }
}
