//! The stack of bounds, each with its reason.
//!
//! Invariant: each bound is at least as tight as the one that it replaces, up to the tolerance of
//! the numbers.

use std::sync::Arc;

use crate::index::IdVec;
use crate::theory::conjunction::{Approximation, Estimate};
use crate::theory::{Column, Side};

const UNBOUNDED: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// The value of a bound: exact, or a float.
pub(super) trait BoundValue: Clone + PartialOrd {
    /// NaN if it is out of range.
    fn to_float(&self) -> f64;
}

pub(super) struct Bound<R, V> {
    pub(super) variable: Column,
    pub(super) side: Side,
    pub(super) value: V,
    /// The row that implies it under the earlier bounds; none for a decision.
    pub(super) reason: Option<Arc<R>>,
    /// The position of the bound that it replaces.
    pub(super) replaced: Option<u32>,
    /// How many bounds on this side of the variable its level has had, with itself.
    pub(super) improvements: u32,
}

/// How high a row's left-hand side can get within the bounds.
pub(super) struct Reach {
    /// Without the unbounded terms.
    pub(super) peak: Estimate,
    pub(super) unbounded_terms: usize,
}

pub(super) struct Trail<R, V> {
    pub(super) bounds: Vec<Bound<R, V>>,
    /// The bounds before this position have been propagated.
    pub(super) head: usize,
    /// The position of the bound in force on each side of each variable.
    current: IdVec<Column, [Option<u32>; 2]>,
    /// Those bounds as floats, infinite exactly where there is none.
    floats: IdVec<Column, [f64; 2]>,
}

impl<R, V> Default for Trail<R, V> {
    fn default() -> Self {
        Self { bounds: Vec::new(), head: 0, current: IdVec::default(), floats: IdVec::default() }
    }
}

impl<R, V: BoundValue> Trail<R, V> {
    pub(super) fn resize(&mut self, columns: usize) {
        self.current.resize(columns, [None; 2]);
        self.floats.resize(columns, UNBOUNDED);
    }

    #[inline]
    pub(super) fn position(&self, variable: Column, side: Side) -> Option<usize> {
        self.current[variable][side as usize].map(|position| position as usize)
    }

    #[inline]
    pub(super) fn value(&self, variable: Column, side: Side) -> Option<&V> {
        self.position(variable, side).map(|position| &self.bounds[position].value)
    }

    #[inline]
    pub(super) fn float(&self, variable: Column, side: Side) -> f64 {
        self.floats[variable][side as usize]
    }

    #[inline]
    pub(super) fn width(&self, variable: Column) -> f64 {
        self.float(variable, Side::Upper) - self.float(variable, Side::Lower)
    }

    /// The count of improvements that a new bound would have, in the level that starts at position
    /// `level`. Replacing a bound that has not been propagated yet does not count: that cannot
    /// feed a cycle.
    #[inline]
    pub(super) fn improvements(&self, variable: Column, side: Side, level: usize) -> u32 {
        let recent = self.position(variable, side).filter(|&position| position >= level);
        recent.map_or(1, |position| {
            self.bounds[position].improvements.saturating_add((position < self.head).into())
        })
    }

    #[inline]
    pub(super) fn reach(&self, row: &Approximation) -> Reach {
        let mut unbounded_terms = 0;
        let peak = row.evaluate(|variable, coefficient| {
            let bound = self.float(variable, Approximation::side(coefficient).opposite());
            unbounded_terms += usize::from(bound.is_infinite());
            if bound.is_infinite() { 0.0 } else { bound }
        });
        Reach { peak, unbounded_terms }
    }

    /// Moves the head past a bound, and says whether that has anything to propagate.
    #[inline]
    pub(super) fn advance(&mut self) -> bool {
        let bound = &self.bounds[self.head];
        let is_repeat = |replaced: u32| self.bounds[replaced as usize].value == bound.value;
        let is_news = self.position(bound.variable, bound.side) == Some(self.head)
            && (bound.reason.is_some() || !bound.replaced.is_some_and(is_repeat));
        self.head += 1;
        is_news
    }

    /// Adds a bound to the level that starts at position `level`.
    pub(super) fn push(
        &mut self,
        (variable, side): (Column, Side),
        value: V,
        reason: Option<Arc<R>>,
        level: usize,
    ) {
        let improvements = self.improvements(variable, side, level);
        let replaced = self.current[variable][side as usize];
        self.bounds.push(Bound { variable, side, value, reason, replaced, improvements });
        self.enforce(self.bounds.len() - 1);
    }

    /// Puts the bound at a position in force.
    #[inline]
    pub(super) fn enforce(&mut self, position: usize) {
        let Bound { variable, side, .. } = self.bounds[position];
        self.set(variable, side, Some(position as u32));
    }

    /// Puts the bound that it replaced in force, but leaves it on the trail.
    #[inline]
    pub(super) fn suspend(&mut self, position: usize) {
        let Bound { variable, side, replaced, .. } = self.bounds[position];
        self.set(variable, side, replaced);
    }

    pub(super) fn truncate(&mut self, length: usize) {
        (length..self.bounds.len()).rev().for_each(|position| self.suspend(position));
        self.bounds.truncate(length);
        self.head = self.head.min(length);
    }

    #[inline]
    fn set(&mut self, variable: Column, side: Side, position: Option<u32>) {
        let float = position.map(|position| self.bounds[position as usize].value.to_float());
        self.current[variable][side as usize] = position;
        self.floats[variable][side as usize] = float.unwrap_or(UNBOUNDED[side as usize]);
    }
}
