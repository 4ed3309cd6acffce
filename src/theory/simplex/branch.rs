//! Branching for integer programs. A real formula counts as one if many of its variables have a
//! split disjunction, such as `x <= 0 or x >= 1`. The search then decides those disjunctions that
//! the point of the linear relaxation violates.

use super::Simplex;
use crate::sat::{Branch, Lit, Trail};
use crate::theory::Side;

/// A value satisfies one side of a disjunction if it misses it by less than this share of the
/// distance between the two sides.
const MARGIN: f64 = 1e-6;

/// An integer program has a disjunction for at least one in so many variables.
const VARIABLES_PER_DISJUNCTION: usize = 20;

/// An objective has at least one in so many of the variables.
const VARIABLES_PER_OBJECTIVE_TERM: usize = 4;

impl Simplex {
    pub(super) fn is_integer_program(&self) -> bool {
        let disjunctions = self.atoms.disjunctions().len();
        self.techniques.dive
            && disjunctions > 0
            && VARIABLES_PER_DISJUNCTION * disjunctions >= self.tableau.nonbasic.len()
    }

    /// The objective cutoff. An integer program that is posed as a formula says "the cost is at
    /// most c", so this looks for a long form that is bounded on one side only.
    pub(super) fn find_cutoff(&self) -> Option<Lit> {
        let only_bound =
            |column| self.bounds.get(column, Side::Lower).xor(self.bounds.get(column, Side::Upper));
        let candidates = self
            .atoms
            .columns()
            .filter_map(|c| Some((self.atoms.definition(c).len(), only_bound(c)?)));
        candidates
            .max()
            .filter(|&(length, _)| {
                VARIABLES_PER_OBJECTIVE_TERM * length >= self.tableau.nonbasic.len()
            })
            .map(|best| best.1)
    }

    /// Where the point lies between the sides of a disjunction, from 0 to 1, if it satisfies neither.
    fn height(&self, [down, up]: [Lit; 2]) -> Option<f64> {
        let (low, high) = (self.bounds.approximate(down), self.bounds.approximate(up));
        let value = self.float.as_ref()?.real_value(self.bounds.column(down));
        Some((value - low) / (high - low)).filter(|height| (MARGIN..1.0 - MARGIN).contains(height))
    }

    pub(super) fn find_branches(&self, trail: &Trail, branches: &mut Vec<Branch>) {
        if self.float.is_none() || !self.is_integer_program() {
            return;
        }
        for &[down, up] in self.atoms.disjunctions() {
            if !trail.is_assigned(down.var())
                && !trail.is_assigned(up.var())
                && let Some(height) = self.height([down, up])
            {
                branches.push(Branch { down, up, height });
            }
        }
    }
}
