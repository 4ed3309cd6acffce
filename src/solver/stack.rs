//! The assertions as they were given, scope by scope.

use crate::term::Term;

/// A place in the stack: how many of each thing come before it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Mark {
    pub(super) assertions: usize,
    pub(super) tracked: usize,
    /// The length of the store of terms.
    pub(super) terms: usize,
}

impl Mark {
    /// Moves back to the other mark, where that comes first.
    pub(super) fn retreat_to(&mut self, other: Self) {
        self.assertions = self.assertions.min(other.assertions);
        self.tracked = self.tracked.min(other.tracked);
        self.terms = self.terms.min(other.terms);
    }
}

#[derive(Default)]
pub(super) struct Stack {
    pub(super) assertions: Vec<Term>,
    /// Assertions that may appear in cores.
    pub(super) tracked: Vec<Term>,
    /// Where each scope begins.
    pub(super) scopes: Vec<Mark>,
    /// Pairs of a depth and a number of terms, which outlive the scopes beyond that depth. Both
    /// grow from each pair to the next.
    protected: Vec<(usize, usize)>,
}

impl Stack {
    /// The end of the outermost level and so many scopes, while the store has `terms` terms.
    pub(super) fn end(&self, scopes: usize, terms: usize) -> Mark {
        let (assertions, tracked) = (self.assertions.len(), self.tracked.len());
        self.scopes.get(scopes).copied().unwrap_or(Mark { assertions, tracked, terms })
    }

    /// The assertions of both kinds that come after a mark.
    pub(super) fn since(&self, mark: Mark) -> impl Iterator<Item = Term> + Clone {
        self.assertions[mark.assertions..].iter().chain(&self.tracked[mark.tracked..]).copied()
    }

    pub(super) fn push(&mut self, terms: usize) {
        self.scopes.push(self.end(usize::MAX, terms));
    }

    /// Drops the innermost scope, and returns the end of what is left.
    pub(super) fn pop(&mut self) -> Option<Mark> {
        let mark = self.scopes.pop()?;
        self.assertions.truncate(mark.assertions);
        self.tracked.truncate(mark.tracked);
        self.protected.pop_if(|pair| pair.0 > self.scopes.len());
        let protected = self.protected.last().map_or(0, |pair| pair.1);
        Some(Mark { terms: mark.terms.max(protected), ..mark })
    }

    /// Makes the first `terms` terms outlive the scopes beyond `depth`. A stage that works on an
    /// outer scope while inner ones are open may use any term, also one that an inner scope made.
    pub(super) fn protect(&mut self, depth: usize, terms: usize) {
        if depth < self.scopes.len() {
            self.protected.truncate(self.protected.partition_point(|pair| pair.0 < depth));
            self.protected.push((depth, terms));
        }
    }
}
