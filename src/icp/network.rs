//! A problem as the search sees it: variables, three-address constraints, and clauses of bounds.
//!
//! A [`Lit`] stands for a variable or its negative. So negation is free, and every bound is an
//! upper bound: `x ≥ 1` is `-x ≤ -1`. A Boolean variable is true when it is positive.

use std::ops::Not;

use super::contract::Operation;
use super::interval::{End, Interval};
use crate::index::IdVec;
use crate::sat::{Lit, Var};

/// The literal `side ≤ value`, or `side < value`. It is a plain value, so one is made whenever a
/// deduction or a split needs it, and costs nothing once no clause holds it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Bound {
    value: f64,
    open: bool,
    pub(super) side: Lit,
}

impl Bound {
    #[inline]
    pub(super) fn new(side: Lit, end: End) -> Self {
        Self { value: end.value, open: end.open, side }
    }

    /// The literal that gives a Boolean variable this value.
    pub(super) fn boolean(var: Var, value: bool) -> Self {
        Self::new(var.positive(), End::closed(0.0)).negate_if(value)
    }

    #[inline]
    pub(super) fn end(self) -> End {
        End { value: self.value, open: self.open }
    }

    pub(super) fn negate_if(self, negate: bool) -> Self {
        if negate { !self } else { self }
    }
}

impl Not for Bound {
    type Output = Self;
    #[inline]
    fn not(self) -> Self {
        Self { value: -self.value, open: !self.open, side: !self.side }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Domain {
    Boolean,
    Integer,
    Real,
}

/// `places[0] = operation(places[1], places[2])`. A unary operation repeats its argument.
#[derive(Clone, Copy, Debug)]
pub(super) struct Primitive {
    pub(super) operation: Operation,
    pub(super) places: [Lit; 3],
}

#[derive(Default)]
pub(super) struct Network {
    pub(super) domains: IdVec<Var, Domain>,
    /// The enclosure of each constant. Other variables start unbounded.
    pub(super) ranges: IdVec<Var, Interval>,
    /// The numeric variables of the input. They determine the others, so only they are split.
    pub(super) inputs: Vec<Var>,
    pub(super) primitives: Vec<Primitive>,
    pub(super) clauses: Vec<Vec<Bound>>,
}

impl Network {
    pub(super) fn variable(&mut self, domain: Domain, range: Interval) -> Var {
        self.ranges.push(range);
        self.domains.add(domain)
    }

    pub(super) fn boolean(&mut self) -> Bound {
        Bound::boolean(self.variable(Domain::Boolean, Interval::ALL), true)
    }
}
