//! The main loop: propagate, and then collapse a conflict or decide a variable.
//!
//! Between checks the trail keeps the bounds that need no decision, in segments that go when
//! their constraints do.
//!
//! Termination: a level has boundedly many propagations and a variable is decided again right
//! after its bound is learnt. So a run that adds no rows can meet only finitely many collapsing
//! inequalities, and each cuts off a value that those before it allowed. [`Runs`] has ever longer
//! runs of that kind.

use std::sync::Arc;

use super::guide::Guide;
use super::numbers::{Numbers, TrailOf};
use super::runs::Runs;
use super::trail::Trail;
use crate::index::{Id, IdVec};
use crate::limits::{Limits, UnknownReason};
use crate::theory::conjunction::{Approximation, ConstraintId, Occurrences, System};
use crate::theory::{Column, Side};

/// The most collapsing inequalities that are rows at one time: more prune more, and slow down
/// propagation.
const MOST_ADDED: usize = 200;

/// Why a search ended without a solution.
pub(super) enum SearchError<N: Numbers> {
    /// It derived this contradiction.
    Refuted(Arc<N::Row>),
    /// Every eligible variable is decided, but the point is a solution only up to rounding.
    Inexact,
    /// Rounding errors have led it astray.
    Lost,
    Limit(UnknownReason),
}

impl<N: Numbers> From<UnknownReason> for SearchError<N> {
    fn from(reason: UnknownReason) -> Self {
        Self::Limit(reason)
    }
}

/// The numbers of rows and bounds before some rows were loaded.
#[derive(Clone, Copy)]
struct Segment {
    rows: usize,
    bounds: usize,
}

pub(super) struct Search<N: Numbers> {
    /// The system's constraints from the first; during a search, then added collapsing inequalities.
    pub(super) rows: IdVec<ConstraintId, Arc<N::Row>>,
    /// How many of the rows are constraints of the system.
    pub(super) loaded: usize,
    pub(super) occurrences: Occurrences,
    pub(super) trail: TrailOf<N>,
    /// The position of each decision on the trail, which has its lower and then its upper bound.
    pub(super) decisions: Vec<usize>,
    segments: Vec<Segment>,
    /// How many constraints have been there since the last search, at least.
    lasting: usize,
}

impl<N: Numbers> Default for Search<N> {
    fn default() -> Self {
        Self {
            rows: IdVec::default(),
            loaded: 0,
            occurrences: Occurrences::default(),
            trail: Trail::default(),
            decisions: Vec::new(),
            segments: Vec::new(),
            lasting: 0,
        }
    }
}

fn sides(row: &Approximation) -> impl Iterator<Item = (Column, Side)> {
    row.terms.iter().map(|&(variable, coefficient)| (variable, Approximation::side(coefficient)))
}

impl<N: Numbers> Search<N> {
    pub(super) fn resize(&mut self, columns: usize) {
        self.occurrences.resize(columns);
        self.trail.resize(columns);
    }

    /// Drops the segments that have any but the first `kept` rows.
    pub(super) fn retract(&mut self, kept: usize) {
        self.lasting = self.lasting.min(kept);
        while self.rows.len() > kept
            && let Some(segment) = self.segments.pop()
        {
            self.truncate_rows(segment.rows);
            self.loaded = segment.rows;
            self.trail.truncate(segment.bounds);
        }
    }

    /// Moves the point to an exact solution.
    pub(super) fn run(
        &mut self,
        system: &mut System,
        guide: &mut Guide,
        limits: &Limits,
    ) -> Result<(), SearchError<N>> {
        // Older constraints are likelier to stay, so they get segments of their own.
        let ends = [self.lasting.min(system.satisfied()), system.satisfied(), system.len()];
        let verdict = (ends.into_iter().try_for_each(|end| self.load(system, end, guide, limits)))
            .and_then(|()| self.search(system, guide, limits));
        self.lasting = system.len();
        self.backjump(0, guide);
        self.truncate_rows(self.loaded);
        if verdict.is_err() {
            self.retract(self.rows.len().saturating_sub(1));
        }
        verdict
    }

    /// Makes a segment of the constraints before `end` that are not rows yet, and propagates them.
    fn load(
        &mut self,
        system: &System,
        end: usize,
        guide: &mut Guide,
        limits: &Limits,
    ) -> Result<(), SearchError<N>> {
        let start = self.rows.len();
        if start >= end {
            return Ok(());
        }
        self.segments.push(Segment { rows: start, bounds: self.trail.bounds.len() });
        self.loaded = end;
        let new = || (start..end).map(ConstraintId::from_index);
        for id in new() {
            self.push_row(N::row(&system[id]));
        }
        for id in new() {
            limits.check()?;
            if self.examine(id, guide) {
                return self.collapse(self.rows[id].clone(), guide, limits).map(drop);
            }
        }
        match self.propagate(guide, limits)? {
            Some(conflict) => self.collapse(conflict, guide, limits).map(drop),
            None => Ok(()),
        }
    }

    fn search(
        &mut self,
        system: &mut System,
        guide: &mut Guide,
        limits: &Limits,
    ) -> Result<(), SearchError<N>> {
        let mut runs = Runs::default();
        let mut again = None;
        loop {
            limits.check()?;
            if let Some(conflict) = self.propagate(guide, limits)? {
                let (variable, collapsing) = self.collapse(conflict, guide, limits)?;
                if guide.options.add_collapsing && runs.may_add() && !N::is_unwieldy(&collapsing) {
                    guide.counters.bpa_collapsing_added += 1;
                    self.add_row(collapsing);
                }
                again = Some(variable);
                runs.conflicts += 1;
            } else if guide.agenda.is_solved(system) {
                return Ok(());
            } else if runs.conflicts
                >= N::most_conflicts(self.decisions.len() + guide.agenda.eligible())
            {
                return Err(SearchError::Lost);
            } else if runs.restart_if_due() {
                guide.counters.bpa_restarts += 1;
                self.backjump(0, guide);
                again = None;
                // Most checks are over too soon for an order to repay its cost.
                if runs.restarts == 1 {
                    guide.agenda.reorder(system, limits)?;
                }
            } else {
                let width = |variable| self.trail.width(variable);
                let variable = guide.agenda.take(again, width, &mut guide.random);
                self.decide(
                    variable.ok_or(SearchError::Inexact)?,
                    again.take().is_some(),
                    system,
                    guide,
                )?;
            }
        }
    }

    /// `is_again` says that a collapsing inequality has just excluded the variable's last value.
    fn decide(
        &mut self,
        variable: Column,
        is_again: bool,
        system: &mut System,
        guide: &mut Guide,
    ) -> Result<(), SearchError<N>> {
        guide.counters.bpa_decisions += 1;
        let ends = [Side::Lower, Side::Upper].map(|side| self.trail.value(variable, side));
        let Some(ends) = N::to_exact(ends) else {
            guide.agenda.put_back(variable);
            return Err(SearchError::Lost);
        };
        let old = &system.point.values()[variable];
        let value = guide.values.choose(variable, old, &ends, &guide.options, &mut guide.random);
        let value = N::admit(value, &ends);
        if is_again && value == *old {
            guide.agenda.put_back(variable);
            return Err(SearchError::Lost);
        }
        let level = self.trail.bounds.len();
        self.decisions.push(level);
        for side in [Side::Lower, Side::Upper] {
            self.trail.push((variable, side), N::from_exact(&value), None, level);
        }
        if value != *old {
            let towards = Side::Lower.flip_if(value > *old);
            system.point.set(variable, value);
            guide.agenda.review(system.occurrences.of(variable, towards).iter().copied(), system);
        }
        Ok(())
    }

    /// Where the current level starts on the trail.
    pub(super) fn level_start(&self) -> usize {
        let root = || self.segments.last().map_or(0, |segment| segment.bounds);
        self.decisions.last().copied().unwrap_or_else(root)
    }

    /// Keeps only so many decisions.
    pub(super) fn backjump(&mut self, kept: usize, guide: &mut Guide) {
        let Some(&start) = self.decisions.get(kept) else { return };
        for position in self.decisions.drain(kept..) {
            guide.agenda.put_back(self.trail.bounds[position].variable);
        }
        self.trail.truncate(start);
    }

    /// Adds a collapsing inequality. When there are too many, the shorter half stays.
    fn add_row(&mut self, row: Arc<N::Row>) {
        if self.rows.len() >= self.loaded + MOST_ADDED {
            let mut added: Vec<_> = self.rows.iter().skip(self.loaded).rev().cloned().collect();
            self.truncate_rows(self.loaded);
            added.sort_by_key(|row| N::approximation(row).terms.len());
            added.into_iter().take(MOST_ADDED / 2).rev().for_each(|row| self.push_row(row));
        }
        self.push_row(row);
    }

    fn push_row(&mut self, row: Arc<N::Row>) {
        let id = ConstraintId::from_index(self.rows.len());
        self.occurrences.push(id, sides(N::approximation(&row)));
        self.rows.push(row);
    }

    fn truncate_rows(&mut self, kept: usize) {
        let kept = kept.min(self.rows.len());
        for row in self.rows.drain(kept..) {
            self.occurrences.pop(sides(N::approximation(&row)));
        }
    }
}
