//! The points that satisfy a model's literals, lent out between searches to optimise over.

use super::Simplex;
use crate::index::IdVec;
use crate::limits::{Limits, UnknownReason};
use crate::number::DeltaRational;
use crate::sat::{Lit, Theory};
use crate::theory::paths::Paths;
use crate::theory::{Arithmetic, Atoms, Column, Extremum, Side};

/// A conjunction of bounds, and a point in it. Dropping it retracts the bounds.
pub(crate) struct Region<'a> {
    simplex: &'a mut Simplex,
    literals: Vec<Lit>,
    /// How many literals the simplex had been told before.
    before: usize,
    /// If the graph of differences found the point, the tableau is not brought up to it.
    paths: Option<Paths>,
}

impl<'a> Region<'a> {
    /// The `point` is that of the last complete check. The `literals` were asserted then, and they
    /// include all that still are.
    pub(crate) fn new(
        simplex: &'a mut Simplex,
        literals: Vec<Lit>,
        point: IdVec<Column, DeltaRational>,
    ) -> Self {
        let before = simplex.bounds.asserted();
        let paths =
            simplex.differences.decides().then(|| Paths::new(&simplex.atoms, &literals, point));
        if paths.is_none() {
            for &lit in &literals {
                simplex.assert(lit).expect("the literals hold together");
            }
        }
        Self { simplex, literals, before, paths }
    }

    pub(crate) fn atoms(&self) -> &Atoms {
        &self.simplex.atoms
    }

    pub(crate) fn literals(&self) -> &[Lit] {
        &self.literals
    }

    /// Keeps only the first so many literals.
    pub(crate) fn relax(&mut self, kept: usize) {
        self.literals.truncate(kept);
        match &mut self.paths {
            Some(paths) => *paths = Paths::new(&self.simplex.atoms, &self.literals, paths.point()),
            None => self.simplex.backtrack(self.before + kept),
        }
    }

    /// Moves the point as far towards one side of a column as the literals allow.
    pub(crate) fn extremize(
        &mut self,
        objective: Column,
        towards: Side,
        limits: &Limits,
    ) -> Result<Extremum, UnknownReason> {
        match &mut self.paths {
            Some(paths) => paths.extremize(objective, towards, &self.simplex.atoms, limits),
            None => self.simplex.extremize(objective, towards, limits),
        }
    }

    /// Only the entries of variables count.
    pub(crate) fn point(&self) -> IdVec<Column, DeltaRational> {
        self.paths.as_ref().map_or_else(|| self.simplex.model(), Paths::point)
    }
}

impl Drop for Region<'_> {
    fn drop(&mut self) {
        self.simplex.backtrack(self.before);
    }
}
