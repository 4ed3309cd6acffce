//! The rules of presolve. A *row* here is a bounded slack, with the variables that it has left.
//!
//! A row with one variable left becomes a bound on that variable. A variable is removed if one
//! value for it suits all its rows best: because it is fixed, has only one row, or is pushed the
//! same way by all of them. Each of its rows then takes the variable's range into its own.
//!
//! Invariant: any values of the remaining variables that are within the remaining ranges can be
//! extended to the removed variables. Unless a range was rounded, the converse holds too.

use super::derivation::{Derivation, Fact, FactId};
use super::range::{End, Range, choose, exceeds, round_inwards};
use crate::index::IdVec;
use crate::limits::{Limits, UnknownReason};
use crate::number::{DeltaRational, Rational};
use crate::theory::simplex::bounds::Bounds;
use crate::theory::{Atoms, Column, Side};

const SIDES: [Side; 2] = [Side::Lower, Side::Upper];

pub(super) enum ReduceError {
    /// A variable's lower bound exceeds its upper bound.
    Crossed([FactId; 2]),
    Limit(UnknownReason),
}

impl From<UnknownReason> for ReduceError {
    fn from(reason: UnknownReason) -> Self {
        Self::Limit(reason)
    }
}

#[derive(Default)]
struct Entry<'a> {
    range: Range,
    /// A row's remaining variables, or a variable's remaining rows. Zero for a row that is gone.
    count: usize,
    /// For a variable: the remaining rows that it could violate by moving down, and by moving up.
    locks: [usize; 2],
    /// For a variable: all the rows that it had at the start, with its coefficient.
    rows: Vec<(Column, &'a Rational)>,
    /// For a removed variable: where its conditions start.
    removed_at: Option<usize>,
}

/// One end of a row, as it was when a variable with this coefficient left the row.
struct Condition<'a> {
    row: Column,
    side: Side,
    coefficient: &'a Rational,
    bound: DeltaRational,
}

pub(super) struct Reducer<'a> {
    atoms: &'a Atoms,
    entries: IdVec<Column, Entry<'a>>,
    /// Variables that may have become removable.
    pending: Vec<Column>,
    removed: Vec<Column>,
    conditions: Vec<Condition<'a>>,
    pub(super) derivation: Derivation<'a>,
    may_round: bool,
    pub(super) has_rounded: bool,
}

/// The direction in which a variable with this coefficient takes its row towards `side`.
fn direction(side: Side, coefficient: &Rational) -> Side {
    side.flip_if(coefficient.is_negative())
}

impl<'a> Reducer<'a> {
    pub(super) fn new(atoms: &'a Atoms, bounds: &Bounds, may_round: bool) -> Self {
        let mut derivation = Derivation::default();
        let mut entries: IdVec<Column, _> = atoms.columns().map(|_| Entry::default()).collect();
        for column in atoms.columns().filter(|&column| !bounds.is_free(column)) {
            let lits = SIDES.map(|side| bounds.get(column, side));
            entries[column].range = lits.map(|lit| {
                let value = atoms.bound(lit?).value.clone();
                Some(End { value, fact: derivation.add(Fact::Asserted(lit?)) })
            });
            for (variable, coefficient) in atoms.definition(column) {
                entries[column].count += 1;
                let entry = &mut entries[*variable];
                entry.count += 1;
                entry.rows.push((column, coefficient));
                for lit in lits.into_iter().flatten() {
                    entry.locks[direction(Side::of(lit), coefficient) as usize] += 1;
                }
            }
        }
        Self {
            atoms,
            entries,
            pending: atoms.columns().filter(|&column| atoms.is_variable(column)).collect(),
            removed: Vec::new(),
            conditions: Vec::new(),
            derivation,
            may_round,
            has_rounded: false,
        }
    }

    /// Applies the rules until none applies. Variables that can satisfy their rows whatever the
    /// others do go first, because they leave no bounds behind to compute with.
    pub(super) fn reduce(&mut self, limits: &Limits) -> Result<(), ReduceError> {
        let mut bounded = Vec::new();
        loop {
            let is_last_resort = self.pending.is_empty();
            let Some(variable) = self.pending.pop().or_else(|| bounded.pop()) else {
                return Ok(());
            };
            let Entry { range, count, locks, removed_at, .. } = &self.entries[variable];
            let is_fixed =
                matches!(range, [Some(lower), Some(upper)] if lower.value == upper.value);
            if removed_at.is_some() || !(is_fixed || *count <= 1 || locks.contains(&0)) {
                continue;
            }
            let can_escape = |side: usize| locks[side] == 0 || range[1 - side].is_none();
            if is_last_resort || can_escape(0) && can_escape(1) {
                self.remove(variable, limits)?;
            } else {
                bounded.push(variable);
            }
        }
    }

    fn remove(&mut self, variable: Column, limits: &Limits) -> Result<(), ReduceError> {
        let entry = &mut self.entries[variable];
        entry.removed_at = Some(self.conditions.len());
        self.has_rounded |= self.may_round && round_inwards(&mut entry.range);
        self.removed.push(variable);
        for index in 0..self.entries[variable].rows.len() {
            let (row, coefficient) = self.entries[variable].rows[index];
            if self.entries[row].count == 0 {
                continue;
            }
            limits.check()?;
            self.entries[row].count -= 1;
            SIDES.into_iter().for_each(|side| self.absorb(row, side, variable, coefficient));
            if self.entries[row].count == 1 || matches!(self.entries[row].range, [None, None]) {
                self.retire(row)?;
            }
        }
        Ok(())
    }

    /// Moves one end of a row by the most that a variable can do for it.
    fn absorb(&mut self, row: Column, side: Side, variable: Column, coefficient: &'a Rational) {
        let Some(old) = self.entries[row].range[side as usize].take() else { return };
        match &self.entries[variable].range[direction(side, coefficient).opposite() as usize] {
            Some(best) => {
                let value = &old.value - &(&best.value * coefficient);
                let fact = Fact::Sum { row: old.fact, variable: best.fact, coefficient };
                self.entries[row].range[side as usize] =
                    Some(End { value, fact: self.derivation.add(fact) });
            }
            None => self.unlock(row, side),
        }
        self.conditions.push(Condition { row, side, coefficient, bound: old.value });
    }

    /// Tells a row's variables that it has lost one of its ends.
    fn unlock(&mut self, row: Column, side: Side) {
        for (variable, coefficient) in self.atoms.definition(row) {
            let entry = &mut self.entries[*variable];
            if entry.removed_at.is_none() {
                entry.locks[direction(side, coefficient) as usize] -= 1;
                self.pending.push(*variable);
            }
        }
    }

    /// Drops a row that has no end, or only one variable, which then inherits its ends.
    fn retire(&mut self, row: Column) -> Result<(), ReduceError> {
        let mut range = std::mem::take(&mut self.entries[row].range);
        self.entries[row].count = 0;
        for (variable, coefficient) in self.atoms.definition(row) {
            let entry = &mut self.entries[*variable];
            if entry.removed_at.is_some() {
                continue;
            }
            entry.count -= 1;
            self.pending.push(*variable);
            for side in SIDES {
                let Some(end) = range[side as usize].take() else { continue };
                let (side, value) =
                    (direction(side, coefficient), &end.value * &coefficient.recip());
                entry.locks[side as usize] -= 1;
                let own = &mut entry.range[side as usize];
                if own.as_ref().is_none_or(|own| exceeds(&own.value, &value, side)) {
                    let fact = self.derivation.add(Fact::Quotient { row: end.fact, coefficient });
                    *own = Some(End { value, fact });
                }
            }
            if let [Some(lower), Some(upper)] = &entry.range
                && lower.value > upper.value
            {
                return Err(ReduceError::Crossed([lower.fact, upper.fact]));
            }
        }
        Ok(())
    }

    /// Values for all variables, unless the remaining rows reject those nearest to the current.
    pub(super) fn assign(
        mut self,
        current: &IdVec<Column, DeltaRational>,
        limits: &Limits,
    ) -> Result<Option<IdVec<Column, DeltaRational>>, UnknownReason> {
        let atoms = self.atoms;
        let zeros = || atoms.columns().map(|_| DeltaRational::ZERO).collect::<IdVec<Column, _>>();
        let own_ends =
            |entry: &mut Entry<'_>| std::mem::take(&mut entry.range).map(|e| Some(e?.value));
        let mut point = zeros();
        for variable in atoms.columns().filter(|&column| atoms.is_variable(column)) {
            if self.entries[variable].removed_at.is_none() {
                point[variable] = choose(&current[variable], own_ends(&mut self.entries[variable]));
            }
        }
        // What the variables that have a value contribute to each row.
        let mut sums = zeros();
        for row in atoms.columns().filter(|&column| !atoms.is_variable(column)) {
            limits.check()?;
            sums[row] = atoms.evaluate(row, &point);
            let mut ends = self.entries[row].range.iter().zip(SIDES);
            if ends.any(|(end, side)| {
                end.as_ref().is_some_and(|e| exceeds(&sums[row], &e.value, side))
            }) {
                return Ok(None);
            }
        }
        for &variable in self.removed.iter().rev() {
            let entry = &mut self.entries[variable];
            let mut ends = own_ends(entry);
            for condition in self.conditions.drain(entry.removed_at.unwrap_or_default()..) {
                limits.check()?;
                let Condition { row, side, coefficient, bound } = condition;
                let value = &(&bound - &sums[row]) * &coefficient.recip();
                let side = direction(side, coefficient);
                if ends[side as usize].as_ref().is_none_or(|end| exceeds(end, &value, side)) {
                    ends[side as usize] = Some(value);
                }
            }
            point[variable] = choose(&current[variable], ends);
            for &(row, coefficient) in &entry.rows {
                sums[row].add_product(coefficient, &point[variable]);
            }
        }
        Ok(Some(point))
    }
}
