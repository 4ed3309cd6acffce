//! The values that an optimum can have, and what is known of one during a search.

use std::cmp::Ordering;
use std::ops::Neg;

use crate::number::{DeltaRational, Rational};
use crate::term::{Model, Term, Terms, Value};

/// A real number, one just beside it, or an infinity. The derived order is the right one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Extended {
    MinusInfinity,
    /// The second part says on which side of the number the value lies: `Greater` is `v + ε`.
    Finite(Rational, Ordering),
    Infinity,
}

impl Extended {
    pub(super) fn exactly(value: Rational) -> Self {
        Self::Finite(value, Ordering::Equal)
    }

    /// The number that it is, or is beside.
    pub(super) fn number(&self) -> Option<&Rational> {
        let Self::Finite(number, _) = self else { return None };
        Some(number)
    }

    pub(super) fn to_f64(&self) -> f64 {
        match self {
            Self::MinusInfinity => f64::NEG_INFINITY,
            Self::Finite(number, _) => number.to_f64(),
            Self::Infinity => f64::INFINITY,
        }
    }

    /// The number that it is.
    pub(super) fn attained(&self) -> Option<&Rational> {
        let Self::Finite(number, Ordering::Equal) = self else { return None };
        Some(number)
    }
}

impl From<DeltaRational> for Extended {
    fn from(value: DeltaRational) -> Self {
        Self::Finite(value.real, value.delta.sign())
    }
}

impl Neg for &Extended {
    type Output = Extended;
    fn neg(self) -> Extended {
        match self {
            Extended::MinusInfinity => Extended::Infinity,
            Extended::Finite(number, side) => Extended::Finite(-number, side.reverse()),
            Extended::Infinity => Extended::MinusInfinity,
        }
    }
}

/// An optimum lies between these, and is known when they are equal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Interval {
    pub(crate) lower: Extended,
    pub(crate) upper: Extended,
}

impl Interval {
    pub(crate) const ALL: Self = Self { lower: Extended::MinusInfinity, upper: Extended::Infinity };

    pub(crate) fn is_point(&self) -> bool {
        self.lower == self.upper
    }

    pub(super) fn negate_if(&self, negate: bool) -> Self {
        if negate { Self { lower: -&self.upper, upper: -&self.lower } } else { self.clone() }
    }
}

/// Models that reach a cost: one model, or a line of them that comes ever closer to it.
#[derive(Clone, Debug, Default)]
pub(super) struct Witness {
    pub(super) model: Model,
    /// How far each real variable moves in one step along the line. A ray goes on for ever. A line
    /// towards a bound that is not attained would reach that bound after one step.
    pub(super) step: Vec<(Term, Rational)>,
}

impl Witness {
    pub(super) fn after(&self, steps: &Rational, terms: &Terms) -> Model {
        let mut model = self.model.clone();
        for (variable, step) in &self.step {
            if let Value::Real(mut value) = model.variable(terms, *variable) {
                value.add_product(steps, step);
                model.set(*variable, Value::Real(value));
            }
        }
        model
    }
}
