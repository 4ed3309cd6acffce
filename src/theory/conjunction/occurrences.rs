//! For each variable and side, constraints that bound it from there.
//!
//! Invariant: constraints come and go like a stack, so each list is sorted.

use crate::index::{IdVec, id_type};
use crate::theory::{Column, Side};

id_type! {
    /// A position in a stack of constraints.
    ConstraintId
}

#[derive(Default)]
pub(crate) struct Occurrences(IdVec<Column, [Vec<ConstraintId>; 2]>);

impl Occurrences {
    pub(crate) fn resize(&mut self, columns: usize) {
        self.0.resize_with(columns, Default::default);
    }

    #[inline]
    pub(crate) fn of(&self, variable: Column, side: Side) -> &[ConstraintId] {
        &self.0[variable][side as usize]
    }

    #[inline]
    pub(crate) fn push(
        &mut self,
        id: ConstraintId,
        sides: impl IntoIterator<Item = (Column, Side)>,
    ) {
        sides.into_iter().for_each(|(variable, side)| self.0[variable][side as usize].push(id));
    }

    /// Undoes the last push, which had these sides.
    #[inline]
    pub(crate) fn pop(&mut self, sides: impl IntoIterator<Item = (Column, Side)>) {
        for (variable, side) in sides {
            self.0[variable][side as usize].pop();
        }
    }
}
