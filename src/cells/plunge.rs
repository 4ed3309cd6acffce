//! Geometric implications by plunging: a literal is implied if the cell and its negation have no
//! point in common.
//!
//! Every point that is found in the cell is a witness for one side of each hyperplane, and a side
//! with a witness needs no plunge. All of it is exact, so no implication is missed.

use crate::limits::{Limits, UnknownReason};
use crate::sat::{CheckError, Conflict, Lit, Sat, Var};
use crate::statistics::counters;
use crate::theory::Arithmetic;

counters! {
    PlungeCounters {
        plunges,
    }
}

#[derive(Default)]
pub(super) struct Plunger {
    pub(super) counters: PlungeCounters,
}

impl Plunger {
    /// Assigns each of the `open` atoms whose hyperplane misses the cell, and returns their number.
    /// The theory has passed a complete check of the trail, and is left with the same literals.
    pub(super) fn imply_all(
        &mut self,
        open: &[Var],
        sat: &mut Sat,
        theory: &mut dyn Arithmetic,
        limits: &Limits,
    ) -> Result<usize, UnknownReason> {
        let mut unwitnessed: Vec<Lit> =
            open.iter().flat_map(|atom| [atom.positive(), !atom.positive()]).collect();
        strike_witnessed(&mut unwitnessed, theory);
        let mut implied = 0;
        while let Some(side) = unwitnessed.pop() {
            limits.check()?;
            self.counters.plunges += 1;
            let verdict = theory.assert(side).and_then(|()| theory.check(true, limits));
            match verdict {
                Ok(()) => strike_witnessed(&mut unwitnessed, theory),
                Err(CheckError::Conflict) => {
                    imply_opposite(side, theory.conflict().clone(), sat);
                    implied += 1;
                }
                Err(CheckError::Limit(_)) => {}
            }
            theory.backtrack(sat.asserted_atoms());
            if let Err(CheckError::Limit(reason)) = verdict {
                return Err(reason);
            }
        }
        Ok(implied)
    }
}

fn imply_opposite(side: Lit, mut conflict: Conflict, sat: &mut Sat) {
    let position = conflict.literals.iter().position(|&lit| lit == side);
    let position = position.expect("the cell alone has a point");
    conflict.literals.swap(0, position);
    if !conflict.weights.is_empty() {
        conflict.weights.swap(0, position);
    }
    sat.imply(&conflict);
}

/// Drops the literals that hold at the theory's model.
fn strike_witnessed(literals: &mut Vec<Lit>, theory: &mut dyn Arithmetic) {
    if literals.is_empty() {
        return;
    }
    let point = theory.model();
    let atoms = theory.atoms();
    literals.retain(|&lit| {
        let bound = atoms.bound(lit);
        let order = atoms.evaluate(bound.column, &point).cmp(bound.value);
        if lit.is_positive() { order.is_gt() } else { order.is_lt() }
    });
}
