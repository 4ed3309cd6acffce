//! An objective as the searches see it: a linear form to minimise, and the best known of it.

use std::cmp::Ordering;

use super::objectives::{Goal, Soft};
use super::value::{Extended, Interval, Witness};
use crate::engine::Engine;
use crate::limits::{Limits, UnknownReason};
use crate::number::Rational;
use crate::term::{Comparison, LinearForm, Model, Term, TermError, Terms, Value};
use crate::theory::simplex::Region;
use crate::theory::{Column, Extremum, Side};

pub(super) struct Cost {
    /// The objective's term, negated if it is to be maximised.
    pub(super) term: Term,
    pub(super) is_negated: bool,
    /// The same term, collected.
    form: LinearForm,
    /// The column that it is a multiple of, but for its constant, once it has been encoded.
    column: Option<(Column, Rational)>,
    /// The soft constraints whose weights it adds up, if that is what it is.
    pub(super) softs: Option<Vec<Soft>>,
    /// Where the minimum lies.
    pub(super) known: Interval,
    /// Reaches the upper end, once a model has been offered.
    pub(super) witness: Witness,
}

impl Cost {
    pub(super) fn new(goal: &Goal, terms: &mut Terms) -> Result<Self, TermError> {
        let (term, softs) = match goal {
            Goal::Minimize(term) => (*term, None),
            Goal::Maximize(term) => (terms.scale(Rational::MINUS_ONE, *term)?, None),
            Goal::Satisfy(softs) => {
                let [zero, one] = [Rational::ZERO, Rational::ONE].map(|n| terms.constant(n));
                let penalty =
                    |soft: &Soft| (terms.ite(soft.formula, zero, one), soft.weight.clone());
                let penalties: Vec<_> = softs.iter().map(penalty).collect();
                (terms.weighted_sum(penalties)?, Some(softs.clone()))
            }
        };
        Ok(Self {
            term,
            is_negated: matches!(goal, Goal::Maximize(_)),
            form: terms.flatten(term)?,
            column: None,
            softs,
            known: Interval::ALL,
            witness: Witness::default(),
        })
    }

    /// Gives a cost that is not constant its column.
    pub(super) fn encode(
        &mut self,
        engine: &mut Engine,
        terms: &mut Terms,
        limits: &Limits,
    ) -> Result<(), UnknownReason> {
        if !self.form.monomials.is_empty() {
            let (factor, monomials) = (self.form.divisor(), self.form.monomials.clone());
            let mut form = LinearForm { monomials, constant: Rational::ZERO };
            form.scale(&factor.recip());
            self.column = Some((engine.column(terms.sum_of(&form), terms, limits)?, factor));
        }
        Ok(())
    }

    /// Moves a region's point to where the cost is least, unless it has no column.
    pub(super) fn minimize(
        &self,
        region: &mut Region<'_>,
        limits: &Limits,
    ) -> Result<Option<(Extremum, Extended)>, UnknownReason> {
        let Some((column, factor)) = &self.column else { return Ok(None) };
        let extremum =
            region.extremize(*column, Side::Lower.flip_if(factor.is_negative()), limits)?;
        let least = match &extremum {
            Extremum::At(value) => (&(value * factor) + &self.form.constant.clone().into()).into(),
            Extremum::Unbounded(_) => Extended::MinusInfinity,
        };
        Ok(Some((extremum, least)))
    }

    /// Whether a better model may exist.
    pub(super) fn is_open(&self) -> bool {
        self.known.lower < self.known.upper
    }

    /// What is known, in the user's terms.
    pub(super) fn interval(&self) -> Interval {
        self.known.negate_if(self.is_negated)
    }

    /// The formula that the cost is less than a value, which may lie just above a number.
    pub(super) fn below(&self, value: &Extended, terms: &mut Terms) -> Term {
        match value {
            Extended::Finite(number, Ordering::Greater) => self.at_most(number, terms),
            Extended::Finite(number, _) => self.compare(Comparison::Less, number, terms),
            infinite => Term::from(*infinite == Extended::Infinity),
        }
    }

    pub(super) fn at_most(&self, number: &Rational, terms: &mut Terms) -> Term {
        self.compare(Comparison::AtMost, number, terms)
    }

    fn compare(&self, comparison: Comparison, number: &Rational, terms: &mut Terms) -> Term {
        let monomials = self.form.monomials.clone();
        let mut form = LinearForm { monomials, constant: &self.form.constant - number };
        terms.compare_with_zero(&mut form, comparison)
    }

    pub(super) fn value_in(&self, model: &Model, terms: &Terms) -> Rational {
        match model.evaluate(terms, &[self.term]).pop().flatten() {
            Some(Value::Real(value)) => value,
            _ => unreachable!("a linear real term has a value"),
        }
    }

    /// Takes a model as the witness, if it is the best so far.
    pub(super) fn offer(&mut self, model: &Model, terms: &Terms) {
        let value = Extended::exactly(self.value_in(model, terms));
        if value < self.known.upper {
            self.known.upper = value;
            self.witness = Witness { model: model.clone(), step: Vec::new() };
        }
    }
}
