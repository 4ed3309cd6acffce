//! Conflict analysis. It walks back along the trail, and wherever the refuted row needs a derived
//! bound, resolves the row with that bound's reason. The first decision that the row needs ends
//! the walk: the row is then the collapsing inequality, and bounds the decided variable away from
//! its value.
//!
//! Invariant: the bounds before the walk's position refute the row.

use std::sync::Arc;

use super::guide::Guide;
use super::numbers::Numbers;
use super::search::{Search, SearchError};
use crate::limits::Limits;
use crate::theory::Column;
use crate::theory::conjunction::Approximation;

impl<N: Numbers> Search<N> {
    /// Backjumps and learns a bound. Returns its variable and the collapsing inequality.
    pub(super) fn collapse(
        &mut self,
        mut row: Arc<N::Row>,
        guide: &mut Guide,
        limits: &Limits,
    ) -> Result<(Column, Arc<N::Row>), SearchError<N>> {
        guide.counters.bpa_conflicts += 1;
        guide.agenda.note_conflict(N::approximation(&row));
        let mut position = self.trail.bounds.len();
        let decided = self.walk(&mut row, &mut position, guide, limits);
        (position..self.trail.bounds.len()).for_each(|position| self.trail.enforce(position));
        let variable = decided?;
        self.backjump(self.decisions.partition_point(|&start| start <= position) - 1, guide);

        let collapsing = N::approximation(&row);
        guide.agenda.note_collapsing(collapsing);
        let term = collapsing.terms.partition_point(|term| term.0 < variable);
        let side = Approximation::side(collapsing.terms[term].1);
        let peak = N::peak(&row, self.trail.reach(collapsing).peak, &self.trail);
        let value = N::implied(&row, term, &peak, &self.trail);
        self.trail.push((variable, side), value, Some(row.clone()), self.level_start());
        Ok((variable, row))
    }

    /// Suspends bounds from `position` down, until the row needs the decision on a variable.
    fn walk(
        &mut self,
        row: &mut Arc<N::Row>,
        position: &mut usize,
        guide: &mut Guide,
        limits: &Limits,
    ) -> Result<Column, SearchError<N>> {
        while !N::approximation(row).terms.is_empty() {
            *position = position.checked_sub(1).ok_or(SearchError::Lost)?;
            self.trail.suspend(*position);
            let bound = &self.trail.bounds[*position];
            let coefficient = N::approximation(row).coefficient(bound.variable);
            let is_used = coefficient.is_some_and(|a| Approximation::side(a) != bound.side);
            if is_used && !N::is_refuted(row, &self.trail) {
                let Some(reason) = &bound.reason else { return Ok(bound.variable) };
                limits.check()?;
                guide.counters.bpa_resolutions += 1;
                guide.agenda.note_resolved(bound.variable);
                *row = Arc::new(N::resolve(row, reason, bound.variable, limits)?);
            }
        }
        Err(SearchError::Refuted(row.clone()))
    }
}
