//! The check: pivots until every column is within its bounds, or a row shows that none can do it.

use super::Simplex;
use super::occurrences::RowId;
use super::pricing::Rule;
use super::shadow::approximate;
use super::tableau::{Place, Sleep};
use crate::limits::{Limits, UnknownReason};
use crate::sat::{CheckError, Lit};
use crate::theory::{Column, Side};

impl Simplex {
    /// Pivots until no awake column violates a bound, or another engine has taken over.
    #[inline]
    pub(super) fn repair(&mut self, sleep: Sleep, limits: &Limits) -> Result<(), CheckError> {
        let (mut pivots, start) = (0, self.tableau.work);
        self.move_misplaced(limits)?;
        // Presolve has at most one success here, so that pivots, which are sure to end, do the rest.
        let mut may_presolve = true;
        if self.is_flooded() {
            may_presolve = !self.try_presolve(limits)?;
        }
        loop {
            self.wake_violated(limits)?;
            if self.suspects.members().is_empty() {
                return Ok(());
            }
            if may_presolve
                && self.is_presolve_due(self.tableau.work - start, pivots)
                && self.try_presolve(limits)?
            {
                may_presolve = false;
                continue;
            }
            let rule = self.rule_after(pivots);
            let Some((row, violated)) = self.select_leaving(rule) else { return Ok(()) };
            let Some(position) = self.select_entering(row, Side::of(violated), rule) else {
                self.explain_row(row, violated);
                return Err(CheckError::Conflict);
            };
            limits.check_showing(&[("pivots", self.counters.pivots)])?;
            let sleep = if rule == Rule::Bland { Sleep::Unbounded } else { sleep };
            self.pivot(row, position, violated, sleep, limits)?;
            pivots += 1;
            if self.consider_graph() || self.consider_floats() {
                return Ok(());
            }
        }
    }

    /// Moves nonbasic columns onto the bounds that they violate.
    #[inline]
    pub(super) fn move_misplaced(&mut self, limits: &Limits) -> Result<(), CheckError> {
        while let Some(column) = self.misplaced.pop() {
            if let Place::Slot(slot) = self.tableau.places[column]
                && let Some(lit) =
                    self.bounds.excludes(column, &self.tableau.values[slot], &self.atoms)
            {
                let unneeded = |basic| !self.atoms.is_variable(basic) && self.bounds.is_free(basic);
                self.tableau.find_affected(slot, unneeded);
                let result = self.tableau.move_slot(slot, self.atoms.bound(lit).value, limits);
                self.recover(result)?;
                self.note_affected();
                if self.atoms.is_variable(column) {
                    self.shadow.stale.insert(column);
                }
                limits.check()?;
            }
        }
        Ok(())
    }

    pub(super) fn pivot(
        &mut self,
        row: RowId,
        position: usize,
        violated: Lit,
        sleep: Sleep,
        limits: &Limits,
    ) -> Result<(), UnknownReason> {
        self.counters.pivots += 1;
        let (leaving, slot) = (self.tableau.basic[row], self.tableau.rows[row].slots[position]);
        let eager = self.techniques.sleep_satisfied && sleep == Sleep::Satisfied;
        self.tableau.find_affected(slot, |basic| {
            !self.atoms.is_variable(basic)
                && (self.bounds.is_free(basic) || eager && !self.suspects.contains(basic))
        });
        let result = self.tableau.pivot(row, position, self.atoms.bound(violated).value, limits);
        self.recover(result)?;
        self.note_affected();
        if self.atoms.is_variable(leaving) {
            self.shadow.stale.insert(leaving);
        }
        Ok(())
    }

    /// Notes that the values of the affected rows have changed.
    pub(super) fn note_affected(&mut self) {
        for &(row, _) in &self.tableau.affected {
            let basic = self.tableau.basic[row];
            if !self.bounds.is_free(basic) {
                self.suspects.insert(basic);
            }
            if self.atoms.is_variable(basic) {
                self.shadow.stale.insert(basic);
            }
        }
    }

    #[inline]
    pub(super) fn refresh_shadow(&mut self) {
        while let Some(variable) = self.shadow.stale.pop() {
            let value = match self.tableau.places[variable] {
                Place::Row(row) => self.tableau.rows[row].approximate_value(),
                _ => approximate(&self.tableau.value(variable)),
            };
            self.outdated.insert(variable);
            let changed = self.shadow.set(variable, value);
            changed.iter().for_each(|&(slack, _)| self.disturbed.insert(slack));
        }
    }

    /// Brings the shadow up to date, and wakes the slacks that seem to violate a bound.
    #[inline]
    pub(super) fn wake_violated(&mut self, limits: &Limits) -> Result<(), CheckError> {
        self.refresh_shadow();
        while let Some(slack) = self.disturbed.pop() {
            if self.must_wake(slack) {
                self.wake(slack, limits)?;
                limits.check()?;
            }
        }
        Ok(())
    }

    /// Whether a slack is asleep and seems to violate a bound.
    #[inline]
    fn must_wake(&self, slack: Column) -> bool {
        self.tableau.places[slack] == Place::Asleep
            && !self.bounds.is_free(slack)
            && (!self.techniques.sleep_satisfied || {
                let estimate = self.shadow.estimate(slack);
                let compare = |lit| estimate.compare(self.bounds.approximation(lit));
                self.bounds.violated(slack, compare).is_some()
            })
    }

    /// Whether so many slacks are about to wake that presolve is cheaper than making their rows.
    #[inline]
    fn is_flooded(&mut self) -> bool {
        self.refresh_shadow();
        let disturbed = self.disturbed.members();
        self.is_presolve_due(0, disturbed.len())
            && self.is_presolve_due(0, disturbed.iter().filter(|&&s| self.must_wake(s)).count())
    }

    pub(super) fn wake(&mut self, slack: Column, limits: &Limits) -> Result<(), UnknownReason> {
        self.counters.rows_woken += 1;
        let result = self.tableau.wake(slack, self.atoms.definition(slack), limits);
        self.recover(result)?;
        self.suspects.insert(slack);
        Ok(())
    }
}
