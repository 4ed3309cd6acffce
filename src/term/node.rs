//! The kinds of term, as the store shows them.

use super::function::Function;
use super::handle::Term;
use crate::number::Rational;

/// A strict comparison is the negation of one of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

/// `form relation bound`. The form is a leaf (a real term other than a sum), or a sum of two or
/// more leaves with no constant, coprime integer coefficients and a positive first one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Atom<'a> {
    pub(crate) form: Term,
    pub(crate) relation: Relation,
    pub(crate) bound: &'a Rational,
}

/// `Σ coefficient·term + constant`, sorted by term, with no zero coefficient. A long sum may
/// stand among the terms of another; `Terms::flatten` opens it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sum<'a> {
    pub(crate) terms: &'a [Term],
    pub(crate) coefficients: &'a [Rational],
    pub(crate) constant: &'a Rational,
}

impl<'a> Sum<'a> {
    pub(crate) fn monomials(self) -> impl ExactSizeIterator<Item = (Term, &'a Rational)> {
        self.terms.iter().copied().zip(self.coefficients)
    }
}

/// What a term is, apart from its negation.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Node<'a> {
    True,
    /// A variable of either sort, with its number.
    Variable(u32),
    And(&'a [Term]),
    Xor(Term, Term),
    /// No two of these many real terms are equal.
    Distinct(&'a [Term]),
    /// Condition, then and else, of either sort.
    Ite(Term, Term, Term),
    Atom(Atom<'a>),
    /// A constant is a sum of no terms.
    Sum(Sum<'a>),
    Apply(Function, &'a [Term]),
}

/// A comparison as it is written. It becomes a [`Relation`], perhaps negated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Comparison {
    Less,
    AtMost,
    Equal,
    AtLeast,
    Greater,
}

impl Relation {
    /// Whether the relation holds when its left side compares so with its right.
    pub(crate) fn accepts(self, order: std::cmp::Ordering) -> bool {
        match self {
            Self::AtMost => order.is_le(),
            Self::AtLeast => order.is_ge(),
            Self::Equal => order.is_eq(),
        }
    }

    /// The relation after both sides are negated.
    pub(crate) fn mirrored(self) -> Self {
        match self {
            Self::AtMost => Self::AtLeast,
            Self::AtLeast => Self::AtMost,
            Self::Equal => Self::Equal,
        }
    }
}

impl From<Relation> for Comparison {
    fn from(relation: Relation) -> Self {
        match relation {
            Relation::AtMost => Self::AtMost,
            Relation::AtLeast => Self::AtLeast,
            Relation::Equal => Self::Equal,
        }
    }
}
