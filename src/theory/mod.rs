//! The back ends that decide conjunctions of linear atoms.

mod atoms;
mod bpa;
mod conjunction;
mod cra;
mod cutting_plane;
mod difference;
mod elimination;
mod extremum;
mod paths;
pub(crate) mod recorder;
pub(crate) mod simplex;
mod wrapper;

pub(crate) use atoms::{Atoms, Column, Mark, Side};
pub(crate) use cutting_plane::CuttingPlane;
pub(crate) use extremum::Extremum;
pub(crate) use {bpa::Bpa, conjunction::Conjunction, cra::Cra, elimination::Elimination};

use crate::index::IdVec;
use crate::limits::{Limits, UnknownReason};
use crate::number::DeltaRational;
use crate::sat::Theory;
use crate::statistics::Statistics;

/// A theory whose atoms are bounds on linear forms.
pub(crate) trait Arithmetic: Theory + Send {
    fn atoms(&self) -> &Atoms;

    /// For the encoder, which only adds, and only between searches.
    fn atoms_mut(&mut self) -> &mut Atoms;

    /// Called before each search, to catch up with the table of atoms.
    fn prepare(&mut self);

    /// Truncates the table of atoms, and frees what was kept for the rest. No literal over a
    /// later atom is asserted. The mark may lie beyond what was last prepared.
    fn forget(&mut self, mark: Mark);

    /// After a complete check has succeeded: a point that satisfies every asserted literal.
    /// Only the entries of variables count, not those of forms.
    fn model(&self) -> IdVec<Column, DeltaRational>;

    /// Inequalities that tighten the linear relaxation of the asserted literals.
    fn cutting_planes(&mut self, _limits: &Limits) -> Result<Vec<CuttingPlane>, UnknownReason> {
        Ok(Vec::new())
    }

    fn report(&self, statistics: &mut Statistics);

    /// The conjunctions that a [`recorder::Recorder`] has kept since the last call, as scripts.
    fn take_hardest(&mut self) -> Vec<String> {
        Vec::new()
    }
}
