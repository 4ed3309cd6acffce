//! Objectives and soft constraints, as the library's users see them.

use std::cmp::Ordering;
use std::fmt;

use num_rational::BigRational;

use super::{Bool, Error, ErrorKind, Expression, Real, Solver};
use crate::input::smt2::write_symbol;
use crate::optimize::{Extended, Goal, Soft};
use crate::term::Term;

/// A handle on an objective of a [`Solver`]. It ends with the scope in which it was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Objective(u64);

/// The best value of an objective, or a bound on that.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Optimum {
    /// Below every number.
    MinusInfinity,
    /// Models come as close to this from below as one likes, but none reaches it.
    JustBelow(BigRational),
    /// A model has this value.
    Exactly(BigRational),
    /// Models come as close to this from above as one likes, but none reaches it.
    JustAbove(BigRational),
    /// Above every number.
    Infinity,
}

impl Optimum {
    fn of(value: &Extended) -> Self {
        match value {
            Extended::MinusInfinity => Self::MinusInfinity,
            Extended::Finite(number, Ordering::Less) => Self::JustBelow(number.into()),
            Extended::Finite(number, Ordering::Equal) => Self::Exactly(number.into()),
            Extended::Finite(number, Ordering::Greater) => Self::JustAbove(number.into()),
            Extended::Infinity => Self::Infinity,
        }
    }
}

/// Prints `-oo`, `5 - epsilon`, `5/2`, `5 + epsilon` or `oo`.
impl fmt::Display for Optimum {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::MinusInfinity => write!(out, "-oo"),
            Self::JustBelow(number) => write!(out, "{number} - epsilon"),
            Self::Exactly(number) => write!(out, "{number}"),
            Self::JustAbove(number) => write!(out, "{number} + epsilon"),
            Self::Infinity => write!(out, "oo"),
        }
    }
}

impl Solver {
    /// Makes the checks in this scope look for the least value of a term. The option `priority`
    /// says how several objectives combine. Fails if the term is not linear, or the back end cannot
    /// optimise.
    ///
    /// ```
    /// use smt_lra::{Answer, Solver};
    ///
    /// let mut solver = Solver::new();
    /// let (x, y) = (solver.new_real(), solver.new_real());
    /// solver.assert((2 * &x).at_least(3) | x.equals(7))?;
    /// solver.assert(y.less_than(&x))?;
    /// let (first, second) = (solver.minimize(&x)?, solver.maximize(&y)?);
    /// assert_eq!(solver.check()?, Answer::Sat);
    /// assert_eq!(solver.optimum(first)?.to_string(), "3/2");
    /// assert_eq!(solver.optimum(second)?.to_string(), "3/2 - epsilon");
    /// # Ok::<(), smt_lra::Error>(())
    /// ```
    pub fn minimize(&mut self, term: impl Into<Real>) -> Result<Objective, Error> {
        let term = self.lower_objective(&term.into().0)?;
        Ok(self.add_unnamed(Goal::Minimize(term)))
    }

    /// Like [`Solver::minimize`], for the greatest value.
    pub fn maximize(&mut self, term: impl Into<Real>) -> Result<Objective, Error> {
        let term = self.lower_objective(&term.into().0)?;
        Ok(self.add_unnamed(Goal::Maximize(term)))
    }

    /// Adds a formula that a model may break, at the cost of a weight. All those of one group make
    /// one objective, which is returned: to minimise the sum of their costs. Fails as
    /// [`Solver::minimize`] does, or if the weight is not a constant.
    pub fn assert_soft(
        &mut self,
        group: &str,
        formula: impl Into<Bool>,
        weight: impl Into<Real>,
    ) -> Result<Objective, Error> {
        let formula = self.lower_objective(&formula.into().0)?;
        let weight = self.lower_objective(&weight.into().0)?;
        let weight = self.context.solver.terms().as_constant(weight).cloned();
        let weight =
            weight.ok_or_else(|| Error::new(ErrorKind::Input, "the weight is not a constant"))?;
        let mut name = Vec::new();
        if !group.is_empty() {
            write_symbol(&mut name, group.as_bytes());
        }
        Ok(Objective(
            self.context.add_objective(&name, Goal::Satisfy(vec![Soft { formula, weight }])),
        ))
    }

    /// The objectives in scope, in their order, with those that scripts have made.
    pub fn objectives(&self) -> Vec<Objective> {
        self.context
            .solver
            .objectives()
            .iter()
            .map(|objective| Objective(objective.serial))
            .collect()
    }

    /// The best value of an objective. Fails unless the last check found it and nothing has been
    /// added or popped since.
    pub fn optimum(&self, objective: Objective) -> Result<Optimum, Error> {
        match self.optimum_bounds(objective)? {
            (lower, upper) if lower == upper => Ok(upper),
            _ => Err(Error::new(
                ErrorKind::Unavailable,
                "there is no optimum: the last check answered unknown",
            )),
        }
    }

    /// The lower and the upper end of what the last check found of an optimum. They differ only
    /// after [`Answer::Unknown`](crate::Answer::Unknown); [`Solver::value`] then reads the best
    /// model, if one was found.
    pub fn optimum_bounds(&self, objective: Objective) -> Result<(Optimum, Optimum), Error> {
        let unavailable = |cause| Error::new(ErrorKind::Unavailable, cause);
        let position = self.objectives().iter().position(|&other| other == objective);
        let position =
            position.ok_or_else(|| unavailable("the objective is not in scope".into()))?;
        let known = &self.context.intervals().map_err(unavailable)?[position];
        Ok((Optimum::of(&known.lower), Optimum::of(&known.upper)))
    }

    fn lower_objective(&mut self, expression: &Expression) -> Result<Term, Error> {
        self.context
            .solver
            .expect_optimizer()
            .map_err(|cause| Error::new(ErrorKind::Option, cause))?;
        let term = self.lower_expression(expression)?;
        if !self.context.solver.terms().is_linear(term) {
            return Err(Error::new(
                ErrorKind::Input,
                "the term is not linear, so it cannot be optimised",
            ));
        }
        Ok(term)
    }

    /// A script's `get-objectives` shows it under its place in the order.
    fn add_unnamed(&mut self, goal: Goal) -> Objective {
        let name = format!("|objective {}|", self.context.solver.objectives().len() + 1);
        Objective(self.context.add_objective(name.as_bytes(), goal))
    }
}
