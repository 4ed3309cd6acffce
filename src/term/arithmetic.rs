//! Constructors of sums and comparisons. Callers check sorts.
//!
//! A short sum is merged into the sum that uses it. A long one is only referred to, so that a
//! deep nest of sums costs linear time, and is opened when a comparison needs its leaves.

use std::collections::BTreeMap;

use super::error::{COMPARISON_BITS, CONSTANT_BITS};
use super::store::Kind;
use super::{Comparison, LinearForm, Node, Relation, Sum, Term, TermError, Terms};
use crate::number::Rational;

/// The longest sum that is copied into its parent: copying costs time, referring costs a second
/// pass in each comparison.
const MERGED_LENGTH: usize = 12;

/// The most numbers that are added one after another. More are added by halves, because a running
/// total of fractions grows as the product of their denominators does.
const SHORT_RUN: usize = 16;

/// A long constant is put among the monomials of a form as a multiple of this term, so that
/// [`collect`] adds all such constants by halves.
const UNIT: Term = Term::TRUE;

/// The product, unless it makes a number grow past the limit.
#[inline]
fn bounded_product(a: &Rational, b: &Rational) -> Result<Rational, TermError> {
    if b.is_one() {
        return Ok(a.clone());
    }
    if a.as_small().is_none() || b.as_small().is_none() {
        let (a, b) = (a.bits(), b.bits());
        if a.min(b) > 1 && a + b > CONSTANT_BITS {
            return Err(TermError::ConstantTooLarge);
        }
    }
    Ok(a * b)
}

/// Adds `factor·sum` to the form.
#[inline]
fn merge(form: &mut LinearForm, sum: Sum<'_>, factor: &Rational) -> Result<(), TermError> {
    for (term, coefficient) in sum.monomials() {
        form.monomials.push((term, bounded_product(coefficient, factor)?));
    }
    if !sum.constant.is_zero() {
        let constant = bounded_product(sum.constant, factor)?;
        match form.constant.as_small() {
            Some(_) => form.constant = bounded_sum(&form.constant, &constant)?,
            None => form.monomials.push((UNIT, constant)),
        }
    }
    Ok(())
}

/// The sum, unless it is a fraction that has grown past the limit.
#[inline]
fn bounded_sum(a: &Rational, b: &Rational) -> Result<Rational, TermError> {
    let sum = a + b;
    let fits = sum.is_integer() || sum.bits() <= CONSTANT_BITS;
    if fits { Ok(sum) } else { Err(TermError::ConstantTooLarge) }
}

/// Takes the coefficients out, and adds them up.
fn take_total(run: &mut [(Term, Rational)]) -> Result<Rational, TermError> {
    if run.len() <= SHORT_RUN {
        let mut coefficients = run.iter_mut().map(|monomial| std::mem::take(&mut monomial.1));
        return coefficients.try_fold(Rational::ZERO, |total, next| bounded_sum(&total, &next));
    }
    let (left, right) = run.split_at_mut(run.len() / 2);
    bounded_sum(&take_total(left)?, &take_total(right)?)
}

/// [`LinearForm::collect`], in near linear time whatever the fractions are.
#[inline]
fn collect(form: &mut LinearForm) -> Result<(), TermError> {
    if form.monomials.len() > SHORT_RUN {
        form.monomials.sort_unstable_by_key(|monomial| monomial.0);
        for run in form.monomials.chunk_by_mut(|a, b| a.0 == b.0).filter(|run| run.len() > 1) {
            run[0].1 = take_total(run)?;
        }
    }
    form.collect();
    if let Some((UNIT, _)) = form.monomials.first() {
        form.constant = bounded_sum(&form.constant, &form.monomials.remove(0).1)?;
    }
    Ok(())
}

/// Refuses a form that would be huge with integer coefficients.
#[inline]
fn bound_denominators(form: &LinearForm) -> Result<(), TermError> {
    let length = form.monomials.len();
    if length > SHORT_RUN {
        let mut unit = Rational::ONE;
        for (_, coefficient) in form.monomials.iter().filter(|monomial| !monomial.1.is_integer()) {
            unit = unit.gcd(coefficient);
            if unit.bits().saturating_mul(length) > COMPARISON_BITS {
                return Err(TermError::ComparisonTooLarge);
            }
        }
    }
    Ok(())
}

impl Terms {
    #[inline]
    pub(crate) fn constant(&mut self, value: Rational) -> Term {
        self.intern(Kind::Sum, &[], &[value])
    }

    #[inline]
    pub(crate) fn as_constant(&self, term: Term) -> Option<&Rational> {
        self.as_sum(term).filter(|sum| sum.terms.is_empty()).map(|sum| sum.constant)
    }

    /// `Σ coefficient·term`, for any real terms.
    pub(crate) fn weighted_sum(
        &mut self,
        monomials: impl IntoIterator<Item = (Term, Rational)>,
    ) -> Result<Term, TermError> {
        self.with_form(|terms, form| {
            for (term, coefficient) in monomials {
                terms.add_to(form, term, coefficient)?;
            }
            collect(form)?;
            Ok(terms.sum_of(form))
        })
    }

    pub(crate) fn add(&mut self, summands: &[Term]) -> Result<Term, TermError> {
        // Generated problems are full of zeros, and often only one summand is anything else.
        let mut others = summands.iter().filter(|&&summand| !self.is_zero(summand));
        if let (Some(&only), None) = (others.next(), others.next()) {
            return Ok(only);
        }
        self.weighted_sum(summands.iter().map(|&summand| (summand, Rational::ONE)))
    }

    pub(crate) fn scale(&mut self, factor: Rational, term: Term) -> Result<Term, TermError> {
        if factor.is_one() {
            Ok(term)
        } else if factor.is_zero() {
            Ok(self.constant(factor))
        } else if self.as_sum(term).is_none() {
            Ok(self.intern(Kind::Sum, &[term], &[factor, Rational::ZERO]))
        } else {
            self.weighted_sum([(term, factor)])
        }
    }

    #[inline]
    fn is_zero(&self, term: Term) -> bool {
        self.as_constant(term).is_some_and(Rational::is_zero)
    }

    pub(crate) fn compare(
        &mut self,
        left: Term,
        comparison: Comparison,
        right: Term,
    ) -> Result<Term, TermError> {
        self.with_form(|terms, form| {
            terms.add_to(form, left, Rational::ONE)?;
            terms.add_to(form, right, Rational::MINUS_ONE)?;
            terms.finish_comparison(form, comparison)
        })
    }

    /// An atom or a sum with each of its arguments replaced.
    pub(super) fn rebuild_linear(
        &mut self,
        term: Term,
        image: impl Fn(Term) -> Term,
    ) -> Result<Term, TermError> {
        self.with_form(|terms, form| match terms.node(term) {
            Node::Atom(atom) => {
                let comparison = atom.relation.into();
                form.constant = -atom.bound;
                terms.add_to(form, image(atom.form), Rational::ONE)?;
                terms.finish_comparison(form, comparison)
            }
            Node::Sum(sum) => {
                form.constant = sum.constant.clone();
                for (summand, coefficient) in sum.monomials() {
                    terms.add_to(form, image(summand), coefficient.clone())?;
                }
                collect(form)?;
                Ok(terms.sum_of(form))
            }
            _ => Ok(term),
        })
    }

    fn finish_comparison(
        &mut self,
        form: &mut LinearForm,
        comparison: Comparison,
    ) -> Result<Term, TermError> {
        self.open_sums(form)?;
        bound_denominators(form)?;
        Ok(self.compare_with_zero(form, comparison))
    }

    /// A real term as a collected form over leaves.
    pub(crate) fn flatten(&self, term: Term) -> Result<LinearForm, TermError> {
        let mut form = LinearForm::default();
        self.add_to(&mut form, term, Rational::ONE)?;
        self.open_sums(&mut form)?;
        Ok(form)
    }

    /// The term for a collected form.
    pub(crate) fn sum_of(&mut self, form: &LinearForm) -> Term {
        self.intern_sum(&form.monomials, form.constant.clone())
    }

    /// `form comparison 0`, for a collected form over leaves. Rescales the form.
    pub(crate) fn compare_with_zero(
        &mut self,
        form: &mut LinearForm,
        comparison: Comparison,
    ) -> Term {
        let (relation, negated) = match comparison {
            Comparison::Less => (Relation::AtLeast, true),
            Comparison::AtMost => (Relation::AtMost, false),
            Comparison::Equal => (Relation::Equal, false),
            Comparison::AtLeast => (Relation::AtLeast, false),
            Comparison::Greater => (Relation::AtMost, true),
        };
        if form.monomials.is_empty() {
            return Term::from(relation.accepts(form.constant.sign()) != negated);
        }
        let divisor = form.divisor();
        let relation = if divisor.is_negative() { relation.mirrored() } else { relation };
        if !divisor.is_one() {
            form.scale(&divisor.recip());
        }
        let left = self.intern_sum(&form.monomials, Rational::ZERO);
        self.atom(left, relation, -&form.constant).negate_if(negated)
    }

    /// An atom over a form that is already as [`super::Atom`] demands.
    pub(crate) fn atom(&mut self, form: Term, relation: Relation, bound: Rational) -> Term {
        self.intern(Kind::Atom(relation), &[form], &[bound])
    }

    fn with_form<T>(&mut self, build: impl FnOnce(&mut Self, &mut LinearForm) -> T) -> T {
        let mut form = std::mem::take(&mut self.scratch.form);
        form.clear();
        let built = build(self, &mut form);
        self.scratch.form = form;
        built
    }

    #[inline]
    fn add_to(&self, form: &mut LinearForm, term: Term, factor: Rational) -> Result<(), TermError> {
        match self.as_sum(term) {
            Some(sum) if sum.terms.len() <= MERGED_LENGTH => merge(form, sum, &factor)?,
            _ => form.monomials.push((term, factor)),
        }
        Ok(())
    }

    /// Replaces the sums among the monomials by their leaves, and collects the form.
    fn open_sums(&self, form: &mut LinearForm) -> Result<(), TermError> {
        if form.monomials.iter().all(|monomial| self.as_sum(monomial.0).is_none()) {
            return collect(form);
        }
        // Newest first: all uses of a shared sum are added up before it is opened, once.
        let mut closed = BTreeMap::<Term, Rational>::new();
        let mut looked_at = 0;
        loop {
            let is_sum = |monomial: &mut (Term, _)| self.as_sum(monomial.0).is_some();
            for (term, coefficient) in form.monomials.extract_if(looked_at.., is_sum) {
                *closed.entry(term).or_default() += &coefficient;
            }
            looked_at = form.monomials.len();
            let Some((term, factor)) = closed.pop_last() else { break };
            if let Some(sum) = self.as_sum(term) {
                merge(form, sum, &factor)?;
            }
        }
        collect(form)
    }

    fn intern_sum(&mut self, monomials: &[(Term, Rational)], constant: Rational) -> Term {
        if let [(term, coefficient)] = monomials
            && coefficient.is_one()
            && constant.is_zero()
        {
            return *term;
        }
        let mut terms = std::mem::take(&mut self.scratch.terms);
        let mut numbers = std::mem::take(&mut self.scratch.numbers);
        terms.clear();
        numbers.clear();
        terms.extend(monomials.iter().map(|monomial| monomial.0));
        numbers.extend(monomials.iter().map(|monomial| monomial.1.clone()));
        numbers.push(constant);
        let sum = self.intern(Kind::Sum, &terms, &numbers);
        (self.scratch.terms, self.scratch.numbers) = (terms, numbers);
        sum
    }
}
