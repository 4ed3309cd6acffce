//! A linear form under construction, outside the store.

use super::Term;
use crate::number::Rational;

/// `Σ coefficient·term + constant`. Monomials may repeat until [`LinearForm::collect`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct LinearForm {
    pub(crate) monomials: Vec<(Term, Rational)>,
    pub(crate) constant: Rational,
}

impl LinearForm {
    pub(crate) fn clear(&mut self) {
        self.monomials.clear();
        self.constant = Rational::ZERO;
    }

    /// Sorts by term, adds up the monomials of each, and drops those that cancel.
    pub(crate) fn collect(&mut self) {
        self.monomials.sort_unstable_by_key(|monomial| monomial.0);
        self.monomials.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 += &next.1;
            }
            same
        });
        self.monomials.retain(|monomial| !monomial.1.is_zero());
    }

    pub(crate) fn scale(&mut self, factor: &Rational) {
        for (_, coefficient) in &mut self.monomials {
            *coefficient *= factor;
        }
        self.constant *= factor;
    }

    /// Turns `self = 0` into the value of the term at `position`, and returns that term.
    pub(crate) fn solve_for(&mut self, position: usize) -> Term {
        let (term, coefficient) = self.monomials.remove(position);
        self.scale(&-coefficient.recip());
        term
    }

    /// What a comparison of this collected form is divided by to make an atom: the content, with
    /// the sign of the first coefficient.
    pub(crate) fn divisor(&self) -> Rational {
        match self.monomials.first() {
            Some((_, first)) if first.is_negative() => -self.content(),
            _ => self.content(),
        }
    }

    /// The largest positive number that leaves every coefficient an integer when divided by it;
    /// zero if there is no monomial.
    pub(crate) fn content(&self) -> Rational {
        self.monomials.iter().fold(Rational::ZERO, |common, monomial| common.gcd(&monomial.1))
    }
}
