//! A set of columns that wait to be looked at.

use crate::index::{Id, IdVec};
use crate::theory::Column;

#[derive(Default)]
pub(super) struct Worklist {
    members: Vec<Column>,
    listed: IdVec<Column, bool>,
}

impl Worklist {
    pub(super) fn resize(&mut self, columns: usize) {
        if columns < self.listed.len() {
            self.members.retain(|column| column.index() < columns);
        }
        self.listed.resize(columns, false);
    }

    #[inline]
    pub(super) fn contains(&self, column: Column) -> bool {
        self.listed[column]
    }

    #[inline]
    pub(super) fn members(&self) -> &[Column] {
        &self.members
    }

    #[inline]
    pub(super) fn insert(&mut self, column: Column) {
        if !std::mem::replace(&mut self.listed[column], true) {
            self.members.push(column);
        }
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<Column> {
        self.members.pop().inspect(|&column| self.listed[column] = false)
    }

    /// Removes the member at a position; the last one takes its place.
    #[inline]
    pub(super) fn remove_at(&mut self, position: usize) {
        self.listed[self.members.swap_remove(position)] = false;
    }
}
