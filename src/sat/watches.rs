//! For each literal, the clauses to visit when it becomes false. Binary clauses live only here.

use super::Lit;
use super::clauses::ClauseRef;
use crate::index::IdVec;

#[derive(Clone, Copy)]
pub(super) struct Watch {
    /// Another literal of the clause. While it is true, the clause need not be opened.
    pub(super) blocker: Lit,
    pub(super) clause: ClauseRef,
}

#[derive(Default)]
pub(super) struct Watches {
    /// The other literal of each binary clause.
    pub(super) binary: IdVec<Lit, Vec<Lit>>,
    pub(super) long: IdVec<Lit, Vec<Watch>>,
}

impl Watches {
    pub(super) fn resize(&mut self, variables: usize) {
        self.binary.resize_with(2 * variables, Vec::new);
        self.long.resize_with(2 * variables, Vec::new);
    }

    pub(super) fn add_binary(&mut self, a: Lit, b: Lit) {
        self.binary[a].push(b);
        self.binary[b].push(a);
    }

    pub(super) fn add_long(&mut self, clause: ClauseRef, literals: &[Lit]) {
        self.long[literals[0]].push(Watch { blocker: literals[1], clause });
        self.long[literals[1]].push(Watch { blocker: literals[0], clause });
    }

    /// Drops the binary clauses whose other literal is not to be kept.
    pub(super) fn retain_binaries(&mut self, keep: impl Fn(Lit) -> bool) {
        self.binary.iter_mut().for_each(|list| list.retain(|&other| keep(other)));
    }
}
