//! Closed intervals of delta-rationals, and ways to pick a value from one.

use dashu_int::IBig as Integer;
use dashu_int::ops::DivEuclid;

use super::continued::simplest_above;
use super::delta::DeltaRational;
use super::rational::{Rational, length};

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

    /// The member with the least power of two for its denominator. There is no integer inside.
    fn coarsest_binary(&self) -> Rational {
        let [[a, b], [c, d]] = [&self.low, &self.high].map(|x| [x.numerator(), x.denominator()]);
        // A grid that is finer than the interval is wide. Integers avoid the gcds of rationals.
        let bits = (length(&b) + length(&d) + 2).saturating_sub(length(&(&c * &b - &a * &d)));
        let last_below = |numerator: Integer, denominator: Integer, strictly: bool| {
            ((numerator << bits) - Integer::from(u8::from(strictly))).div_euclid(denominator)
        };
        let (before, last) = (last_below(a, b, !self.open[0]), last_below(c, d, self.open[1]));
        // The member with the most trailing zeros: `last`, cut off after the first bit in which it
        // differs from the point before the interval. The two have the same sign.
        let zeros = length(&(before ^ &last)) - 1;
        Rational::from_parts(last >> zeros, Integer::ONE << (bits - zeros))
    }

    fn binary_middle(self) -> Rational {
        let (first, last) = self.integers();
        if first <= last {
            let half = Rational::new(1, 2);
            return ((self.low + self.high + Rational::ONE) * half).floor().clamp(first, last);
        }
        self.coarsest_binary()
    }

    fn bisection(self) -> Rational {
        let below = self.low.floor();
        let width = self.high.ceil() - &below;
        let [low, high] = [self.low, self.high].map(|end| (end - &below) / &width);
        // The integers around the interval are not midpoints.
        let open = [self.open[0] || low.is_zero(), self.open[1] || high.is_one()];
        Self { low, high, open }.coarsest_binary() * width + below
    }

    fn simplest(self) -> Rational {
        let (first, last) = self.integers();
        if first <= last {
            return Rational::ZERO.clamp(first, last);
        }
        let inside = match self.low.is_negative() {
            true => -simplest_above(&-&self.high, Some(&-&self.low)),
            false => simplest_above(&self.low, Some(&self.high)),
        };
        let ends = [self.low, self.high].into_iter().zip(self.open).filter(|(_, open)| !open);
        ends.fold(
            inside,
            |best, (end, _)| {
                if end.denominator() < best.denominator() { end } else { best }
            },
        )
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
    fn bisection_gives_the_first_midpoint_inside() {
        for interval in intervals().filter(|i| i.lower.real < i.upper.real) {
            let (mut below, mut above) = (interval.lower.real.floor(), interval.upper.real.ceil());
            let expected = loop {
                let middle = DeltaRational::from((&below + &above) * Rational::new(1, 2));
                if holds(&interval, &middle) {
                    break middle;
                }
                let end = if middle < interval.lower { &mut below } else { &mut above };
                *end = middle.real;
            };
            assert_eq!(interval.bisection(), expected, "{interval:?}");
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
