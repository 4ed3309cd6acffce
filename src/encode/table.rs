//! What each term has been encoded as, undone scope by scope.

use crate::sat::Lit;
use crate::term::Term;
use crate::theory::Column;

#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    /// The literal of a formula without its negation.
    pub(super) literal: Option<Lit>,
    /// The column of a real leaf or of an atom's form.
    pub(super) column: Option<Column>,
    /// Whether the literal implies the formula, and whether its negation implies the negation.
    pub(super) defined: [bool; 2],
    /// The number of parents, up to two.
    pub(super) uses: u8,
}

#[derive(Default)]
pub(super) struct Table {
    entries: Vec<Entry>,
    /// The variables of either sort that have an entry.
    pub(super) variables: Vec<Term>,
    /// The entries as they were before each change in a scope.
    history: Vec<(Term, Entry)>,
    /// The lengths of `history` and `variables` at each push.
    scopes: Vec<(usize, usize)>,
}

impl Table {
    #[inline]
    pub(super) fn get(&self, term: Term) -> Entry {
        self.entries.get(term.index()).copied().unwrap_or_default()
    }

    #[inline]
    pub(super) fn edit(&mut self, term: Term) -> &mut Entry {
        if self.entries.len() <= term.index() {
            self.entries.resize(term.index() + 1, Entry::default());
        }
        if !self.scopes.is_empty() {
            self.history.push((term, self.entries[term.index()]));
        }
        &mut self.entries[term.index()]
    }

    pub(super) fn push(&mut self) {
        self.scopes.push((self.history.len(), self.variables.len()));
    }

    pub(super) fn pop(&mut self) {
        let Some((history, variables)) = self.scopes.pop() else { return };
        for (term, entry) in self.history.drain(history..).rev() {
            self.entries[term.index()] = entry;
        }
        self.variables.truncate(variables);
    }
}
