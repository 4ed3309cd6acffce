//! The simplest fraction in an interval, by expanding both ends as continued fractions until
//! they part.
//!
//! One step at a time, that is quadratic in the length of the ends. So the leading half of their
//! bits is expanded first: it describes a wider interval, and whatever steps its ends share, the
//! true ends share too. This is the idea of the half-gcd algorithm. The recursion is logarithmic.

use dashu_int::IBig;
use dashu_int::ops::DivRem;

use super::rational::{Rational, length};

/// Ends with denominators of at most this many bits are expanded one step at a time.
const SHORT: usize = 96;

/// A numerator and a denominator, neither negative. They need not be coprime.
pub(super) type Fraction = [IBig; 2];

/// The steps taken so far, as the matrix that maps what is left of a number back to the number.
struct Steps {
    rows: [[IBig; 2]; 2],
    count: usize,
}

impl Steps {
    const NONE: Self = Self { rows: [[IBig::ONE, IBig::ZERO], [IBig::ZERO, IBig::ONE]], count: 0 };

    fn push(&mut self, whole: &IBig) {
        for row in &mut self.rows {
            row[1] += whole * &row[0];
            row.swap(0, 1);
        }
        self.count += 1;
    }

    fn append(&mut self, later: &Self) {
        let [upper, lower] = &later.rows;
        for row in &mut self.rows {
            *row = [0, 1].map(|column| &row[0] * &upper[column] + &row[1] * &lower[column]);
        }
        self.count += later.count;
    }

    /// What is left of a number after the steps.
    fn apply(&self, [n, d]: &Fraction) -> Fraction {
        let [[a, b], [c, e]] = &self.rows;
        let rest = [e * n - b * d, a * d - c * n];
        if self.count.is_multiple_of(2) { rest } else { rest.map(|part| -part) }
    }

    fn undo(&self, [n, d]: &Fraction) -> Fraction {
        self.rows.each_ref().map(|row| &row[0] * n + &row[1] * d)
    }
}

/// Takes steps until the closed interval between the ends holds an integer.
fn expand(ends: &mut [Fraction; 2]) -> Steps {
    let mut steps = Steps::NONE;
    loop {
        let bits = length(&ends[0][1]).min(length(&ends[1][1]));
        if bits > SHORT {
            let [[a, b], [c, d]] = ends.each_ref().map(|end| {
                let dropped = length(&end[1]) - bits / 2;
                end.each_ref().map(|part| part >> dropped)
            });
            let shared = expand(&mut [[a, b + IBig::ONE], [c + IBig::ONE, d]]);
            if shared.count > 0 {
                *ends = ends.each_ref().map(|end| shared.apply(end));
                // Each step takes a reciprocal, which reverses the order.
                ends.rotate_left(shared.count % 2);
                steps.append(&shared);
                continue;
            }
        }
        let [[a, b], [c, d]] = ends;
        let (whole, low_rest) = (&*a).div_rem(&*b);
        let high_rest = &*c - &whole * &*d;
        if low_rest.is_zero() || high_rest >= *d {
            return steps;
        }
        *ends = [[std::mem::take(d), high_rest], [std::mem::take(b), low_rest]];
        steps.push(&whole);
    }
}

/// The fraction with the least denominator, and then the least numerator, strictly between
/// `0 <= low < high`. It is in lowest terms.
pub(super) fn simplest_between(low: Fraction, high: Fraction) -> Fraction {
    let mut ends = [low, high];
    let mut steps = expand(&mut ends);
    // An end may be an integer now. From there it takes at most three more steps. The upper end
    // may become infinite, which a zero denominator expresses.
    loop {
        let [[a, b], [c, d]] = ends;
        let (whole, low_rest) = a.div_rem(&b);
        let high_rest = c - &whole * &d;
        if high_rest > d {
            return steps.undo(&[whole + IBig::ONE, IBig::ONE]);
        }
        steps.push(&whole);
        ends = [[d, high_rest], [b, low_rest]];
    }
}

/// The simplest fraction strictly between `0 <= low < high`, where no `high` is infinity.
pub(crate) fn simplest_above(low: &Rational, high: Option<&Rational>) -> Rational {
    debug_assert!(!low.is_negative() && high.is_none_or(|high| low < high));
    let Some(high) = high else { return low.floor() + Rational::ONE };
    let [low, high] = [low, high].map(|end| [end.numerator(), end.denominator()]);
    let [numerator, denominator] = simplest_between(low, high);
    Rational::from_parts(numerator, denominator)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// No two fractions with denominators up to `d` are within `1 / d²` of each other.
    #[test]
    fn a_long_fraction_is_the_simplest_in_its_neighbourhood() {
        let mut random = fastrand::Rng::with_seed(1);
        for words in [1, 2, 3, 5, 17, 60] {
            for _ in 0..20 {
                let mut long = || {
                    (0..words).fold(IBig::ONE, |sum, _| (sum << 64) + IBig::from(random.u64(..)))
                };
                let value = Rational::from_parts(long(), long());
                let radius = Rational::from(value.denominator().pow(2) + IBig::ONE).recip();
                let (low, high) = (&value - &radius, &value + &radius);
                assert_eq!(simplest_above(&low, Some(&high)), value);
                let beside = simplest_above(&value, Some(&high));
                assert!(value < beside && beside < high);
            }
        }
    }
}
