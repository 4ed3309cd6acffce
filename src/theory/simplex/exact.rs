//! The exact value of each variable, and the last step of a complete check, which compares the
//! sleeping slacks with their bounds exactly. Both cost only as much as has changed.
//!
//! Invariants: `point` is up to date for each variable that is neither in `outdated` nor in the
//! shadow's `stale`. The point satisfies the first `verified` changes of the bounds, except on
//! slacks that are in `unverified` or hold such a variable.

use super::Simplex;
use super::tableau::Place;
use crate::index::IdVec;
use crate::limits::{Limits, UnknownReason};
use crate::number::DeltaRational;
use crate::theory::Column;

impl Simplex {
    /// The value of each variable.
    pub(super) fn current_point(&self) -> IdVec<Column, DeltaRational> {
        let mut point = self.point.clone();
        for &variable in self.outdated.members().iter().chain(self.shadow.stale.members()) {
            point[variable] = self.tableau.value(variable);
        }
        point
    }

    pub(super) fn update_point(&mut self, limits: &Limits) -> Result<(), UnknownReason> {
        self.refresh_shadow();
        while let Some(variable) = self.outdated.pop() {
            let value = self.tableau.value(variable);
            if value != self.point[variable] {
                let slacks = self.shadow.watchers(variable);
                slacks.iter().for_each(|&(slack, _)| self.unverified.insert(slack));
                self.point[variable] = value;
            }
            if !self.point[variable].is_small() {
                limits.check()?;
            }
        }
        Ok(())
    }

    /// Wakes the slacks whose violations the shadow cannot see, and says whether there were any.
    pub(super) fn wake_exactly_violated(&mut self, limits: &Limits) -> Result<bool, UnknownReason> {
        self.update_point(limits)?;
        let history = self.bounds.history();
        for change in &history[self.verified..] {
            self.unverified.insert(self.bounds.column(change.lit));
        }
        self.verified = history.len();
        let mut index = 0;
        while let Some(&slack) = self.unverified.members().get(index) {
            if self.tableau.places[slack] == Place::Asleep && !self.bounds.is_free(slack) {
                limits.check()?;
                let value = self.atoms.evaluate(slack, &self.point);
                let compare = |lit| value.cmp(self.atoms.bound(lit).value);
                if self.bounds.violated(slack, compare).is_some() {
                    // It stays listed, because it may fall asleep again before it is repaired.
                    self.wake(slack, limits)?;
                    index += 1;
                    continue;
                }
            }
            self.unverified.remove_at(index);
        }
        Ok(index > 0)
    }

    /// Drops all rows, and makes each variable nonbasic with its value in `point`. That is a valid
    /// tableau whatever the values, so it also repairs one that a limit has left half rewritten.
    pub(super) fn reset_basis(&mut self) {
        let (atoms, point) = (&self.atoms, &self.point);
        self.tableau.reset(|column| atoms.is_variable(column).then(|| &point[column]));
        for column in self.tableau.places.ids() {
            self.note_bound(column);
            if self.atoms.is_variable(column) {
                self.shadow.stale.insert(column);
            }
        }
        self.verified = 0;
    }

    /// Passes on the result of a change to the tableau, which a limit may have cut short.
    #[inline]
    pub(super) fn recover<T>(
        &mut self,
        result: Result<T, UnknownReason>,
    ) -> Result<T, UnknownReason> {
        if result.is_err() {
            self.reset_basis();
        }
        result
    }
}
