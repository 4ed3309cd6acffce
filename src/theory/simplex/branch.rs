//! Decisions for integer programs: branch where the point lies in a gap, such as a 0/1 variable
//! at one half, and keep the point cheap in the meantime.

use super::Simplex;
use crate::sat::{Branch, Lit, Trail};
use crate::theory::Side;

/// Nearer than this share of a gap to one of its ends, a value counts as being at it.
const MARGIN: f64 = 1e-6;

impl Simplex {
    /// Whether gaps are so much of the problem that it should be treated as an integer program.
    pub(super) fn is_integer_program(&self) -> bool {
        let gaps = self.atoms.gaps().len();
        self.techniques.dive && gaps > 0 && 20 * gaps >= self.tableau.nonbasic.len()
    }

    /// The only bound of the longest form, if that form spans a good part of the variables.
    pub(super) fn find_budget(&self) -> Option<Lit> {
        let only_bound =
            |column| self.bounds.get(column, Side::Lower).xor(self.bounds.get(column, Side::Upper));
        let candidates = self
            .atoms
            .columns()
            .filter_map(|c| Some((self.atoms.definition(c).len(), only_bound(c)?)));
        candidates
            .max()
            .filter(|&(length, _)| 4 * length >= self.tableau.nonbasic.len())
            .map(|best| best.1)
    }

    pub(super) fn find_branches(&self, trail: &Trail, branches: &mut Vec<Branch>) {
        let Some(float) = self.float.as_ref().filter(|_| self.is_integer_program()) else { return };
        for &[down, up] in self.atoms.gaps() {
            if !trail.is_assigned(down.var()) && !trail.is_assigned(up.var()) {
                let (low, high) = (self.bounds.approximate(down), self.bounds.approximate(up));
                let height = (float.real_value(self.atoms.bound(down).column) - low) / (high - low);
                if (MARGIN..1.0 - MARGIN).contains(&height) {
                    branches.push(Branch { down, up, height });
                }
            }
        }
    }
}
