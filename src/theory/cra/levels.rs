//! The order of the variables, the constraints of each level, and which of them are suspects: may
//! be violated.
//!
//! Invariant: the level of each suspect is in the queue.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::index::IdVec;
use crate::theory::conjunction::{Constraint, ConstraintId, Occurrences, System};
use crate::theory::{Column, Side};

struct Filed {
    /// The highest variable, and the side from which it is bounded.
    top: (Column, Side),
    is_suspect: bool,
}

#[derive(Default)]
pub(super) struct Levels {
    /// Distinct, and higher for a higher variable.
    ranks: IdVec<Column, u32>,
    members: Occurrences,
    /// For the system's constraints from the first, perhaps not all.
    filed: IdVec<ConstraintId, Filed>,
    queue: BinaryHeap<Reverse<(u32, Column)>>,
    is_queued: IdVec<Column, bool>,
}

impl Levels {
    /// Puts new columns on top, and says whether there were any.
    pub(super) fn resize(&mut self, columns: usize) -> bool {
        let grows = columns > self.ranks.len();
        if grows {
            let next = self.ranks.iter().max().map_or(0, |rank| rank + 1);
            let new = columns - self.ranks.len();
            self.ranks.extend((next..).take(new));
        }
        self.ranks.truncate(columns);
        self.members.resize(columns);
        self.is_queued.resize(columns, false);
        grows
    }

    /// Takes an order of all columns, lowest first, and leaves no constraint filed.
    pub(super) fn reorder(&mut self, ascending: &[Column]) {
        self.clear_suspects();
        self.truncate(0);
        ascending.iter().zip(0..).for_each(|(&column, rank)| self.ranks[column] = rank);
    }

    pub(super) fn top_of(&self, constraint: &Constraint) -> Option<(Column, Side)> {
        constraint.sides().max_by_key(|&(variable, _)| self.ranks[variable])
    }

    pub(super) fn members(&self, variable: Column, side: Side) -> &[ConstraintId] {
        self.members.of(variable, side)
    }

    pub(super) fn file_new(&mut self, system: &System) {
        for id in system.since(self.filed.len()) {
            let top = self.top_of(&system[id]).expect("the system holds no trivial constraint");
            self.members.push(id, [top]);
            self.filed.push(Filed { top, is_suspect: false });
        }
    }

    pub(super) fn truncate(&mut self, kept: usize) {
        let kept = kept.min(self.filed.len());
        self.members.pop(self.filed.drain(kept..).map(|filed| filed.top));
    }

    #[inline]
    pub(super) fn suspect(&mut self, id: ConstraintId) {
        let filed = &mut self.filed[id];
        filed.is_suspect = true;
        let variable = filed.top.0;
        if !std::mem::replace(&mut self.is_queued[variable], true) {
            self.queue.push(Reverse((self.ranks[variable], variable)));
        }
    }

    /// Clears the suspects of one level.
    pub(super) fn acquit(&mut self, variable: Column) {
        for side in [Side::Lower, Side::Upper] {
            self.members
                .of(variable, side)
                .iter()
                .for_each(|&id| self.filed[id].is_suspect = false);
        }
    }

    pub(super) fn clear_suspects(&mut self) {
        while let Some(Reverse((_, variable))) = self.queue.pop() {
            self.is_queued[variable] = false;
            self.acquit(variable);
        }
    }

    /// The variable of the lowest level that the point violates.
    pub(super) fn lowest_violated(&mut self, system: &System) -> Option<Column> {
        while let Some(&Reverse((_, variable))) = self.queue.peek() {
            for side in [Side::Lower, Side::Upper] {
                // The newest resolvents are the likeliest to be violated.
                for &id in self.members.of(variable, side).iter().rev() {
                    if self.filed[id].is_suspect && !system.point.satisfies(&system[id]) {
                        return Some(variable);
                    }
                    self.filed[id].is_suspect = false;
                }
            }
            self.queue.pop();
            self.is_queued[variable] = false;
        }
        None
    }
}
