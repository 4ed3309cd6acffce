//! The numbers against `num-rational`, where machine words overflow.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

/// A repeatable run of a property test.
pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Integers near zero and near the powers of two at which a representation changes.
pub(crate) fn edgy_integer() -> impl Strategy<Value = BigInt> {
    let exponent = prop::sample::select(vec![0u32, 0, 3, 31, 32, 61, 62, 63, 64, 126, 127, 130]);
    (exponent, -3i64..=3, any::<bool>()).prop_map(|(exponent, offset, negative)| {
        let magnitude = (BigInt::from(1) << exponent) + offset;
        if negative { -magnitude } else { magnitude }
    })
}

fn edgy_rational() -> impl Strategy<Value = BigRational> {
    (edgy_integer(), edgy_integer())
        .prop_map(|(n, d)| if d.is_zero() { n.into() } else { BigRational::new(n, d) })
}

proptest! {
    #![proptest_config(seeded(4000))]

    /// Comparing with `==` also checks that each result has the one canonical representation.
    #[test]
    fn arithmetic_matches_num_rational(
        a in edgy_rational(), b in edgy_rational(), c in edgy_rational()
    ) {
        let [x, y, mut z] = [&a, &b, &c].map(Rational::from);
        prop_assert_eq!(&BigRational::from(&x), &a);
        prop_assert_eq!(&x + &y, (&(&a + &b)).into());
        prop_assert_eq!(&x - &y, (&(&a - &b)).into());
        prop_assert_eq!(&x * &y, (&(&a * &b)).into());
        prop_assert_eq!(x.abs(), (&a.abs()).into());
        prop_assert_eq!(x.floor(), (&a.floor()).into());
        prop_assert_eq!(x.cmp(&y), a.cmp(&b));
        if !b.is_zero() {
            prop_assert_eq!(&x / &y, (&(&a / &b)).into());
            let common = x.gcd(&y);
            let (m, n) = (&x / &common, &y / &common);
            prop_assert!(m.is_integer() && n.is_integer() && m.gcd(&n).is_one());
        }
        z.add_product(&x, &y);
        prop_assert_eq!(z, (&(c + a * b)).into());
    }

    /// The fractions are neighbours in a Farey sequence, so no two of their length are nearer.
    #[test]
    fn keys_order_numbers_exactly_or_not_at_all(
        whole in 0u32..56, part in 0u32..34, offset in 0i64..3, negative: bool,
        deltas in [-2i64..=2, -2i64..=2],
    ) {
        let near = |offset: i64, delta: i64| {
            let real = Rational::from((1 << whole) - 1) + Rational::new(1, (1 << part) + offset);
            DeltaRational::new(if negative { -real } else { real }, delta)
        };
        let (a, b) = (near(0, deltas[0]), near(offset, deltas[1]));
        match Key::of(&a).partial_cmp(&Key::of(&b)) {
            Some(order) => prop_assert_eq!(order, a.cmp(&b)),
            None => prop_assert!(whole + 2 * part > 43 || deltas.iter().any(|d| d.abs() == 2)),
        }
    }

    #[test]
    fn exact_divisor_matches_the_remainder(divisor in 1i64..1 << 31, value: i32, offset in 0i64..2) {
        let (prepared, value) = (ExactDivisor::new(divisor as u64), i64::from(value));
        let near = value * divisor + offset;
        prop_assert_eq!(prepared.divides(near.unsigned_abs()), near % divisor == 0);
        prop_assert_eq!(prepared.divide(value * divisor), value);
        let wide = i128::from(divisor).pow(3) + i128::from(offset);
        let mut multiples = [i128::from(value) * wide, -wide];
        divide_exactly(&mut multiples, wide);
        prop_assert_eq!(multiples, [value.into(), -1]);
    }
}

#[test]
fn most_negative_word_can_be_negated() {
    assert_eq!((-Rational::from(i64::MIN)).to_string(), "9223372036854775808");
    assert_eq!(Rational::new(i64::MIN, -2), Rational::from(1 << 62));
}

#[test]
fn decimals_are_read_exactly() {
    let read = |text: &str| Rational::from_decimal(text.as_bytes()).map(|value| value.to_string());
    assert_eq!(read("0.50").unwrap(), "1/2");
    assert_eq!(read("4.").unwrap(), "4");
    assert_eq!(read("0.0000000000000000000001").unwrap(), "1/10000000000000000000000");
    assert_eq!([read("."), read(""), read("1.2.3"), read("1_0")], [None, None, None, None]);
}

#[test]
fn concrete_delta_keeps_the_order() {
    let (low, high) =
        (DeltaRational::new(Rational::ZERO, 3), DeltaRational::new(Rational::new(2, 3), -2));
    let mut delta = Rational::ONE;
    low.keep_below(&high, &mut delta);
    assert_eq!(delta, Rational::new(1, 8));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_dot_product_is_the_sum_of_its_terms(
        terms in prop::collection::vec((edgy_integer(), edgy_rational()), 0..8),
    ) {
        let terms: Vec<_> = terms.into_iter().map(|(a, b)| (BigRational::from(a), b)).collect();
        let expected: BigRational = terms.iter().map(|(a, b)| a * b).sum();
        let ours: Vec<(Rational, Rational)> = terms.iter().map(|(a, b)| (a.into(), b.into())).collect();
        prop_assert_eq!(Rational::dot(ours.iter().map(|(a, b)| (a, b))), (&expected).into());
    }
}
