//! A linear program as its file states it, and the constraints that the conventions make of it.

use super::number::Extended;
use crate::input::{Problem, ReadError, Source};
use crate::number::Rational;
use crate::term::{Comparison, LinearForm, Sort, Term, Terms};

/// A lower and an upper limit; `None` where there is none.
type Interval = (Option<Rational>, Option<Rational>);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RowKind {
    Free,
    AtMost,
    AtLeast,
    Equal,
}

pub(super) struct Row {
    pub(super) at: u32,
    pub(super) kind: RowKind,
    /// Each column's index, in rising order, with its coefficient.
    pub(super) entries: Vec<(usize, Rational)>,
    /// If infinite, then on the side that constrains nothing.
    pub(super) right_side: Option<Extended>,
    pub(super) range: Option<Extended>,
}

impl Row {
    /// False if the column has a coefficient already.
    pub(super) fn insert(&mut self, column: usize, coefficient: Rational) -> bool {
        // Nearly every file lists one column after another.
        let position = match self.entries.last() {
            Some(last) if last.0 < column => Err(self.entries.len()),
            _ => self.entries.binary_search_by_key(&column, |entry| entry.0),
        };
        position.map_err(|at| self.entries.insert(at, (column, coefficient))).is_err()
    }

    fn interval(&self) -> Interval {
        let side = match &self.right_side {
            None => Rational::ZERO,
            Some(Extended::Finite(side)) => side.clone(),
            Some(_) => return (None, None),
        };
        let (width, negative) = match &self.range {
            None => ((self.kind == RowKind::Equal).then_some(Rational::ZERO), false),
            Some(Extended::Finite(range)) => (Some(range.abs()), range.is_negative()),
            Some(infinity) => (None, *infinity == Extended::MinusInfinity),
        };
        match (self.kind, negative) {
            (RowKind::Free, _) => (None, None),
            (RowKind::AtMost, _) | (RowKind::Equal, true) => {
                (width.map(|width| &side - &width), Some(side))
            }
            (RowKind::AtLeast, _) | (RowKind::Equal, false) => {
                (Some(side.clone()), width.map(|width| &side + &width))
            }
        }
    }
}

#[derive(Default)]
pub(super) struct Column<'a> {
    pub(super) name: &'a [u8],
    pub(super) at: u32,
    /// The outer `None` says that the file states no lower bound.
    pub(super) lower: Option<Option<Rational>>,
    pub(super) upper: Option<Rational>,
    /// Whether it may also be zero.
    pub(super) semicontinuous: bool,
}

impl Column<'_> {
    fn interval(&self) -> Interval {
        let upper = self.upper.clone();
        let implied =
            || (!upper.as_ref().is_some_and(Rational::is_negative)).then_some(Rational::ZERO);
        match (self.lower.clone().unwrap_or_else(implied), upper) {
            interval if !self.semicontinuous => interval,
            // The relaxation is the smallest interval that holds both zero and the stated one.
            (Some(lower), Some(upper)) if lower > upper => {
                (Some(Rational::ZERO), Some(Rational::ZERO))
            }
            (lower, upper) => (
                lower.map(|lower| lower.min(Rational::ZERO)),
                upper.map(|upper| upper.max(Rational::ZERO)),
            ),
        }
    }
}

#[derive(Default)]
pub(super) struct Program<'a> {
    pub(super) rows: Vec<Row>,
    pub(super) columns: Vec<Column<'a>>,
}

impl Program<'_> {
    pub(super) fn into_problem(
        self,
        source: &Source<'_>,
        terms: &mut Terms,
    ) -> Result<Problem, ReadError> {
        let mut problem = Problem::default();
        for column in &self.columns {
            source.poll()?;
            let variable = terms.fresh_variable(Sort::Real);
            problem.variables.push((column.name.to_vec(), variable));
            let sum = [(variable, Rational::ONE)];
            let bounds = confine(terms, &sum, column.interval());
            problem.assertions.extend(bounds.map(|bound| (bound, column.at)));
        }
        for row in self.rows {
            source.poll()?;
            let interval = row.interval();
            let mut form = LinearForm::default();
            for (column, coefficient) in row.entries {
                form.monomials.push((problem.variables[column].1, coefficient));
            }
            form.collect();
            let bounds = confine(terms, &form.monomials, interval);
            problem.assertions.extend(bounds.map(|bound| (bound, row.at)));
        }
        Ok(problem)
    }
}

/// The comparisons that keep a collected sum of variables within an interval.
fn confine(
    terms: &mut Terms,
    sum: &[(Term, Rational)],
    (lower, upper): Interval,
) -> impl Iterator<Item = Term> {
    let limits = match lower == upper {
        true => [(Comparison::Equal, lower), (Comparison::Equal, None)],
        false => [(Comparison::AtLeast, lower), (Comparison::AtMost, upper)],
    };
    limits.into_iter().filter_map(|(comparison, limit)| {
        let mut form = LinearForm { constant: -limit?, monomials: sum.to_vec() };
        Some(terms.compare_with_zero(&mut form, comparison))
    })
}
