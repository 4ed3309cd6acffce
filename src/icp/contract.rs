//! The contractors: what `result = operation(x, y)` says of each of its three places.
//!
//! Invariant: a projection keeps every value that is part of a solution within the given box.
//! Where an argument may be outside the operation's domain, any result is a solution.

use super::interval::Interval;
use crate::term::Function;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    Add,
    Apply(Function),
}

/// The intervals of the result and of the arguments. A unary operation ignores the last.
pub(super) type Places = [Interval; 3];

impl Operation {
    pub(super) fn places(self) -> usize {
        match self {
            Self::Add => 3,
            Self::Apply(function) => 1 + function.arity(),
        }
    }

    /// The part of one place's interval that the others leave possible.
    #[inline]
    pub(super) fn project(self, place: usize, places: &Places) -> Interval {
        let [result, x, y] = *places;
        let (own, other) = if place == 1 { (x, y) } else { (y, x) };
        let possible = match self {
            Self::Add if place == 0 => x + y,
            Self::Add => result - other,
            Self::Apply(function) if place == 0 => forward(function, x, y),
            Self::Apply(function) if !is_defined(function, x, y) => Interval::ALL,
            Self::Apply(Function::Divide) if place == 1 => result * y,
            Self::Apply(Function::Divide) => factor(y, result, x),
            Self::Apply(function) => backward(function, own, other, result),
        };
        possible.meet(places[place])
    }
}

/// The values of a function on a box.
#[inline]
pub(super) fn forward(function: Function, x: Interval, y: Interval) -> Interval {
    match function {
        _ if !is_defined(function, x, y) => Interval::ALL,
        Function::Multiply => x * y,
        Function::Divide => x.quotients(y).into_iter().fold(Interval::EMPTY, Interval::hull),
        Function::Power(exponent) => x.power(exponent),
        Function::Root(degree) => x.root(degree),
        Function::Abs => x.abs(),
        Function::Min => -(-x).max(-y),
        Function::Max => x.max(y),
        Function::Exp => x.exp(),
        Function::Log => x.log(),
        Function::Sin => x.sin(),
        Function::Cos => x.cos(),
    }
}

/// Whether the whole box is in the function's domain.
#[inline]
fn is_defined(function: Function, x: Interval, y: Interval) -> bool {
    match function {
        Function::Divide => !y.has_zero(),
        Function::Root(degree) => degree % 2 == 1 || x.is_within(Interval::NOT_NEGATIVE),
        Function::Log => x.is_within(Interval::POSITIVE),
        _ => true,
    }
}

/// The values of the argument `own` of a function that is unary or commutative.
#[inline]
fn backward(function: Function, own: Interval, other: Interval, result: Interval) -> Interval {
    let either_sign = |magnitude: Interval| magnitude.meet(own).hull((-magnitude).meet(own));
    match function {
        Function::Multiply => factor(own, other, result),
        Function::Power(exponent) if exponent % 2 == 0 => either_sign(result.root(exponent)),
        Function::Power(exponent) => result.root(exponent),
        Function::Root(degree) if degree % 2 == 0 => {
            result.meet(Interval::NOT_NEGATIVE).map(|root| root.power(degree))
        }
        Function::Root(degree) => result.power(degree),
        Function::Abs => either_sign(result.meet(Interval::NOT_NEGATIVE)),
        Function::Min => -under_maximum(-other, -result),
        Function::Max => under_maximum(other, result),
        Function::Exp => result.log(),
        Function::Log => result.exp(),
        Function::Sin => own.angles(Interval::sin, result),
        Function::Cos => own.angles(Interval::cos, result),
        Function::Divide => unreachable!("a quotient has a rule for each argument"),
    }
}

/// The values in `own` that give the `product` with some value of `other`. Each sign of `other` is
/// taken apart, since the gap between the two may cut off an end of `own`.
#[inline]
fn factor(own: Interval, other: Interval, product: Interval) -> Interval {
    if other.has_zero() && product.has_zero() {
        return own;
    }
    let [by_positive, by_negative] = product.quotients(other);
    by_positive.meet(own).hull(by_negative.meet(own))
}

/// An argument is at most the maximum, and is the maximum if the other cannot be.
fn under_maximum(other: Interval, maximum: Interval) -> Interval {
    if other.meet(maximum).is_empty() {
        maximum
    } else {
        Interval { high: maximum.high, ..Interval::ALL }
    }
}
