//! The primal simplex: moves a feasible point until one column, the objective, can go no further.
//!
//! This file pivots on the exact tableau, and hands long runs to `float/primal/`.
//!
//! Invariant: the point satisfies every bound exactly, before and after each step. A step therefore
//! first wakes every bounded slack that it would move.

use super::Simplex;
use super::occurrences::RowId;
use super::row::Slot;
use super::tableau::{Place, Sleep};
use crate::index::Id;
use crate::limits::{Limits, UnknownReason};
use crate::number::{DeltaRational, Rational};
use crate::sat::{CheckError, Lit};
use crate::theory::{Column, Extremum, Side};

/// The bound that ends a step.
struct Obstacle {
    bound: Lit,
    /// The row of the bound's column, with the entering slot's position in it. Nothing if the
    /// entering column meets its own bound.
    row: Option<(RowId, usize)>,
    /// How far the entering column can move.
    room: DeltaRational,
}

impl Simplex {
    /// Moves the point as far towards one side of `objective` as the asserted bounds allow. The
    /// point must satisfy them, as it does after a complete check, and the graph must not be in use.
    pub(super) fn extremize(
        &mut self,
        objective: Column,
        towards: Side,
        limits: &Limits,
    ) -> Result<Extremum, UnknownReason> {
        debug_assert!(!self.differences.decides());
        // The graph cannot go on from the tableau's point.
        self.effort.graph_due = None;
        self.extremize_with_either_engine(objective, towards, limits).map_err(|error| match error {
            CheckError::Limit(reason) => reason,
            CheckError::Conflict => unreachable!("some point satisfies the bounds"),
        })
    }

    fn extremize_with_either_engine(
        &mut self,
        objective: Column,
        towards: Side,
        limits: &Limits,
    ) -> Result<Extremum, CheckError> {
        loop {
            if self.float.is_none()
                && let Some(extremum) = self.extremize_exactly(objective, towards, limits)?
            {
                return Ok(extremum);
            }
            let in_floats = self
                .in_floats(limits, |float, context| float.extremize(objective, towards, context));
            if let Some(result) = in_floats {
                return result;
            }
            // Floating point has failed, and the tableau has fallen behind the bounds.
            self.repair(Sleep::Satisfied, limits)?;
            while self.float.is_none() && self.wake_exactly_violated(limits)? {
                self.repair(Sleep::Unbounded, limits)?;
            }
        }
    }

    /// Nothing if floating point has taken over.
    fn extremize_exactly(
        &mut self,
        objective: Column,
        towards: Side,
        limits: &Limits,
    ) -> Result<Option<Extremum>, UnknownReason> {
        if self.tableau.places[objective] == Place::Asleep {
            self.wake(objective, limits)?;
        }
        let (mut steps, mut stalls) = (0, 0);
        loop {
            let is_bland = stalls >= self.schedules.primal_bland_after;
            let Some((slot, side)) = self.improving_slot(objective, towards, is_bland) else {
                return Ok(Some(Extremum::At(self.tableau.value(objective))));
            };
            self.wake_slacks_moved_by(slot, objective, limits)?;
            let Some(obstacle) = self.first_obstacle(slot, side, is_bland) else {
                return Ok(Some(Extremum::Unbounded(self.ray(slot, side))));
            };
            stalls = if obstacle.room.is_zero() { stalls + 1 } else { 0 };
            self.step_to(&obstacle, slot, limits)?;
            limits.check_showing(&[("pivots", self.counters.pivots)])?;
            steps += 1;
            // Floating point prices by steepest edge, which takes far fewer steps on a long way.
            if steps == self.schedules.primal_float_after
                && self.techniques.float
                && self.effort.failures == 0
            {
                self.start_floats();
            }
            if self.float.is_some() || self.consider_floats() {
                return Ok(None);
            }
        }
    }

    /// A slot, and the side to which it can move, that takes the objective further. The shortest
    /// column keeps the tableau sparse but can cycle; Bland's rule cannot.
    fn improving_slot(
        &self,
        objective: Column,
        towards: Side,
        is_bland: bool,
    ) -> Option<(Slot, Side)> {
        let row = match self.tableau.places[objective] {
            Place::Slot(slot) => return self.can_move(slot, towards).then_some((slot, towards)),
            Place::Row(row) => &self.tableau.rows[row],
            Place::Asleep => unreachable!("the objective is kept awake"),
        };
        let moves = row.slots.iter().enumerate();
        moves
            .map(|(position, &slot)| (slot, towards.flip_if(!row.is_positive(position))))
            .filter(|&(slot, side)| self.can_move(slot, side))
            .min_by_key(|&(slot, _)| match is_bland {
                true => self.tableau.nonbasic[slot].index(),
                false => self.tableau.occurrences.counts[slot] as usize,
            })
    }

    /// Gives a row to each bounded slack over a variable that moves with the slot, and leaves the
    /// slot's rows in `affected`.
    fn wake_slacks_moved_by(
        &mut self,
        slot: Slot,
        objective: Column,
        limits: &Limits,
    ) -> Result<(), UnknownReason> {
        self.tableau.find_affected(slot, |basic| {
            basic != objective && !self.atoms.is_variable(basic) && self.bounds.is_free(basic)
        });
        let asleep: Vec<Column> = (self.moved_variables(slot))
            .flat_map(|variable| self.shadow.watchers(variable))
            .map(|watcher| watcher.0)
            .filter(|&slack| self.tableau.places[slack] == Place::Asleep)
            .collect();
        for &slack in &asleep {
            if self.tableau.places[slack] == Place::Asleep {
                self.wake(slack, limits)?;
                limits.check()?;
            }
        }
        if !asleep.is_empty() {
            self.tableau.find_affected(slot, |_| false);
        }
        Ok(())
    }

    /// `affected` holds the slot's rows.
    fn moved_variables(&self, slot: Slot) -> impl Iterator<Item = Column> {
        let basic = self.tableau.affected.iter().map(|&(row, _)| self.tableau.basic[row]);
        basic.chain([self.tableau.nonbasic[slot]]).filter(|&column| self.atoms.is_variable(column))
    }

    /// The ratio test. Among equally near bounds it takes the slot's own, which needs no pivot,
    /// and then the shortest row, or the oldest column under Bland's rule.
    fn first_obstacle(&self, slot: Slot, side: Side, is_bland: bool) -> Option<Obstacle> {
        let along =
            |distance: DeltaRational| if side == Side::Upper { distance } else { -&distance };
        let own = self.bounds.get(self.tableau.nonbasic[slot], side).map(|bound| {
            let room = along(self.atoms.bound(bound).value - &self.tableau.values[slot].exact);
            (Obstacle { bound, row: None, room }, 0)
        });
        let others = self.tableau.affected.iter().filter_map(|&(id, position)| {
            let (row, basic) = (&self.tableau.rows[id], self.tableau.basic[id]);
            let bound = self.bounds.get(basic, side.flip_if(!row.is_positive(position)))?;
            let distance = &(self.atoms.bound(bound).value * &row.denominator) - &row.sum;
            let room = along(&distance * &row.coefficient(position).recip());
            let rank = 1 + if is_bland { basic.index() } else { row.len() };
            Some((Obstacle { bound, row: Some((id, position)), room }, rank))
        });
        let first = own.into_iter().chain(others);
        let (first, _) = first.min_by(|a, b| (&a.0.room, a.1).cmp(&(&b.0.room, b.1)))?;
        debug_assert!(first.room >= DeltaRational::ZERO);
        Some(first)
    }

    fn step_to(
        &mut self,
        obstacle: &Obstacle,
        slot: Slot,
        limits: &Limits,
    ) -> Result<(), UnknownReason> {
        let bound = self.atoms.bound(obstacle.bound);
        let (column, target) = (bound.column, bound.value);
        let result = match obstacle.row {
            Some((row, position)) => {
                self.counters.pivots += 1;
                self.float_counters.primal_pivots += 1;
                self.tableau.pivot(row, position, target, limits)
            }
            None => self.tableau.move_slot(slot, target, limits),
        };
        self.recover(result)?;
        self.note_affected();
        if self.atoms.is_variable(column) {
            self.shadow.stale.insert(column);
        }
        Ok(())
    }

    /// How fast each variable changes as the slot moves to this side.
    fn ray(&self, slot: Slot, side: Side) -> Vec<(Column, Rational)> {
        let unit = Rational::from(if side == Side::Upper { 1 } else { -1 });
        let basic = self.tableau.affected.iter().map(|&(id, position)| {
            let row = &self.tableau.rows[id];
            (self.tableau.basic[id], row.coefficient(position) / &row.denominator * &unit)
        });
        let rates = basic.chain([(self.tableau.nonbasic[slot], unit.clone())]);
        rates.filter(|rate| self.atoms.is_variable(rate.0)).collect()
    }
}
