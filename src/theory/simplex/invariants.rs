//! Checks of the simplex's invariants, for debug builds.
//!
//! A conflict is checked always, since that costs no more than finding it did. The passes over the
//! whole tableau run after every check, but only under the short schedules.

use hashbrown::HashMap;

use super::Simplex;
use super::tableau::Place;
use crate::number::{DeltaRational, Rational};
use crate::sat::Conflict;
use crate::theory::{Atoms, Column, Side};

/// Whether the weighted sum of the literals' inequalities is `0 <= c` for a negative `c`.
pub(super) fn is_farkas_proof(conflict: &Conflict, atoms: &Atoms) -> bool {
    let mut left: HashMap<Column, Rational> = HashMap::new();
    let mut right = DeltaRational::ZERO;
    for (&lit, weight) in conflict.literals.iter().zip(&conflict.weights) {
        let bound = atoms.bound(lit);
        let factor = if bound.side == Side::Upper { weight.clone() } else { -weight };
        right.add_product(&factor, bound.value);
        for (variable, coefficient) in atoms.monomials(bound.column) {
            left.entry(variable).or_default().add_product(&factor, coefficient);
        }
    }
    conflict.weights.iter().all(Rational::is_positive)
        && left.values().all(Rational::is_zero)
        && right < DeltaRational::ZERO
}

impl Simplex {
    /// `is_solved` says that a complete check has just succeeded.
    pub(super) fn assert_invariants(&self, is_solved: bool) {
        let value = |column| match self.atoms.is_variable(column) {
            true => self.tableau.value(column),
            false => DeltaRational::ZERO,
        };
        let point = self.tableau.places.ids().map(value).collect();
        for column in self.tableau.places.ids() {
            let value = self.atoms.evaluate(column, &point);
            let is_queued = match self.tableau.places[column] {
                Place::Slot(_) => self.misplaced.contains(column),
                Place::Row(_) => self.suspects.contains(column),
                Place::Asleep => true,
            };
            if self.tableau.places[column] != Place::Asleep {
                assert_eq!(self.tableau.value(column), value, "the point breaks a row");
            }
            let compare = |lit| value.cmp(self.atoms.bound(lit).value);
            if !self.has_handed_over() && self.bounds.violated(column, compare).is_some() {
                assert!(is_queued && !is_solved, "{column:?} violates a bound unnoticed");
            }
        }
    }
}
