//! The current point in floating point. It tells cheaply which sleeping slacks seem to violate a
//! bound, and which value an atom seems to have. It only chooses what to try.

use std::cmp::Ordering;

use super::worklist::Worklist;
use crate::index::{Id, IdVec};
use crate::number::DeltaRational;
use crate::theory::{Atoms, Column};

/// Differences below this share of the magnitudes summed are taken for rounding errors.
const TOLERANCE: f64 = 1e-12;

/// The real part and the δ part.
pub(super) type Approximation = [f64; 2];

#[inline]
pub(super) fn approximate(value: &DeltaRational) -> Approximation {
    [value.real.to_f64(), value.delta.to_f64()]
}

/// A computed value, and how large its rounding errors may be.
#[derive(Clone, Copy)]
pub(super) struct Estimate {
    pub(super) value: Approximation,
    magnitude: Approximation,
}

impl Estimate {
    #[inline]
    pub(super) fn compare(self, bound: Approximation) -> Ordering {
        let part = |index: usize| {
            let difference = self.value[index] - bound[index];
            let tolerance = TOLERANCE * self.magnitude[index];
            (difference > tolerance).cmp(&(difference < -tolerance))
        };
        part(0).then(part(1))
    }
}

#[derive(Default)]
pub(super) struct Shadow {
    /// Up to date for each variable that is not `stale`.
    point: IdVec<Column, Approximation>,
    pub(super) stale: Worklist,
    /// Where each column's definition lies in `monomials`. A variable is defined as itself.
    spans: IdVec<Column, (u32, u32)>,
    monomials: Vec<(Column, f64)>,
    /// For each variable, the slacks over it that have a bound, as a stack.
    watchers: IdVec<Column, Vec<(Column, f64)>>,
}

impl Shadow {
    pub(super) fn add_column(&mut self, atoms: &Atoms) {
        let column = self.point.add([0.0; 2]);
        let start = self.monomials.len() as u32;
        match atoms.definition(column) {
            [] => self.monomials.push((column, 1.0)),
            form => self.monomials.extend(form.iter().map(|(x, c)| (*x, c.to_f64()))),
        }
        self.spans.push((start, self.monomials.len() as u32));
        self.watchers.push(Vec::new());
        self.stale.resize(column.index() + 1);
    }

    pub(super) fn truncate(&mut self, columns: usize) {
        self.point.truncate(columns);
        self.spans.truncate(columns);
        self.monomials.truncate(self.spans.last().map_or(0, |span| span.1 as usize));
        self.watchers.truncate(columns);
        self.stale.resize(columns);
    }

    /// The slacks over a variable that have a bound, each with the variable's coefficient.
    #[inline]
    pub(super) fn watchers(&self, variable: Column) -> &[(Column, f64)] {
        &self.watchers[variable]
    }

    /// Starts or stops watching a slack. Slacks stop in the reverse of the order in which they start.
    #[inline]
    pub(super) fn watch(&mut self, slack: Column, start_watching: bool) {
        let (start, end) = self.spans[slack];
        for &(variable, coefficient) in &self.monomials[start as usize..end as usize] {
            match start_watching {
                true => self.watchers[variable].push((slack, coefficient)),
                false => drop(self.watchers[variable].pop()),
            }
        }
    }

    /// Records a variable's value, and returns the bounded slacks whose values that changes.
    #[inline]
    pub(super) fn set(&mut self, variable: Column, value: Approximation) -> &[(Column, f64)] {
        let old = std::mem::replace(&mut self.point[variable], value);
        if old == value { &[] } else { &self.watchers[variable] }
    }

    #[inline]
    pub(super) fn estimate(&self, column: Column) -> Estimate {
        let (start, end) = self.spans[column];
        let mut estimate = Estimate { value: [0.0; 2], magnitude: [0.0; 2] };
        for &(variable, coefficient) in &self.monomials[start as usize..end as usize] {
            for (part, value) in self.point[variable].into_iter().enumerate() {
                estimate.value[part] += coefficient * value;
                estimate.magnitude[part] += (coefficient * value).abs();
            }
        }
        estimate
    }
}
