//! A linear program as its file states it, and the constraints that the conventions make of it.

use super::number::Extended;
use super::objective::Objective;
use super::warnings::{Warning, Warnings};
use crate::input::smt2::show;
use crate::input::{Diagnostic, LinearObjective, Problem, ReadError, Source};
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

pub(super) struct Row<'a> {
    pub(super) name: &'a [u8],
    pub(super) at: u32,
    pub(super) kind: RowKind,
    /// Each column's index, in rising order, with its coefficient.
    pub(super) entries: Vec<(usize, Rational)>,
    /// If infinite, then on the side that constrains nothing.
    pub(super) right_side: Option<Extended>,
    pub(super) range: Option<Extended>,
}

impl Row<'_> {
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
    /// Where the file states an upper bound, if it does, even an infinite one.
    pub(super) upper_at: Option<u32>,
    /// Whether it stands between integer markers.
    pub(super) is_marked: bool,
    /// Whether it may also be zero.
    pub(super) semicontinuous: bool,
}

impl Column<'_> {
    /// The bounds, with the defaults for those that the file does not state.
    fn with_defaults(&self, warnings: &mut Warnings) -> Interval {
        let (name, upper) = (|| show(self.name), self.upper.clone());
        match (self.lower.clone(), self.upper_at) {
            (None, None) if self.is_marked => {
                warnings.add(Warning::MarkedWithoutBounds, self.at, || {
                    format!(
                        "the integer column {} has no bounds, so it lies in 0..1, as in HiGHS; \
                         some solvers give it no upper bound",
                        name()
                    )
                });
                (Some(Rational::ZERO), Some(Rational::ONE))
            }
            (Some(lower), None) if self.is_marked => {
                warnings.add(Warning::MarkedWithoutUpper, self.at, || {
                    format!(
                        "the integer column {} has only a lower bound, so it has no upper one, as \
                         in HiGHS; some solvers make that 1",
                        name()
                    )
                });
                (lower, None)
            }
            (None, Some(at)) if upper.as_ref().is_some_and(Rational::is_negative) => {
                warnings.add(Warning::NegativeUpper, at, || {
                    format!(
                        "the negative upper bound takes away the lower bound 0 of {}; HiGHS keeps \
                         it and finds no solution. State LO or MI",
                        name()
                    )
                });
                (None, upper)
            }
            (lower, _) => (lower.unwrap_or(Some(Rational::ZERO)), upper),
        }
    }

    fn interval(&self, warnings: &mut Warnings) -> Interval {
        match self.with_defaults(warnings) {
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
    pub(super) rows: Vec<Row<'a>>,
    pub(super) columns: Vec<Column<'a>>,
    pub(super) objective: Objective<'a>,
    pub(super) warnings: Warnings,
}

impl Program<'_> {
    /// The row that `OBJNAME` chose, or else the first free one, over the columns' variables.
    fn find_objective(&self, variables: &[(Vec<u8>, Term)]) -> Result<LinearObjective, Diagnostic> {
        let Objective { chosen, maximizes, quadratic_at, integer_at } = self.objective;
        let fault = |at, cause: &str| Diagnostic { at, cause: cause.into() };
        if let Some(at) = quadratic_at {
            return Err(fault(at, "a quadratic objective cannot be optimised"));
        }
        let mut free = self.rows.iter().filter(|row| row.kind == RowKind::Free);
        let row = free.find(|row| chosen.is_none_or(|name| name.text == row.name));
        let row = row.ok_or_else(|| match chosen {
            Some(name) => fault(name.at, &format!("the objective {name} is not an N row")),
            None => fault(0, "there is no N row, and so no objective"),
        })?;
        let constant = match &row.right_side {
            None => Rational::ZERO,
            // The row reads `objective - constant`, as any other reads `sum - side`.
            Some(Extended::Finite(side)) => -side,
            Some(_) => return Err(fault(row.at, "the objective's constant is infinite")),
        };
        let monomials = row.entries.iter().map(|(column, c)| (variables[*column].1, c.clone()));
        let mut form = LinearForm { monomials: monomials.collect(), constant };
        form.collect();
        Ok(LinearObjective { name: row.name.into(), form, maximizes, integer_at })
    }

    pub(super) fn into_problem(
        mut self,
        source: &Source<'_>,
        terms: &mut Terms,
    ) -> Result<Problem, ReadError> {
        let mut problem = Problem::default();
        for column in &self.columns {
            source.poll()?;
            let variable = terms.fresh_variable(Sort::Real);
            problem.variables.push((column.name.to_vec(), variable));
            let sum = [(variable, Rational::ONE)];
            let bounds = confine(terms, &sum, column.interval(&mut self.warnings));
            problem.assertions.extend(bounds.map(|bound| (bound, column.at)));
        }
        problem.objective = Some(self.find_objective(&problem.variables));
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
        problem.warnings = self.warnings.into_diagnostics();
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
