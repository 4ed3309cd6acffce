//! The bounds asserted on each column, as the literals that say them.
//!
//! Invariant: `lower(x) <= upper(x)`. An assertion that would break it changes no bound.

use std::cmp::Ordering;

use super::shadow::Approximation;
use crate::index::{Id, IdVec};
use crate::number::{DeltaRational, Key};
use crate::sat::Lit;
use crate::theory::{Atoms, Column, Side};

pub(super) enum Effect {
    /// A bound at least as tight was there.
    None,
    Tightened,
    /// The column had no bound before.
    First,
    /// It contradicts this literal.
    Clash(Lit),
}

/// The value of a nonbasic column. It is often compared with bounds, so it keeps its key.
#[derive(Clone)]
pub(super) struct NonbasicValue {
    pub(super) exact: DeltaRational,
    key: Key,
}

impl NonbasicValue {
    pub(super) const ZERO: Self = Self { exact: DeltaRational::ZERO, key: Key::ZERO };

    #[inline]
    pub(super) fn at(value: &DeltaRational) -> Self {
        Self { exact: value.clone(), key: Key::of(value) }
    }
}

/// One end of a column's range.
#[derive(Clone, Copy)]
struct End {
    lit: Option<Lit>,
    key: Key,
}

const UNBOUNDED: [End; 2] =
    [End { lit: None, key: Key::BELOW_ALL }, End { lit: None, key: Key::ABOVE_ALL }];

/// What the search needs of a literal, in one place.
#[derive(Clone, Copy)]
struct Entry {
    key: Key,
    real: f64,
    delta: f32,
    column: Column,
    /// If the literal is or was the tightest bound on its side, the one that it replaced.
    replaced: Option<Lit>,
}

/// A literal that became a tightest bound.
#[derive(Clone, Copy)]
pub(super) struct Change {
    pub(super) lit: Lit,
    column: Column,
    /// The number of literals before it.
    position: usize,
    old: End,
}

#[derive(Default)]
pub(super) struct Bounds {
    tightest: IdVec<Column, [End; 2]>,
    entries: IdVec<Lit, Entry>,
    history: Vec<Change>,
    asserted: usize,
}

impl Bounds {
    /// Catches up with a table of atoms that has grown or shrunk.
    pub(super) fn resize(&mut self, atoms: &Atoms) {
        self.tightest.resize(atoms.mark().columns, UNBOUNDED);
        self.entries.truncate(2 * atoms.mark().vars);
        let new = (self.entries.len()..2 * atoms.mark().vars).map(Lit::from_index);
        self.entries.extend(new.map(|lit| {
            let column = atoms.column_of(lit.var());
            let value = column.map_or(const { &DeltaRational::ZERO }, |_| atoms.bound(lit).value);
            Entry {
                key: Key::of(value),
                real: value.real.to_f64(),
                delta: value.delta.to_f64() as f32,
                column: column.unwrap_or_default(),
                replaced: None,
            }
        }));
    }

    /// The looser bound that a literal took the place of.
    pub(super) fn replaced_by(&self, lit: Lit) -> Option<Lit> {
        self.entries[lit].replaced
    }

    #[inline]
    pub(super) fn column(&self, lit: Lit) -> Column {
        self.entries[lit].column
    }

    /// The real part of a literal's bound.
    #[inline]
    pub(super) fn approximate(&self, lit: Lit) -> f64 {
        self.entries[lit].real
    }

    #[inline]
    pub(super) fn approximation(&self, lit: Lit) -> Approximation {
        [self.entries[lit].real, self.entries[lit].delta.into()]
    }

    /// How many literals are asserted, whether or not they tightened a bound.
    pub(super) fn asserted(&self) -> usize {
        self.asserted
    }

    /// Oldest first.
    #[inline]
    pub(super) fn history(&self) -> &[Change] {
        &self.history
    }

    #[inline]
    pub(super) fn get(&self, column: Column, side: Side) -> Option<Lit> {
        self.tightest[column][side as usize].lit
    }

    #[inline]
    pub(super) fn is_free(&self, column: Column) -> bool {
        let [lower, upper] = &self.tightest[column];
        lower.lit.is_none() & upper.lit.is_none()
    }

    /// The bound that a column violates, given how its value compares with a literal's.
    #[inline]
    pub(super) fn violated(
        &self,
        column: Column,
        compare: impl Fn(Lit) -> Ordering,
    ) -> Option<Lit> {
        for (side, order) in [(Side::Lower, Ordering::Less), (Side::Upper, Ordering::Greater)] {
            if let Some(lit) = self.get(column, side)
                && compare(lit) == order
            {
                return Some(lit);
            }
        }
        None
    }

    /// The bound that a nonbasic column violates.
    #[inline]
    pub(super) fn excludes(
        &self,
        column: Column,
        value: &NonbasicValue,
        atoms: &Atoms,
    ) -> Option<Lit> {
        let [lower, upper] = &self.tightest[column];
        if lower.key <= value.key && value.key <= upper.key {
            return None;
        }
        self.violated(column, |lit| {
            let order = value.key.partial_cmp(&self.entries[lit].key);
            order.unwrap_or_else(|| compare_exactly(&value.exact, lit, atoms))
        })
    }

    /// Whether a nonbasic column is at its bound on this side.
    #[inline]
    pub(super) fn is_at(
        &self,
        column: Column,
        side: Side,
        value: &NonbasicValue,
        atoms: &Atoms,
    ) -> bool {
        let end = &self.tightest[column][side as usize];
        match value.key.partial_cmp(&end.key) {
            Some(order) => order.is_eq(),
            None => end.lit.is_some_and(|lit| *atoms.bound(lit).value == value.exact),
        }
    }

    #[inline]
    pub(super) fn assert(&mut self, lit: Lit, atoms: &Atoms) -> Effect {
        self.asserted += 1;
        let (Entry { key, column, .. }, side) = (self.entries[lit], Side::of(lit));
        let ends = &mut self.tightest[column];
        let (same, opposite) = (ends[side as usize], ends[side.opposite() as usize]);
        let inwards = if side == Side::Upper { Ordering::Less } else { Ordering::Greater };
        let is_inside = |end: End| match (key.partial_cmp(&end.key), end.lit) {
            (Some(order), _) => order == inwards,
            (None, Some(other)) => compare_exactly(atoms.bound(lit).value, other, atoms) == inwards,
            (None, None) => false,
        };
        if same.lit.is_some() && !is_inside(same) {
            return Effect::None;
        }
        if let Some(other) = opposite.lit.filter(|_| is_inside(opposite)) {
            return Effect::Clash(other);
        }
        self.history.push(Change { lit, column, position: self.asserted - 1, old: same });
        ends[side as usize] = End { lit: Some(lit), key };
        self.entries[lit].replaced = same.lit;
        if same.lit.or(opposite.lit).is_none() { Effect::First } else { Effect::Tightened }
    }

    /// Keeps the first `kept` literals. Calls `freed` on the columns that lose their last bound,
    /// in the reverse of the order in which they got their first.
    #[inline]
    pub(super) fn backtrack(&mut self, kept: usize, mut freed: impl FnMut(Column)) {
        while let Some(change) = self.history.pop_if(|change| change.position >= kept) {
            self.tightest[change.column][Side::of(change.lit) as usize] = change.old;
            if self.is_free(change.column) {
                freed(change.column);
            }
        }
        self.asserted = kept;
    }
}

#[cold]
fn compare_exactly(value: &DeltaRational, lit: Lit, atoms: &Atoms) -> Ordering {
    value.cmp(atoms.bound(lit).value)
}
