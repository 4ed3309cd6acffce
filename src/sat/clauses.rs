//! The arena of clauses with three or more literals.
//!
//! A clause is a header followed by its literals, so that propagation finds both in one cache line.

use super::{Lit, Var};
use crate::index::{Id, IdVec, id_type};

id_type! {
    /// The offset of a clause in the arena.
    ClauseRef
}

/// The words before the literals: the length, the [`Status`], and where the last search for a
/// new watch ended.
const HEADER: usize = 3;

#[derive(Clone, Copy, Debug)]
pub(super) struct Status {
    /// The number of levels among the literals when it was lowest; none for an input clause.
    pub(super) glue: Option<u32>,
    /// The reductions that the clause survives before it must be used again.
    pub(super) grace: u8,
    pub(super) garbage: bool,
}

impl Status {
    const MOST_GLUE: u32 = (1 << 20) - 2;

    fn pack(self) -> usize {
        let glue = self.glue.map_or(0, |glue| glue.min(Self::MOST_GLUE) + 1) as usize;
        glue << 9 | usize::from(self.grace) << 1 | usize::from(self.garbage)
    }

    fn unpack(word: usize) -> Self {
        Self {
            glue: ((word >> 9) as u32).checked_sub(1),
            grace: (word >> 1) as u8,
            garbage: word & 1 != 0,
        }
    }
}

#[derive(Default)]
pub(super) struct Clauses {
    /// Header words are stored as if they were literals.
    words: Vec<Lit>,
    /// The false literals of the theory lemma that last explained each variable. These clauses
    /// serve only as reasons, and are not watched.
    explanations: IdVec<Var, Vec<Lit>>,
}

impl Clauses {
    #[inline]
    pub(super) fn explanation(&self, var: Var) -> &[Lit] {
        &self.explanations[var]
    }

    pub(super) fn set_explanation(&mut self, var: Var, causes: &[Lit]) {
        if self.explanations.len() <= var.index() {
            self.explanations.resize_with(var.index() + 1, Vec::new);
        }
        self.explanations[var].clear();
        self.explanations[var].extend(causes.iter().map(|&cause| !cause));
    }

    pub(super) fn add(&mut self, literals: &[Lit], glue: Option<u32>) -> ClauseRef {
        assert!(self.words.len() + literals.len() < u32::MAX as usize - 8, "too many clauses");
        let clause = ClauseRef::from_index(self.words.len());
        let status = Status { glue, grace: 1, garbage: false };
        self.words.extend([literals.len(), status.pack(), 0].map(Lit::from_index));
        self.words.extend_from_slice(literals);
        clause
    }

    #[inline]
    pub(super) fn literals(&self, clause: ClauseRef) -> &[Lit] {
        let length = self.words[clause.index()].index();
        &self.words[clause.index() + HEADER..][..length]
    }

    /// The place to resume the search for a watch (an index, stored as a literal), and the literals.
    #[inline]
    pub(super) fn for_propagation(&mut self, clause: ClauseRef) -> (&mut Lit, &mut [Lit]) {
        let (header, rest) = self.words[clause.index()..].split_at_mut(HEADER);
        let length = header[0].index();
        (&mut header[2], &mut rest[..length])
    }

    #[inline]
    pub(super) fn status(&self, clause: ClauseRef) -> Status {
        Status::unpack(self.words[clause.index() + 1].index())
    }

    #[inline]
    pub(super) fn update(&mut self, clause: ClauseRef, change: impl FnOnce(&mut Status)) {
        let mut status = self.status(clause);
        change(&mut status);
        self.words[clause.index() + 1] = Lit::from_index(status.pack());
    }

    /// The clauses that are not garbage, oldest first.
    pub(super) fn live(&self) -> impl Iterator<Item = ClauseRef> {
        self.live_from(ClauseRef::default())
    }

    pub(super) fn live_from(&self, first: ClauseRef) -> impl Iterator<Item = ClauseRef> {
        self.all_from(first).filter(|&clause| !self.status(clause).garbage)
    }

    /// Where the next clause will be.
    pub(super) fn end(&self) -> ClauseRef {
        ClauseRef::from_index(self.words.len())
    }

    /// The clauses from this one on, garbage too.
    pub(super) fn all_from(&self, first: ClauseRef) -> impl Iterator<Item = ClauseRef> {
        let at = |offset| (offset < self.words.len()).then(|| ClauseRef::from_index(offset));
        std::iter::successors(at(first.index()), move |&clause| {
            at(clause.index() + HEADER + self.literals(clause).len())
        })
    }

    /// Closes the gaps that garbage leaves from `first` on, and shows each other clause there at
    /// its old and new place.
    pub(super) fn compact(
        &mut self,
        first: ClauseRef,
        mut moved: impl FnMut(ClauseRef, ClauseRef, &[Lit]),
    ) {
        let (mut from, mut to) = (first.index(), first.index());
        while from < self.words.len() {
            let (old, new) = (ClauseRef::from_index(from), ClauseRef::from_index(to));
            let size = HEADER + self.literals(old).len();
            if !self.status(old).garbage {
                self.words.copy_within(from..from + size, to);
                moved(old, new, self.literals(new));
                to += size;
            }
            from += size;
        }
        self.words.truncate(to);
    }
}
