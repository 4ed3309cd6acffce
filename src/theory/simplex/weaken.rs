//! Makes a conflict more general. Its bounds often contradict each other with room to spare, and
//! that room can pay for replacing some by the looser ones that were asserted before them.

use super::bounds::Bounds;
use crate::number::{DeltaRational, Rational};
use crate::sat::Conflict;
use crate::theory::{Atoms, Side};

/// The conflict has weights, and its literals are the tightest bounds. Returns how many
/// replacements were made.
pub(super) fn weaken(conflict: &mut Conflict, bounds: &Bounds, atoms: &Atoms) -> u64 {
    let mut movable: Vec<usize> = (0..conflict.literals.len())
        .filter(|&index| bounds.replaced_by(conflict.literals[index]).is_some())
        .collect();
    if movable.is_empty() {
        return 0;
    }
    let signed = |lit, weight: &Rational| {
        if Side::of(lit) == Side::Lower { weight.clone() } else { -weight }
    };
    let mut room = DeltaRational::ZERO;
    for (&lit, weight) in conflict.literals.iter().zip(&conflict.weights) {
        room.add_product(&signed(lit, weight), atoms.bound(lit).value);
    }
    let cost = |index: usize| {
        let lit = conflict.literals[index];
        let looser = bounds.replaced_by(lit).unwrap_or(lit);
        (bounds.approximate(lit) - bounds.approximate(looser)).abs()
            * conflict.weights[index].to_f64()
    };
    movable.sort_by(|&a, &b| cost(a).total_cmp(&cost(b)));
    let mut steps = 0;
    for index in movable {
        let lit = &mut conflict.literals[index];
        while let Some(looser) = bounds.replaced_by(*lit) {
            let mut left = room.clone();
            let step = atoms.bound(looser).value - atoms.bound(*lit).value;
            left.add_product(&signed(*lit, &conflict.weights[index]), &step);
            if left <= DeltaRational::ZERO {
                break;
            }
            (*lit, room) = (looser, left);
            steps += 1;
        }
    }
    steps
}
