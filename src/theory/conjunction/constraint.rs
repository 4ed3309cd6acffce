//! An inequality `a₁x₁ + … + aₙxₙ + constant >= 0`, with the literals that it follows from.
//!
//! A strict inequality has a negative multiple of δ in its constant, so a resolvent is strict when
//! either parent is.
//!
//! Invariants: the coefficients are integers other than zero. When answers are certified, the
//! weighted sum of the premises is exactly `multiple` times the constraint.

use std::sync::OnceLock;

use super::approximation::Approximation;
use super::sparse::{combine, divide_by_content, merge};
use crate::limits::{Limits, UnknownReason};
use crate::number::{DeltaRational, Rational};
use crate::sat::{Conflict, Lit};
use crate::theory::{Atoms, Column, Side};

/// Unreduced coefficients double in length with each resolution. Beyond this many bits they are
/// reduced in any case, or a single multiplication would soon outlast the limits.
const LONGEST_UNREDUCED: usize = 4096;

/// Whether a resolvent is divided by the greatest common divisor of its coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reduction {
    Gcd,
    None,
}

#[derive(Clone, Debug)]
pub(crate) struct Constraint {
    /// Sorted by variable.
    terms: Vec<(Column, Rational)>,
    constant: DeltaRational,
    /// Sorted by literal. The weights are integers, and all zero unless answers are certified.
    premises: Vec<(Lit, Rational)>,
    multiple: Rational,
    approximation: OnceLock<Approximation>,
}

impl Constraint {
    /// What a literal says.
    pub(super) fn of_literal(lit: Lit, atoms: &Atoms, weighted: bool) -> Self {
        let bound = atoms.bound(lit);
        let mut terms = match atoms.definition(bound.column) {
            [] => vec![(bound.column, Rational::ONE)],
            form => form.to_vec(),
        };
        terms.sort_unstable_by_key(|term| term.0);
        let constant = match bound.side {
            Side::Lower => -bound.value,
            Side::Upper => {
                terms.iter_mut().for_each(|term| term.1 = -&term.1);
                bound.value.clone()
            }
        };
        let premises = vec![(lit, i64::from(weighted).into())];
        Self { terms, constant, premises, multiple: Rational::ONE, approximation: OnceLock::new() }
    }

    pub(crate) fn terms(&self) -> &[(Column, Rational)] {
        &self.terms
    }

    pub(crate) fn constant(&self) -> &DeltaRational {
        &self.constant
    }

    pub(crate) fn premises(&self) -> impl Iterator<Item = Lit> {
        self.premises.iter().map(|premise| premise.0)
    }

    #[inline]
    pub(crate) fn approximation(&self) -> &Approximation {
        self.approximation.get_or_init(|| Approximation::of(&self.terms, &self.constant.real))
    }

    /// Each variable, and the side from which the constraint bounds it.
    pub(crate) fn sides(&self) -> impl Iterator<Item = (Column, Side)> {
        self.terms.iter().map(|(variable, a)| (*variable, Side::Lower.flip_if(a.is_negative())))
    }

    pub(crate) fn coefficient(&self, variable: Column) -> Option<&Rational> {
        let position = self.terms.binary_search_by_key(&variable, |term| term.0).ok()?;
        Some(&self.terms[position].1)
    }

    /// The side from which the constraint bounds a variable, if it has it.
    pub(crate) fn side_of(&self, variable: Column) -> Option<Side> {
        self.coefficient(variable).map(|a| Side::Lower.flip_if(a.is_negative()))
    }

    pub(crate) fn is_contradiction(&self) -> bool {
        self.terms.is_empty() && self.constant < DeltaRational::ZERO
    }

    /// The length of the longest coefficient.
    pub(crate) fn bits(&self) -> usize {
        self.terms.iter().map(|term| term.1.bits()).max().unwrap_or(0)
    }

    /// Roughly the memory that it holds.
    pub(crate) fn bytes(&self) -> usize {
        let boxed = |number: &Rational| {
            if number.as_small().is_some() { 0 } else { 96 + number.bits() / 8 }
        };
        let numbers = self.terms.iter().map(|t| &t.1).chain(self.premises.iter().map(|p| &p.1));
        let slots = self.terms.capacity() + self.premises.capacity();
        size_of::<Self>()
            + slots * size_of::<(Column, Rational)>()
            + numbers.map(boxed).sum::<usize>()
    }

    /// The sum without `variable` of two constraints that bound it from opposite sides.
    pub(crate) fn resolve(
        &self,
        other: &Self,
        variable: Column,
        reduction: Reduction,
        limits: &Limits,
    ) -> Result<Self, UnknownReason> {
        debug_assert_eq!(self.side_of(variable).map(Side::opposite), other.side_of(variable));
        let mut factors = [other, self].map(|parent| {
            ((), parent.coefficient(variable).expect("both parents have the variable").abs())
        });
        let reduce = reduction == Reduction::Gcd
            || factors.iter().any(|factor| factor.1.bits() > LONGEST_UNREDUCED);
        if reduce {
            divide_by_content(&mut factors, limits)?;
        }
        self.add(&factors[0].1, other, &factors[1].1, reduce, limits)
    }

    /// `p * self + q * other` for positive integers, perhaps reduced.
    pub(crate) fn add(
        &self,
        p: &Rational,
        other: &Self,
        q: &Rational,
        reduce: bool,
        limits: &Limits,
    ) -> Result<Self, UnknownReason> {
        let mut terms = combine((p, &self.terms), (q, &other.terms), limits)?;
        let mut constant = &self.constant * p;
        constant.add_product(q, &other.constant);
        let content = if reduce { divide_by_content(&mut terms, limits)? } else { Rational::ONE };
        if !content.is_one() {
            limits.check()?;
            constant = &constant * &content.recip();
        }
        let (premises, multiple) = if self.is_weighted() {
            let (p, q) = (p * &other.multiple, q * &self.multiple);
            let mut premises = combine((&p, &self.premises), (&q, &other.premises), limits)?;
            // The multiple is reduced along with the weights.
            premises.push((Lit::default(), content * &self.multiple * &other.multiple));
            divide_by_content(&mut premises, limits)?;
            let multiple = premises.pop().map(|entry| entry.1).unwrap_or_default();
            (premises, multiple)
        } else {
            (merge(&self.premises, &other.premises, |_, _, _| Some(Rational::ZERO)), Rational::ONE)
        };
        Ok(Self { terms, constant, premises, multiple, approximation: OnceLock::new() })
    }

    /// Writes a contradiction as a conflict.
    pub(super) fn explain(&self, conflict: &mut Conflict) {
        assert!(self.is_contradiction(), "only a contradiction refutes");
        conflict.clear();
        conflict.literals.extend(self.premises());
        if self.is_weighted() {
            conflict.weights.extend(self.premises.iter().map(|premise| premise.1.clone()));
        }
    }

    fn is_weighted(&self) -> bool {
        !self.premises[0].1.is_zero()
    }
}
