//! Which parts each variable and each literal belongs to.

use hashbrown::HashMap;

use super::InterpolationError;
use crate::term::{Node, Term, Terms};

/// The parts from one to another. A symbol with this span is shared at the cuts between them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub(super) first: usize,
    pub(super) last: usize,
}

impl Span {
    const ALL: Self = Self { first: 0, last: usize::MAX };
    const NONE: Self = Self { first: usize::MAX, last: 0 };

    fn of(part: usize) -> Self {
        Self { first: part, last: part }
    }

    fn join(self, other: Self) -> Self {
        Self { first: self.first.min(other.first), last: self.last.max(other.last) }
    }

    fn meet(self, other: Self) -> Self {
        Self { first: self.first.max(other.first), last: self.last.min(other.last) }
    }

    fn non_empty(self) -> Result<Self, InterpolationError> {
        if self.first <= self.last { Ok(self) } else { Err(InterpolationError::Mixed) }
    }

    pub(super) fn is_shared_at(self, cut: usize) -> bool {
        (self.first..self.last).contains(&cut)
    }
}

pub(super) struct Parts {
    /// For each node of the premises, the parts in which it occurs.
    occurrences: HashMap<Term, Span>,
    /// For each node met so far, the parts that have all of its variables.
    vocabularies: HashMap<Term, Span>,
    /// For each literal without its negation, the parts whose input clauses have it.
    literals: HashMap<Term, Span>,
}

impl Parts {
    pub(super) fn new(premises: &HashMap<Term, usize>, terms: &Terms) -> Self {
        let mut occurrences = HashMap::new();
        let note = |occurrences: &mut HashMap<Term, Span>, term: Term, span: Span| {
            let known = occurrences.entry(term.positive()).or_insert(span);
            *known = known.join(span);
        };
        premises
            .iter()
            .for_each(|(&premise, &part)| note(&mut occurrences, premise, Span::of(part)));
        let roots: Vec<Term> = premises.keys().copied().collect();
        for node in terms.subterms(&roots, |_| true).into_iter().rev() {
            let span = occurrences[&node];
            terms
                .arguments(node)
                .iter()
                .for_each(|&argument| note(&mut occurrences, argument, span));
        }
        Self { occurrences, vocabularies: HashMap::new(), literals: HashMap::new() }
    }

    /// The parts that have all the variables of a term.
    pub(super) fn vocabulary(&mut self, term: Term, terms: &Terms) -> Span {
        for node in terms.subterms(&[term], |node| !self.vocabularies.contains_key(&node)) {
            let span = match terms.node(node) {
                Node::Variable(_) => self.occurrences.get(&node).copied().unwrap_or(Span::NONE),
                _ => (terms.arguments(node).iter())
                    .map(|argument| self.vocabularies[&argument.positive()])
                    .fold(Span::ALL, Span::meet),
            };
            self.vocabularies.insert(node, span);
        }
        self.vocabularies[&term.positive()]
    }

    /// A definition is true in every model, so any part that can state it may have it. One in which
    /// its literals occur anyway keeps them from being shared.
    pub(super) fn home_of_definition(
        &mut self,
        literals: &[Term],
        terms: &Terms,
    ) -> Result<usize, InterpolationError> {
        let vocabularies = literals.iter().map(|&literal| self.vocabulary(literal, terms));
        let possible = vocabularies.fold(Span::ALL, Span::meet).non_empty()?;
        let occurrences =
            literals.iter().filter_map(|literal| self.occurrences.get(&literal.positive()));
        let natural = occurrences.copied().fold(possible, Span::meet);
        Ok(natural.non_empty().unwrap_or(possible).first)
    }

    pub(super) fn note_clause(&mut self, literals: &[Term], home: usize) {
        for literal in literals {
            let span = self.literals.entry(literal.positive()).or_insert(Span::of(home));
            *span = span.join(Span::of(home));
        }
    }

    /// The parts whose input clauses have a literal. One that only lemmas have is given to the
    /// first part that can state it.
    pub(super) fn span(
        &mut self,
        literal: Term,
        terms: &Terms,
    ) -> Result<Span, InterpolationError> {
        match self.literals.get(&literal.positive()) {
            Some(&span) => Ok(span),
            None => Ok(Span::of(self.vocabulary(literal, terms).non_empty()?.first)),
        }
    }
}
