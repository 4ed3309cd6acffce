//! What the back ends other than the simplex share: the asserted literals as a [`System`] of
//! inequalities with a point, and the duties of a theory around a [`Method`] that moves the point.
//!
//! Invariant: between checks, the point is the solution that the last successful check found. So a
//! method is called only when a new constraint cuts that point off.

mod approximation;
mod constraint;
mod degree;
mod occurrences;
mod point;
mod sparse;
mod system;
#[cfg(test)]
pub(super) mod tests;

pub(super) use approximation::{Approximation, Estimate, approximate};
pub(super) use constraint::{Constraint, Reduction};
pub(super) use degree::by_minimum_degree;
pub(super) use occurrences::{ConstraintId, Occurrences};
pub(super) use point::Point;
pub(super) use sparse::{combine, divide_by_content, merge};
pub(super) use system::System;

use super::{Arithmetic, Atoms, Column, Mark};
use crate::index::IdVec;
use crate::limits::{Limits, UnknownReason};
use crate::number::DeltaRational;
use crate::options::Options;
use crate::sat::{CheckError, Conflict, Lit, Theory, Var};
use crate::statistics::Statistics;

/// Why a method ended without a solution.
#[derive(Debug)]
pub(crate) enum SolveError {
    /// It derived this contradiction.
    Refuted(Box<Constraint>),
    Limit(UnknownReason),
}

impl From<UnknownReason> for SolveError {
    fn from(reason: UnknownReason) -> Self {
        Self::Limit(reason)
    }
}

/// A decision procedure for systems of inequalities.
pub(crate) trait Method: Send {
    fn new(options: &Options) -> Self;

    /// Moves the system's point to a solution. After a failure the caller moves it back.
    fn solve(&mut self, system: &mut System, limits: &Limits) -> Result<(), SolveError>;

    /// Only the first `kept` constraints of the system are as they were.
    fn retract(&mut self, kept: usize);

    /// The table of atoms now has so many columns. No constraint mentions one that has gone.
    fn resize(&mut self, columns: usize);

    fn report(&self, statistics: &mut Statistics);
}

/// A method as a theory.
pub(crate) struct Conjunction<M> {
    system: System,
    method: M,
    conflict: Conflict,
    /// Checks that had to call the method.
    repairs: u64,
}

impl<M: Method> Conjunction<M> {
    pub(crate) fn new(options: &Options) -> Self {
        Self {
            system: System::new(options.run.certify || options.keeps_resolution()),
            method: M::new(options),
            conflict: Conflict::default(),
            repairs: 0,
        }
    }
}

impl<M: Method> Theory for Conjunction<M> {
    fn assert(&mut self, lit: Lit) -> Result<(), CheckError> {
        self.system.assert(lit);
        Ok(())
    }

    fn check(&mut self, _complete: bool, limits: &Limits) -> Result<(), CheckError> {
        if self.system.is_violated(limits)? {
            self.repairs += 1;
            if let Err(error) = self.method.solve(&mut self.system, limits) {
                self.system.point.roll_back();
                return Err(match error {
                    SolveError::Limit(reason) => reason.into(),
                    SolveError::Refuted(contradiction) => {
                        contradiction.explain(&mut self.conflict);
                        CheckError::Conflict
                    }
                });
            }
        }
        self.system.accept_point();
        Ok(())
    }

    fn conflict(&self) -> &Conflict {
        &self.conflict
    }

    fn backtrack(&mut self, kept: usize) {
        let unchanged = self.system.backtrack(kept);
        self.method.retract(unchanged);
    }

    fn polarity(&mut self, atom: Var) -> Option<bool> {
        let constraint = self.system.meaning(atom.positive());
        Some(self.system.point.satisfies(&constraint))
    }
}

impl<M: Method> Arithmetic for Conjunction<M> {
    fn atoms(&self) -> &Atoms {
        &self.system.atoms
    }

    fn atoms_mut(&mut self) -> &mut Atoms {
        &mut self.system.atoms
    }

    fn prepare(&mut self) {
        self.system.fit_atoms();
        self.method.resize(self.system.atoms.mark().columns);
    }

    fn forget(&mut self, mark: Mark) {
        self.system.atoms.truncate(mark);
        self.prepare();
    }

    fn model(&self) -> IdVec<Column, DeltaRational> {
        self.system.point.values().clone()
    }

    fn report(&self, statistics: &mut Statistics) {
        statistics.add("repairs", self.repairs as f64);
        self.method.report(statistics);
    }
}
