//! The bounds asserted on each column, as the literals that say them.
//!
//! Invariant: `lower(x) <= upper(x)`. An assertion that would break it changes no bound.

use std::cmp::Ordering;

use crate::index::{Id, IdVec};
use crate::number::DeltaRational;
use crate::sat::Lit;
use crate::theory::{Atoms, Column, Side};

/// Floats that differ by this share of their size are in the order of the numbers that they round.
const CLEARLY_APART: f64 = 1e-9;

pub(super) enum Effect {
    /// A bound at least as tight was there.
    None,
    Tightened,
    /// The column had no bound before.
    First,
    /// It contradicts this literal.
    Clash(Lit),
}

#[derive(Default)]
pub(super) struct Bounds {
    tightest: IdVec<Column, [Option<Lit>; 2]>,
    /// For each change: the number of literals before it, and what it replaced.
    history: Vec<(usize, Column, Side, Option<Lit>)>,
    asserted: usize,
    /// For each literal that is or was a tightest bound, the one before it.
    replaced: IdVec<Lit, Option<Lit>>,
    /// The real part of each literal's bound, in floating point.
    approximations: IdVec<Lit, f64>,
}

impl Bounds {
    /// Catches up with a table of atoms that has grown or shrunk.
    pub(super) fn resize(&mut self, atoms: &Atoms) {
        self.tightest.resize(atoms.mark().columns, [None; 2]);
        self.replaced.resize(2 * atoms.mark().vars, None);
        self.approximations.truncate(2 * atoms.mark().vars);
        for lit in (self.approximations.len()..2 * atoms.mark().vars).map(Lit::from_index) {
            let is_atom = atoms.column_of(lit.var()).is_some();
            self.approximations.push(if is_atom {
                atoms.bound(lit).value.real.to_f64()
            } else {
                0.0
            });
        }
    }

    /// The looser bound that a literal took the place of.
    pub(super) fn replaced_by(&self, lit: Lit) -> Option<Lit> {
        self.replaced[lit]
    }

    #[inline]
    pub(super) fn approximate(&self, lit: Lit) -> f64 {
        self.approximations[lit]
    }

    #[inline]
    pub(super) fn get(&self, column: Column, side: Side) -> Option<Lit> {
        self.tightest[column][side as usize]
    }

    #[inline]
    pub(super) fn is_free(&self, column: Column) -> bool {
        self.tightest[column] == [None; 2]
    }

    /// The bound that a column violates, given how its value compares with others.
    #[inline]
    pub(super) fn violated(
        &self,
        column: Column,
        atoms: &Atoms,
        compare: impl Fn(&DeltaRational) -> Ordering,
    ) -> Option<Lit> {
        let violated = |side, order| {
            self.get(column, side).filter(|&lit| compare(atoms.bound(lit).value) == order)
        };
        violated(Side::Lower, Ordering::Less).or_else(|| violated(Side::Upper, Ordering::Greater))
    }

    #[inline]
    pub(super) fn assert(&mut self, lit: Lit, atoms: &Atoms) -> Effect {
        self.asserted += 1;
        let bound = atoms.bound(lit);
        let (column, side) = (bound.column, bound.side);
        let is_inside = |other: Lit| {
            let (new, old) = (self.approximations[lit], self.approximations[other]);
            let order = match (new - old).abs() > CLEARLY_APART * (new.abs() + old.abs() + 1.0) {
                true => new.total_cmp(&old),
                false => bound.value.cmp(atoms.bound(other).value),
            };
            order == if side == Side::Upper { Ordering::Less } else { Ordering::Greater }
        };
        let (same, opposite) = (self.get(column, side), self.get(column, side.opposite()));
        if same.is_some_and(|same| !is_inside(same)) {
            return Effect::None;
        }
        if let Some(opposite) = opposite.filter(|&opposite| is_inside(opposite)) {
            return Effect::Clash(opposite);
        }
        self.history.push((self.asserted - 1, column, side, same));
        self.tightest[column][side as usize] = Some(lit);
        self.replaced[lit] = same;
        if same.or(opposite).is_none() { Effect::First } else { Effect::Tightened }
    }

    /// Keeps the first `kept` literals. Shows the columns that lose their last bound, in the
    /// reverse of the order in which they got their first.
    #[inline]
    pub(super) fn backtrack(&mut self, kept: usize, mut freed: impl FnMut(Column)) {
        while let Some((_, column, side, old)) = self.history.pop_if(|change| change.0 >= kept) {
            self.tightest[column][side as usize] = old;
            if self.is_free(column) {
                freed(column);
            }
        }
        self.asserted = kept;
    }
}
