//! Polynomials with exact coefficients, over terms that stand for unknowns.
//!
//! Expansion can be exponential, so an operation whose result would be large returns `None`.

use std::collections::BTreeMap;

use crate::number::Rational;
use crate::term::{Function, Node, Term};

/// The limits of one multiplication: pairs of monomials, degree, and bits of a coefficient. They
/// keep it to milliseconds.
const MOST_PAIRS: usize = 1 << 12;
const MOST_DEGREE: u32 = 128;
const MOST_BITS: usize = 1 << 13;

/// The most monomials that a sum takes over from one of its terms.
const LONGEST_SUMMAND: usize = 256;

/// Unknowns with their exponents, sorted. Empty for the constant.
pub(super) type Monomial = Vec<(Term, u32)>;

pub(super) fn degree(monomial: &Monomial) -> u32 {
    monomial.iter().map(|power| power.1).sum()
}

fn product(a: &Monomial, b: &Monomial) -> Monomial {
    let mut powers = [&a[..], b].concat();
    powers.sort_unstable();
    powers.dedup_by(|next, kept| {
        kept.1 += if next.0 == kept.0 { next.1 } else { 0 };
        next.0 == kept.0
    });
    powers
}

/// Invariant: no coefficient is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Polynomial(BTreeMap<Monomial, Rational>);

impl From<Rational> for Polynomial {
    fn from(constant: Rational) -> Self {
        let mut polynomial = Self::default();
        polynomial.add_monomial(Monomial::new(), constant);
        polynomial
    }
}

impl From<Monomial> for Polynomial {
    fn from(monomial: Monomial) -> Self {
        Self([(monomial, Rational::ONE)].into())
    }
}

impl Polynomial {
    pub(super) fn unknown(term: Term) -> Self {
        vec![(term, 1)].into()
    }

    /// The expansion of a sum, a product or a power, from those of its arguments.
    pub(super) fn expand<'a>(node: Node<'_>, of: impl Fn(Term) -> &'a Self) -> Option<Self> {
        match node {
            // Each sum of a deep nest would get a copy of all that is below it.
            Node::Sum(sum) if sum.terms.iter().any(|&term| of(term).0.len() > LONGEST_SUMMAND) => {
                None
            }
            Node::Sum(sum) => {
                let mut total = Self::from(sum.constant.clone());
                sum.monomials().for_each(|(term, factor)| total.add(of(term), factor));
                Some(total)
            }
            Node::Apply(Function::Multiply, &[a, b]) => of(a).times(of(b)),
            Node::Apply(Function::Power(exponent), &[base]) => of(base).power(exponent.into()),
            _ => None,
        }
    }

    pub(super) fn monomials(&self) -> impl ExactSizeIterator<Item = (&Monomial, &Rational)> {
        self.0.iter()
    }

    /// The unknown and exponent of each factor of each monomial.
    pub(super) fn powers(&self) -> impl Iterator<Item = (Term, u32)> {
        self.0.keys().flatten().copied()
    }

    pub(super) fn unknowns(&self) -> Vec<Term> {
        let mut unknowns: Vec<Term> = self.powers().map(|power| power.0).collect();
        unknowns.sort_unstable();
        unknowns.dedup();
        unknowns
    }

    pub(super) fn degree(&self) -> u32 {
        self.0.keys().map(degree).max().unwrap_or(0)
    }

    pub(super) fn degree_in(&self, unknown: Term) -> u32 {
        self.powers().filter(|power| power.0 == unknown).map(|power| power.1).max().unwrap_or(0)
    }

    pub(super) fn coefficient(&self, monomial: &[(Term, u32)]) -> Rational {
        self.0.get(monomial).cloned().unwrap_or_default()
    }

    pub(super) fn as_constant(&self) -> Option<Rational> {
        self.0.keys().all(Vec::is_empty).then(|| self.coefficient(&[]))
    }

    /// A measure of the time that an operation on it takes.
    pub(super) fn size(&self) -> u64 {
        self.0.values().map(|coefficient| 1 + coefficient.bits() as u64 / 32).sum()
    }

    /// `self += factor · other`.
    pub(super) fn add(&mut self, other: &Self, factor: &Rational) {
        for (monomial, coefficient) in &other.0 {
            self.add_monomial(monomial.clone(), coefficient * factor);
        }
    }

    pub(super) fn minus(mut self, other: &Self) -> Self {
        self.add(other, &Rational::MINUS_ONE);
        self
    }

    pub(super) fn scaled(&self, factor: &Rational) -> Self {
        let mut scaled = Self::default();
        scaled.add(self, factor);
        scaled
    }

    pub(super) fn times(&self, other: &Self) -> Option<Self> {
        let bits = |of: &Self| of.0.values().map(Rational::bits).max().unwrap_or(0);
        let (pairs, bits) = (self.0.len() * other.0.len(), bits(self) + bits(other));
        if pairs * (1 + bits / 256) > MOST_PAIRS
            || bits > MOST_BITS
            || self.degree() + other.degree() > MOST_DEGREE
        {
            return None;
        }
        let mut result = Self::default();
        for (a, x) in &self.0 {
            for (b, y) in &other.0 {
                result.add_monomial(product(a, b), x * y);
            }
        }
        Some(result)
    }

    pub(super) fn power(&self, exponent: u32) -> Option<Self> {
        (0..exponent.ilog2()).rev().try_fold(self.clone(), |power, bit| {
            let square = power.times(&power)?;
            if exponent >> bit & 1 == 1 { square.times(self) } else { Some(square) }
        })
    }

    pub(super) fn substitute(&self, unknown: Term, by: &Self) -> Option<Self> {
        let mut by_exponent = BTreeMap::<u32, Self>::new();
        for (monomial, coefficient) in &self.0 {
            let mut rest = monomial.clone();
            let at = rest.iter().position(|power| power.0 == unknown);
            let exponent = at.map_or(0, |at| rest.remove(at).1);
            by_exponent.entry(exponent).or_default().add_monomial(rest, coefficient.clone());
        }
        let mut result = by_exponent.remove(&0).unwrap_or_default();
        for (exponent, factor) in by_exponent {
            result.add(&factor.times(&by.power(exponent)?)?, &Rational::ONE);
        }
        Some(result)
    }

    /// Replaces the unknowns that have a value.
    pub(super) fn at<'a>(&self, value: impl Fn(Term) -> Option<&'a Rational>) -> Option<Self> {
        let mut result = Self::default();
        for (monomial, coefficient) in &self.0 {
            let (mut rest, mut coefficient) = (Monomial::new(), coefficient.clone());
            for &(unknown, exponent) in monomial {
                match value(unknown) {
                    Some(value)
                        if coefficient.bits() + value.bits() * exponent as usize
                            > 2 * MOST_BITS =>
                    {
                        return None;
                    }
                    Some(value) if exponent == 1 => coefficient *= value,
                    Some(value) => {
                        coefficient *= &Function::Power(exponent as u16).evaluate(&[value])?
                    }
                    None => rest.push((unknown, exponent)),
                }
            }
            result.add_monomial(rest, coefficient);
        }
        Some(result)
    }

    fn add_monomial(&mut self, monomial: Monomial, coefficient: Rational) {
        use std::collections::btree_map::Entry;
        match self.0.entry(monomial) {
            _ if coefficient.is_zero() => {}
            Entry::Vacant(entry) => _ = entry.insert(coefficient),
            Entry::Occupied(mut entry) => {
                *entry.get_mut() += &coefficient;
                if entry.get().is_zero() {
                    entry.remove();
                }
            }
        }
    }
}
