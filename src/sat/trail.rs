//! The partial assignment, in the order in which it was made.
//!
//! Invariant: a level is opened only when every literal has been propagated and given to the
//! theory, so backtracking restores both heads to where that level began. A literal may belong to a
//! lower level than its place says (`chrono.rs`), but never to the root.

use super::clauses::{ClauseRef, Clauses};
use super::{Lit, Var};
use crate::index::IdVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reason {
    /// A decision, an assumption or a unit clause.
    None,
    /// A binary clause with this other literal.
    Binary(Lit),
    /// A clause whose first literal is the implied one.
    Clause(ClauseRef),
    /// The theory, which has not been asked to explain it.
    Theory,
    /// The theory, whose explanation is stored for this variable.
    Explained(Var),
}

impl Reason {
    /// The false literals of the clause that forced the implied one, as far as it is known.
    #[inline]
    pub(super) fn antecedents<'a>(&'a self, clauses: &'a Clauses) -> &'a [Lit] {
        match self {
            Self::Binary(other) => std::slice::from_ref(other),
            Self::Clause(clause) => &clauses.literals(*clause)[1..],
            Self::Explained(var) => clauses.explanation(*var),
            Self::None | Self::Theory => &[],
        }
    }
}

#[derive(Clone, Copy)]
struct Origin {
    level: u32,
    reason: Reason,
}

/// A point on the trail up to which the theory has been told.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct TheoryHead {
    pub(super) position: usize,
    /// The number of atoms before that position.
    pub(super) asserted: usize,
}

#[derive(Default)]
pub(crate) struct Trail {
    /// 1 for true, -1 for false, 0 for unassigned.
    values: IdVec<Lit, i8>,
    origins: IdVec<Var, Origin>,
    pub(super) literals: Vec<Lit>,
    /// Where each level above the root starts.
    levels: Vec<TheoryHead>,
    /// The first literal whose watches have not been visited.
    pub(super) head: usize,
    pub(super) theory_head: TheoryHead,
}

impl Trail {
    pub(super) fn resize(&mut self, variables: usize) {
        self.values.resize(2 * variables, 0);
        self.origins.resize(variables, Origin { level: 0, reason: Reason::None });
    }

    #[inline]
    pub(crate) fn is_true(&self, lit: Lit) -> bool {
        self.values[lit] > 0
    }

    #[inline]
    pub(crate) fn is_false(&self, lit: Lit) -> bool {
        self.values[lit] < 0
    }

    #[inline]
    pub(crate) fn is_assigned(&self, var: Var) -> bool {
        self.values[var.positive()] != 0
    }

    #[inline]
    pub(super) fn level(&self) -> u32 {
        self.levels.len() as u32
    }

    #[inline]
    pub(super) fn level_of(&self, var: Var) -> u32 {
        self.origins[var].level
    }

    #[inline]
    pub(super) fn reason(&self, var: Var) -> Reason {
        self.origins[var].reason
    }

    pub(super) fn set_reason(&mut self, var: Var, reason: Reason) {
        self.origins[var].reason = reason;
    }

    pub(super) fn set_level(&mut self, var: Var, level: u32) {
        debug_assert!(0 < level && level <= self.level());
        self.origins[var].level = level;
    }

    #[inline]
    pub(super) fn highest_level(&self, literals: &[Lit]) -> u32 {
        literals.iter().map(|lit| self.level_of(lit.var())).max().unwrap_or(0)
    }

    /// The position of the first literal above `level`.
    pub(super) fn end_of(&self, level: u32) -> usize {
        self.levels.get(level as usize).map_or(self.literals.len(), |start| start.position)
    }

    #[inline]
    pub(super) fn assign(&mut self, lit: Lit, reason: Reason) {
        debug_assert!(!self.is_assigned(lit.var()));
        self.values[lit] = 1;
        self.values[!lit] = -1;
        self.origins[lit.var()] = Origin { level: self.level(), reason };
        self.literals.push(lit);
    }

    pub(super) fn open_level(&mut self) {
        debug_assert_eq!(self.head, self.literals.len());
        debug_assert_eq!(self.theory_head.position, self.literals.len());
        self.levels.push(self.theory_head);
    }

    /// Undoes the levels above `level`, and shows each literal that loses its value. Literals of
    /// lower levels among them stay, and are propagated again.
    #[inline]
    pub(super) fn backtrack(&mut self, level: u32, mut unassigned: impl FnMut(Lit)) {
        let start = self.levels[level as usize];
        let mut kept = start.position;
        for position in start.position..self.literals.len() {
            let lit = self.literals[position];
            if self.level_of(lit.var()) <= level {
                self.literals[kept] = lit;
                kept += 1;
            } else {
                self.values[lit] = 0;
                self.values[!lit] = 0;
                unassigned(lit);
            }
        }
        self.literals.truncate(kept);
        self.levels.truncate(level as usize);
        self.head = start.position;
        self.theory_head = start;
    }
}
