//! Reads a conflict off a row. The row's coefficients are the Farkas coefficients.

use super::Simplex;
use super::invariants::is_farkas_proof;
use super::occurrences::RowId;
use super::weaken::weaken;
use crate::sat::Lit;
use crate::theory::Side;

impl Simplex {
    /// For a row whose basic column violates a bound while every slot is at the bound that would
    /// help it most.
    pub(super) fn explain_row(&mut self, id: RowId, violated: Lit) {
        let row = &self.tableau.rows[id];
        self.conflict.clear();
        self.conflict.literals.push(violated);
        for (position, &slot) in row.slots.iter().enumerate() {
            let side = Side::of(violated).flip_if(row.is_positive(position));
            let blocking = self.bounds.get(self.tableau.nonbasic[slot], side);
            self.conflict.literals.push(blocking.expect("no slot of the row can move"));
        }
        self.conflict.weights.push(row.denominator.clone());
        self.conflict.weights.extend((0..row.len()).map(|at| row.coefficient(at).abs()));
        self.finish_conflict();
    }

    /// Weakens and counts the conflict that one of the engines has written.
    pub(super) fn finish_conflict(&mut self) {
        if self.techniques.weaken {
            self.counters.weakened_bounds += weaken(&mut self.conflict, &self.bounds, &self.atoms);
        }
        debug_assert!(is_farkas_proof(&self.conflict, &self.atoms), "{:?}", self.conflict);
        self.differences.observe(&self.conflict, &self.atoms);
        self.counters.explained_literals += self.conflict.literals.len() as u64;
    }
}
