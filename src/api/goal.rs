//! What a solver's objectives ask for, as the user's terms.

use num_rational::BigRational;

use super::error::Error;
use super::solver::Solver;
use super::typed::{Bool, Real};
use crate::optimize;

/// What an [`Objective`](crate::Objective) asks for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Goal {
    /// The least value of a term.
    Minimize(Real),
    /// The greatest value of a term.
    Maximize(Real),
    /// The least cost of a group of soft constraints: its name, and each formula with its weight.
    Satisfy(String, Vec<(Bool, BigRational)>),
}

impl Solver {
    /// The goal of each of the [`objectives`](Solver::objectives). The terms are as
    /// [`Solver::load`] gives them, so a script's objectives can be passed to another solver.
    ///
    /// ```
    /// let mut solver = smt_lra::Solver::new();
    /// solver.run_str("(declare-const x Real) (maximize x)")?;
    /// assert!(matches!(solver.goals()?[..], [smt_lra::Goal::Maximize(_)]));
    /// # Ok::<(), smt_lra::Error>(())
    /// ```
    pub fn goals(&self) -> Result<Vec<Goal>, Error> {
        let objectives = self.context.solver.objectives();
        let roots: Vec<_> = objectives.iter().flat_map(|each| each.goal.terms()).collect();
        let mut raised = self.raise(&roots)?.into_iter();
        let mut next = || raised.next().expect("each root is raised");
        let goals = objectives.iter().map(|objective| match &objective.goal {
            optimize::Goal::Minimize(_) => Goal::Minimize(Real(next())),
            optimize::Goal::Maximize(_) => Goal::Maximize(Real(next())),
            optimize::Goal::Satisfy(softs) => {
                let group = String::from_utf8_lossy(&objective.name).trim_matches('|').to_owned();
                let softs = softs.iter().map(|soft| (Bool(next()), (&soft.weight).into()));
                Goal::Satisfy(group, softs.collect())
            }
        });
        Ok(goals.collect())
    }
}
