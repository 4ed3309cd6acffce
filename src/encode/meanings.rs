//! Between literals and the formulas that they stand for, for those who speak of a search in terms.

use super::{Encoder, Target};
use crate::sat::Lit;
use crate::term::{Term, Terms};

impl Encoder {
    /// The formula's literal, if it has one. Unlike a new use, this adds no definition.
    pub(crate) fn known_literal(&self, formula: Term) -> Option<Lit> {
        Some(self.table.get(formula).literal?.negate_if(formula.is_negated()))
    }

    /// Every formula that has a literal, with it. This takes a pass over all terms.
    pub(crate) fn meanings(&self, terms: &Terms) -> impl Iterator<Item = (Lit, Term)> {
        let formulas = (0..terms.len()).map(Term::from_index);
        formulas.filter_map(|formula| Some((self.known_literal(formula)?, formula)))
    }

    /// Gives an inequality a literal, though no formula has it. [`Encoder::run`] must follow.
    pub(crate) fn adopt_atom(&mut self, inequality: Term, target: &mut Target<'_>) -> Lit {
        self.literal(inequality, target)
    }
}
