//! A conflict of the theory, with the Farkas coefficients that prove it.

use crate::literal::Lit;
use crate::number::Rational;

/// Literals that cannot all be true. The clause of their negations is a theory lemma.
#[derive(Clone, Debug, Default)]
pub(crate) struct Conflict {
    pub(crate) literals: Vec<Lit>,
    /// One positive Farkas coefficient for each literal, from the simplex or when answers are
    /// certified; otherwise perhaps none. The SAT core only passes them on.
    pub(crate) weights: Vec<Rational>,
}

impl Conflict {
    /// Adds to a literal's weight. No literal may be listed twice, or unit propagation in the
    /// checker would count it as two open ones.
    pub(crate) fn add(&mut self, lit: Lit, weight: Rational) {
        if let Some(position) = self.literals.iter().position(|&other| other == lit) {
            self.weights[position] += &weight;
        } else {
            self.literals.push(lit);
            self.weights.push(weight);
        }
    }

    pub(crate) fn clear(&mut self) {
        self.literals.clear();
        self.weights.clear();
    }
}

impl FromIterator<(Lit, Rational)> for Conflict {
    /// Adds up the weights of a literal that comes twice.
    fn from_iter<I: IntoIterator<Item = (Lit, Rational)>>(premises: I) -> Self {
        let mut conflict = Self::default();
        premises.into_iter().for_each(|(lit, weight)| conflict.add(lit, weight));
        conflict
    }
}
