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
        let coefficients = self.monomials.iter_mut().map(|monomial| &mut monomial.1);
        let numbers = coefficients.chain([&mut self.constant]);
        match factor.as_i64() {
            Some(1) => {}
            Some(-1) => numbers.for_each(|number| *number = -&*number),
            _ => numbers.for_each(|number| *number *= factor),
        }
    }

    /// Turns `self = 0` into the value of the term at `position`, and returns that term.
    pub(crate) fn solve_for(&mut self, position: usize) -> Term {
        let (term, coefficient) = self.monomials.remove(position);
        self.scale(&-coefficient.recip());
        term
    }

    /// The content, with the sign of the first coefficient. Dividing a collected form by it gives
    /// the normal form that atoms have.
    pub(crate) fn divisor(&self) -> Rational {
        match self.monomials.first() {
            Some((_, first)) if first.is_negative() => -self.content(),
            _ => self.content(),
        }
    }

    /// The largest positive number that leaves every coefficient an integer when divided by it;
    /// zero if there is no monomial.
    pub(crate) fn content(&self) -> Rational {
        content(self.monomials.iter().map(|monomial| &monomial.1))
    }
}

/// The greatest common divisor of the numbers. Most often it is soon 1, and stays so.
#[inline]
pub(crate) fn content<'a>(numbers: impl Iterator<Item = &'a Rational>) -> Rational {
    numbers.fold(Rational::ZERO, |common, number| match (common.as_i64(), number.as_i64()) {
        (Some(1), Some(_)) => common,
        (Some(0), Some(integer)) => integer.abs().into(),
        _ => common.gcd(number),
    })
}
