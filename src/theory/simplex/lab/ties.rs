//! Atoms whose hyperplanes pass through the simplex's point.
//!
//! The point is a vertex, so its own side of such a hyperplane may hold little of the cell but the
//! vertex. A small step off every nonbasic bound at once shows where the rest lies.

use super::super::Simplex;
use super::super::row::Slot;
use super::super::tableau::Place;
use crate::sat::Var;
use crate::theory::{Column, Side};

/// A value is taken to be on a hyperplane, or a slope to be zero, below this share of its size.
const TOLERANCE: f64 = 1e-9;

impl Simplex {
    /// Whether the tableau has the point, and it is on the atom's hyperplane but for δ.
    pub(super) fn is_tie(&self, atom: Var) -> bool {
        let offset = self.bounds.approximate(atom.positive());
        let value = self.shadow.estimate(self.atoms.bound(atom.positive()).column).value[0];
        self.float.is_none() && (value - offset).abs() <= TOLERANCE * offset.abs().max(1.0)
    }

    /// For a tie: the atom's value after the step inwards, unless that is along its hyperplane.
    pub(super) fn value_inside(&self, atom: Var) -> Option<bool> {
        let column = self.atoms.bound(atom.positive()).column;
        let (mut slope, mut size) = (0.0, 0.0);
        let mut add = |term: f64| (slope, size) = (slope + term, size + term.abs());
        match self.tableau.places[column] {
            Place::Asleep => {
                for (variable, coefficient) in self.atoms.definition(column) {
                    self.slope_terms(*variable, coefficient.to_f64(), &mut add);
                }
            }
            _ => self.slope_terms(column, 1.0, &mut add),
        }
        // An atom is an upper bound, so it holds where its column falls.
        (f64::abs(slope) > TOLERANCE * size).then_some(slope < 0.0)
    }

    /// Shows what each slot's step adds to `factor` times a column that is awake.
    fn slope_terms(&self, column: Column, factor: f64, add: &mut impl FnMut(f64)) {
        match self.tableau.places[column] {
            Place::Slot(slot) => add(factor * self.step_inwards(slot)),
            Place::Row(row) => {
                let row = &self.tableau.rows[row];
                let factor = factor / row.denominator.to_f64();
                for (position, &slot) in row.slots.iter().enumerate() {
                    add(factor * row.coefficient(position).to_f64() * self.step_inwards(slot));
                }
            }
            Place::Asleep => unreachable!("variables never sleep"),
        }
    }

    /// 1 at a lower bound, -1 at an upper one, and 0 at both or neither.
    fn step_inwards(&self, slot: Slot) -> f64 {
        let is_at = |side| {
            let bound = self.bounds.get(self.tableau.nonbasic[slot], side);
            bound.is_some_and(|lit| *self.atoms.bound(lit).value == self.tableau.values[slot])
        };
        f64::from(i8::from(is_at(Side::Lower)) - i8::from(is_at(Side::Upper)))
    }
}
