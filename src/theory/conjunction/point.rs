//! A value for each variable, with a way back to the last solution.

use super::approximation::{Estimate, approximate};
use super::constraint::Constraint;
use crate::index::IdVec;
use crate::number::DeltaRational;
use crate::theory::Column;

#[derive(Default)]
pub(crate) struct Point {
    exact: IdVec<Column, DeltaRational>,
    approximate: IdVec<Column, f64>,
    /// The committed values of the variables that have moved since.
    committed: Vec<(Column, DeltaRational)>,
    has_moved: IdVec<Column, bool>,
}

impl Point {
    pub(super) fn resize(&mut self, columns: usize) {
        self.exact.resize(columns, DeltaRational::ZERO);
        self.approximate.resize(columns, 0.0);
        self.has_moved.resize(columns, false);
    }

    pub(crate) fn values(&self) -> &IdVec<Column, DeltaRational> {
        &self.exact
    }

    pub(crate) fn set(&mut self, variable: Column, value: DeltaRational) {
        self.approximate[variable] = approximate(&value.real);
        let old = std::mem::replace(&mut self.exact[variable], value);
        if !std::mem::replace(&mut self.has_moved[variable], true) {
            self.committed.push((variable, old));
        }
    }

    pub(super) fn commit(&mut self) {
        self.committed.drain(..).for_each(|(variable, _)| self.has_moved[variable] = false);
    }

    pub(crate) fn roll_back(&mut self) {
        for (variable, value) in self.committed.drain(..) {
            self.has_moved[variable] = false;
            self.approximate[variable] = approximate(&value.real);
            self.exact[variable] = value;
        }
    }

    #[inline]
    pub(crate) fn satisfies(&self, constraint: &Constraint) -> bool {
        let estimate = constraint.approximation().evaluate(|x, _| self.approximate[x]);
        !estimate.is_negative().unwrap_or_else(|| self.sum(constraint, None) < DeltaRational::ZERO)
    }

    /// The bound that a constraint puts on one of its variables while the others stay put.
    pub(crate) fn bound(&self, constraint: &Constraint, variable: Column) -> DeltaRational {
        let coefficient = constraint.coefficient(variable).expect("it has the variable");
        &self.sum(constraint, Some(variable)) * &-coefficient.recip()
    }

    /// An estimate of [`Point::bound`].
    #[inline]
    pub(crate) fn estimate_bound(&self, constraint: &Constraint, variable: Column) -> Estimate {
        let mut own = 0.0;
        let rest = constraint.approximation().evaluate(|other, coefficient| {
            if other == variable {
                own = coefficient;
                return 0.0;
            }
            self.approximate[other]
        });
        let value = -rest.value / own;
        // The quotient may leave the range in which errors are relative.
        Estimate { value, error: rest.error / own.abs() + f64::MIN_POSITIVE }
    }

    fn sum(&self, constraint: &Constraint, without: Option<Column>) -> DeltaRational {
        let terms = constraint.terms().iter().filter(|term| Some(term.0) != without);
        let sum = DeltaRational::dot(terms.map(|(variable, a)| (a, &self.exact[*variable])));
        &sum + constraint.constant()
    }
}
