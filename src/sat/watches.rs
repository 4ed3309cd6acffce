//! For each literal, the clauses to visit when it becomes false. Binary clauses live only here.

use super::Lit;
use super::clauses::ClauseRef;
use crate::index::{Id, IdVec};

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

    /// Drops the binary clauses that have a `satisfied` literal.
    pub(super) fn drop_binaries(&mut self, satisfied: impl Fn(Lit) -> bool) {
        for lit in self.binary.ids() {
            self.binary[lit].retain(|&other| !satisfied(lit) && !satisfied(other));
        }
    }

    /// Drops the watches of the clauses from `first` on, which are all at these literals.
    pub(super) fn unwatch_from<'a>(
        &mut self,
        first: ClauseRef,
        watched: impl Iterator<Item = &'a Lit>,
    ) {
        for lit in distinct(watched) {
            self.long[lit].retain(|watch| watch.clause < first);
        }
    }

    /// Keeps only the first so many variables, and the binary clauses over them.
    pub(super) fn truncate(&mut self, variables: usize) {
        let gone = self.binary.split_off(2 * variables);
        let survives = |lit: &Lit| lit.var().index() < variables;
        for lit in distinct(gone.iter().flatten().filter(|lit| survives(lit))) {
            self.binary[lit].retain(survives);
        }
        self.long.truncate(2 * variables);
    }
}

fn distinct<'a>(literals: impl Iterator<Item = &'a Lit>) -> Vec<Lit> {
    let mut literals: Vec<Lit> = literals.copied().collect();
    literals.sort_unstable();
    literals.dedup();
    literals
}
