//! For each literal, the clauses to visit when it becomes false. Binary clauses live only here.

use super::Lit;
use super::clauses::ClauseRef;
use crate::index::{Id, IdVec};

const INPUT_BINARY: u32 = u32::MAX;
const REDUNDANT_BINARY: u32 = u32::MAX - 1;

#[derive(Clone, Copy)]
pub(super) struct Watch {
    /// Another literal of the clause. While it is true, the clause need not be opened.
    pub(super) blocker: Lit,
    clause: u32,
}

impl Watch {
    #[inline]
    pub(super) fn long(clause: ClauseRef, blocker: Lit) -> Self {
        Self { blocker, clause: clause.index() as u32 }
    }

    /// The clause, unless it is binary.
    #[inline]
    pub(super) fn clause(self) -> Option<ClauseRef> {
        (self.clause < REDUNDANT_BINARY).then(|| ClauseRef::from_index(self.clause as usize))
    }

    pub(super) fn is_input_binary(self) -> bool {
        self.clause == INPUT_BINARY
    }
}

#[derive(Default)]
pub(super) struct Watches {
    pub(super) lists: IdVec<Lit, Vec<Watch>>,
}

impl Watches {
    pub(super) fn resize(&mut self, variables: usize) {
        self.lists.resize_with(2 * variables, Vec::new);
    }

    pub(super) fn add_binary(&mut self, a: Lit, b: Lit, redundant: bool) {
        let clause = if redundant { REDUNDANT_BINARY } else { INPUT_BINARY };
        self.lists[a].push(Watch { blocker: b, clause });
        self.lists[b].push(Watch { blocker: a, clause });
    }

    pub(super) fn add_long(&mut self, clause: ClauseRef, literals: &[Lit]) {
        self.lists[literals[0]].push(Watch::long(clause, literals[1]));
        self.lists[literals[1]].push(Watch::long(clause, literals[0]));
    }

    /// Drops every watch on a long clause, and the binary clauses that `keep` refuses.
    pub(super) fn keep_binaries(&mut self, keep: impl Fn(Lit, Lit) -> bool) {
        for lit in self.lists.ids() {
            self.lists[lit].retain(|watch| watch.clause().is_none() && keep(lit, watch.blocker));
        }
    }
}
