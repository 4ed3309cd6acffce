//! The equations among the columns, and a point that satisfies them.
//!
//! A nonbasic column sits in a *slot*, and a basic one has a row over the slots. There are as many
//! slots as variables. A slack may also be asleep, with neither a slot nor a row.
//!
//! A change that a limit interrupts leaves the rows half rewritten. [`Tableau::reset`] must follow.

use super::bounds::NonbasicValue;
use super::combine::{Combiner, Part};
use super::occurrences::{Occurrences, RowId};
use super::row::{Row, Slot};
use super::scatter::Scatter;
use crate::index::{Id, IdVec};
use crate::limits::{Limits, UnknownReason};
use crate::number::{DeltaRational, Rational};
use crate::theory::Column;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    Slot(Slot),
    Row(RowId),
    Asleep,
}

/// Which slacks lose their row when a pivot would have to rewrite it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sleep {
    /// All that violate no bound.
    Satisfied,
    /// Only those without a bound. Then no bounded slack is ever lost from sight, which the proof
    /// that Bland's rule terminates needs.
    Unbounded,
}

#[derive(Default)]
pub(super) struct Tableau {
    pub(super) places: IdVec<Column, Place>,
    pub(super) nonbasic: IdVec<Slot, Column>,
    pub(super) values: IdVec<Slot, NonbasicValue>,
    pub(super) basic: IdVec<RowId, Column>,
    pub(super) rows: IdVec<RowId, Row>,
    pub(super) occurrences: Occurrences,
    /// The rows that hold the slot being moved or pivoted on, with its position in each.
    pub(super) affected: Vec<(RowId, usize)>,
    pub(super) combiner: Combiner,
    pub(super) scatter: Scatter,
    pub(super) spare_row: Row,
    free_rows: Vec<RowId>,
    free_slots: Vec<Slot>,
    /// Coefficients computed so far, weighted by their size.
    pub(super) work: u64,
}

impl Tableau {
    /// An empty tableau whose index of occurrences has at most about so many lines.
    pub(super) fn new(lines: usize) -> Self {
        Self { occurrences: Occurrences::new(lines), ..Self::default() }
    }

    /// Starts again without rows. Each variable gets a slot and this value; a slack has none.
    pub(super) fn reset<'a>(&mut self, value: impl Fn(Column) -> Option<&'a DeltaRational>) {
        let columns = self.places.ids();
        *self = Self { work: self.work, ..Self::new(self.occurrences.lines()) };
        for column in columns {
            self.add_column(value(column).is_some());
            if let (Some(value), Place::Slot(slot)) = (value(column), self.places[column]) {
                self.values[slot] = NonbasicValue::at(value);
            }
        }
    }

    /// Adds the next column: a variable with the value zero, or a sleeping slack.
    pub(super) fn add_column(&mut self, is_variable: bool) {
        let column = self.places.add(Place::Asleep);
        if is_variable {
            let slot = self.free_slots.pop().unwrap_or_else(|| {
                self.values.push(NonbasicValue::ZERO);
                self.nonbasic.add(column)
            });
            (self.nonbasic[slot], self.values[slot]) = (column, NonbasicValue::ZERO);
            self.places[column] = Place::Slot(slot);
            self.occurrences.resize(self.nonbasic.len(), self.rows.len());
            self.combiner.resize(self.nonbasic.len());
            self.scatter.resize(self.nonbasic.len());
        }
    }

    /// Removes the newest column. If it has a slot, no row holds that.
    pub(super) fn remove_column(&mut self) {
        match self.places[Column::from_index(self.places.len() - 1)] {
            Place::Row(row) => self.free_row(row),
            Place::Slot(slot) => {
                debug_assert_eq!(self.occurrences.counts[slot], 0);
                self.free_slots.push(slot);
            }
            Place::Asleep => {}
        }
        self.places.pop();
    }

    /// The value of a column that is not asleep.
    pub(super) fn value(&self, column: Column) -> DeltaRational {
        match self.places[column] {
            Place::Slot(slot) => self.values[slot].exact.clone(),
            Place::Row(row) => self.rows[row].value(),
            Place::Asleep => unreachable!("a sleeping slack has only its definition"),
        }
    }

    /// The value of a column, if it is nonbasic.
    pub(super) fn slot_value(&self, column: Column) -> Option<&NonbasicValue> {
        let Place::Slot(slot) = self.places[column] else { return None };
        Some(&self.values[slot])
    }

    /// Gives a sleeping slack its row.
    pub(super) fn wake(
        &mut self,
        column: Column,
        definition: &[(Column, Rational)],
        limits: &Limits,
    ) -> Result<RowId, UnknownReason> {
        let mut denominator = Rational::ONE;
        for (variable, _) in definition {
            if let Place::Row(row) = self.places[*variable] {
                let other = &self.rows[row].denominator;
                if !other.is_one() && *other != denominator {
                    denominator = other / &denominator.gcd(other) * &denominator;
                    if denominator.as_small().is_none() {
                        limits.check()?;
                    }
                }
            }
        }
        let id = self.free_rows.pop().unwrap_or_else(|| {
            self.basic.push(column);
            self.occurrences.resize(self.nonbasic.len(), self.basic.len());
            self.rows.add(Row::default())
        });
        let parts = definition.iter().map(|(variable, coefficient)| match self.places[*variable] {
            Place::Slot(slot) => {
                (coefficient * &denominator, Part::Slot(slot, &self.values[slot].exact))
            }
            Place::Row(row) => {
                let row = &self.rows[row];
                (&denominator / &row.denominator * coefficient, Part::Row(row))
            }
            Place::Asleep => unreachable!("variables never sleep"),
        });
        self.combiner.combine(parts, &denominator, &mut self.spare_row, limits)?;
        std::mem::swap(&mut self.rows[id], &mut self.spare_row);
        self.occurrences.add_row(id, &self.rows[id]);
        self.work += self.rows[id].weight() * 3;
        (self.basic[id], self.places[column]) = (column, Place::Row(id));
        Ok(id)
    }

    /// Puts a row's slack to sleep.
    pub(super) fn free_row(&mut self, id: RowId) {
        self.occurrences.remove_row(id, &self.rows[id]);
        self.rows[id].clear();
        self.places[self.basic[id]] = Place::Asleep;
        self.free_rows.push(id);
    }

    /// Fills `affected` for a slot, but frees the rows whose columns `may_sleep` instead.
    pub(super) fn find_affected(&mut self, slot: Slot, may_sleep: impl Fn(Column) -> bool) {
        let mut affected = std::mem::take(&mut self.affected);
        self.occurrences.gather(slot, &self.rows, &mut affected);
        affected.retain(|&(row, _)| {
            let sleeps = may_sleep(self.basic[row]);
            if sleeps {
                self.free_row(row);
            }
            !sleeps
        });
        self.affected = affected;
    }

    /// Gives a slot a new value. `affected` holds its rows.
    pub(super) fn move_slot(
        &mut self,
        slot: Slot,
        value: &DeltaRational,
        limits: &Limits,
    ) -> Result<(), UnknownReason> {
        let step = value - &self.values[slot].exact;
        for &(row, position) in &self.affected {
            let row = &mut self.rows[row];
            row.sum.add_product(&row.coefficient(position), &step);
            if !row.sum.is_small() {
                limits.check()?;
            }
        }
        self.values[slot] = NonbasicValue::at(value);
        Ok(())
    }
}
