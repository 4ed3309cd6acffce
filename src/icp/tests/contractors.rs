//! No contractor drops a true solution. Truth comes from exact arithmetic, never from floats.

use fastrand::Rng;

use crate::icp::contract::Operation;
use crate::icp::interval::{End, Interval, exact};
use crate::number::{Integer, Rational};
use crate::term::Function;

/// A real number, between two rationals that are equal or far closer than floats are.
type Known = [Rational; 2];

fn known(value: Rational) -> Known {
    [value.clone(), value]
}

/// Small numbers, where ends coincide, and numbers at and beyond the limits of floats.
fn number(rng: &mut Rng) -> Rational {
    let float = |rng: &mut Rng| exact(f64::from_bits(rng.u64(..0x7FF << 52) | rng.u64(..2) << 63));
    match rng.u8(..10) {
        0..4 => rng.i64(-3..=3).into(),
        4..6 => Rational::new(rng.i64(-40..=40), rng.i64(1..=12)),
        6 => exact(rng.f64() * 20.0 - 10.0),
        7 => exact(*rng.choice(&[f64::MAX, f64::MIN, 5e-324, -5e-324, 1e-162, 1e154]).unwrap()),
        8 => float(rng),
        _ => &float(rng) * &float(rng),
    }
}

/// An interval around the number, often with an end right at it.
fn around(value: &Known, rng: &mut Rng) -> Interval {
    let mut loosen = |end: End| match rng.u8(..7) {
        0 | 1 => end,
        2 => End::INFINITY,
        3 => end.looser(End { value: 0.0, open: rng.bool() }),
        4 => end.looser(End::open(end.value.next_up())),
        _ if end.value.is_infinite() => end,
        _ => {
            end.looser(End { value: end.value.floor() + f64::from(rng.u8(..4)), open: rng.bool() })
        }
    };
    let low = -loosen(-Interval::enclosing(&value[0]).low);
    Interval { low, high: loosen(Interval::enclosing(&value[1]).high) }
}

fn may_contain(interval: Interval, [low, high]: &Known) -> bool {
    let admits = |end: End, value: &Rational| match end.value.is_finite() {
        true => *value < exact(end.value) || (*value == exact(end.value) && !end.open),
        false => end.value > 0.0,
    };
    admits(interval.high, low) && admits(-interval.low, &-high)
}

#[track_caller]
fn assert_kept(operation: Operation, solution: [Known; 3], rng: &mut Rng) {
    for _ in 0..4 {
        let places = solution.each_ref().map(|value| around(value, rng));
        for (place, value) in solution.iter().enumerate().take(operation.places()) {
            assert!(may_contain(places[place], value), "{value:?} is not in {}", places[place]);
            let kept = operation.project(place, &places);
            assert!(
                may_contain(kept, value),
                "{operation:?} on {places:?} leaves {kept} at {place}"
            );
        }
    }
}

#[test]
fn algebraic_contractors_keep_every_solution() {
    use Function::{Abs, Divide, Max, Min, Multiply, Power, Root};
    let rng = &mut Rng::with_seed(1);
    for _ in 0..600 {
        let (x, y, n) = (number(rng), number(rng), rng.u16(2..6));
        assert_kept(Operation::Add, [&x + &y, x.clone(), y.clone()].map(known), rng);
        for function in [Multiply, Divide, Power(n), Abs, Min, Max] {
            let y = if function.arity() == 2 { &y } else { &x };
            // Where the function is undefined, any result is a solution.
            let result = function.evaluate(&[&x, y]).unwrap_or_else(|| number(rng));
            assert_kept(Operation::Apply(function), [result, x.clone(), y.clone()].map(known), rng);
        }
        let power = Power(n).evaluate(&[&x]).unwrap();
        let (root, radicand) = match (n % 2, x.is_negative()) {
            (0, true) => (y, -power),
            _ => (x, power),
        };
        assert_kept(Operation::Apply(Root(n)), [root, radicand.clone(), radicand].map(known), rng);
    }
}

/// `Σ signs[k mod 4] · x^k / k!` for `|x| ≤ 16`, in fixed point with 400 bits.
fn series(x: &Rational, signs: [i8; 4]) -> Known {
    let one = Integer::ONE << 400;
    let (mut term, mut sum) = (one.clone(), Integer::ZERO);
    for k in 0..200 {
        sum += &term * signs[k % 4];
        term = term * x.numerator() / (x.denominator() * (k + 1));
    }
    let error = if x.is_zero() { Integer::ZERO } else { Integer::ONE << 100 };
    [&sum - &error, &sum + &error].map(|end| Rational::from_parts(end, one.clone()))
}

#[test]
fn transcendental_contractors_keep_every_solution() {
    let rng = &mut Rng::with_seed(2);
    for _ in 0..400 {
        let x = match rng.u8(..4) {
            0 => rng.i64(-3..=3).into(),
            1 => exact(f64::from(rng.i8(-9..=9)) * std::f64::consts::FRAC_PI_2),
            2 => exact((rng.f64() - 0.5) * 1e-9),
            _ => exact(rng.f64() * 32.0 - 16.0),
        };
        let waves = [(Function::Sin, [0, 1, 0, -1]), (Function::Cos, [1, 0, -1, 0])];
        for (function, signs) in waves.into_iter().chain([(Function::Exp, [1; 4])]) {
            let solution = [series(&x, signs), known(x.clone()), known(x.clone())];
            assert_kept(Operation::Apply(function), solution, rng);
        }
        let [power, outside] = [series(&x, [1; 4]), known(-x.abs())];
        for argument in [power, outside] {
            let solution = [known(x.clone()), argument.clone(), argument];
            assert_kept(Operation::Apply(Function::Log), solution, rng);
        }
    }
}

#[test]
fn contractors_cut_what_they_should() {
    let closed = Interval::closed;
    let project =
        |function, place, places| Operation::Apply(function).project(place, &places).to_string();
    let sum = [closed(1.0, 9.0), closed(1.0, 3.0), closed(4.0, 10.0)];
    assert_eq!(
        [0, 2].map(|place| Operation::Add.project(place, &sum)),
        [closed(5.0, 9.0), closed(4.0, 8.0)]
    );
    let (all, positive) = (Interval::ALL, Interval::POSITIVE);
    assert_eq!(project(Function::Multiply, 0, [all, positive, positive]), "(0.0, inf)");
    assert_eq!(
        project(Function::Multiply, 1, [closed(2.0, 4.0), closed(-1.0, 9.0), closed(-1.0, 2.0)]),
        "[1.0, 9.0]"
    );
    assert_eq!(
        project(Function::Power(2), 1, [closed(4.0, 9.0), closed(-5.0, 1.0), all]),
        "[-3.0, -2.0]"
    );
    assert_eq!(project(Function::Root(3), 0, [all, closed(-8.0, 27.0), all]), "[-2.0, 3.0]");
    assert_eq!(project(Function::Max, 1, [closed(3.0, 4.0), all, closed(0.0, 2.0)]), "[3.0, 4.0]");
    assert_eq!(project(Function::Exp, 0, [all, -positive, all]), "(0.0, 1.0)");
    let angles = closed(0.0, 3.0).angles(Interval::sin, closed(0.5, 1.0));
    assert!(angles.is_within(closed(0.52, 2.62)), "{angles}");
}

#[test]
fn a_decimal_constant_is_enclosed() {
    let tenth = Interval::enclosing(&Rational::new(1, 10));
    assert_eq!(tenth, Interval { low: End::open(0.1f64.next_down()), high: End::open(0.1) });
    assert_eq!(Interval::enclosing(&Rational::new(-1, 4)), Interval::closed(-0.25, -0.25));
}
