//! A wide `distinct` is encoded lazily. It is held against each model, and if two of its terms are
//! equal there, only the terms that are neighbours by value get their clauses. The order of the
//! values, with ties broken, is a guess at how to meet all the others too.

use super::{Encoder, Target};
use crate::limits::{Limits, UnknownReason};
use crate::proof::Origin;
use crate::sat::{Lit, Trail};
use crate::statistics::counters;
use crate::term::{Comparison, Evaluator, Model, Term, Terms, Value};

counters! {
    DistinctCounters {
        /// Pairs of a wide `distinct` that got a clause.
        separated_pairs,
    }
}

/// The negation of a `distinct` over more terms is one clause that no memory holds.
const WIDEST_NEGATED: usize = 3000;

/// A `distinct` or its negation, and the literal that must come to imply it.
#[derive(Clone, Copy)]
pub(super) struct Deferred {
    pub(super) gate: Lit,
    pub(super) formula: Term,
}

/// A part of a deferred formula that must be encoded.
pub(crate) struct Violation {
    deferred: Deferred,
    /// Two terms that must differ, the lesser first; nothing for a negation, which is encoded whole.
    pair: Option<[Term; 2]>,
}

impl Encoder {
    pub(crate) fn has_deferred(&self) -> bool {
        !self.deferred.is_empty()
    }

    /// What a model violates of the deferred formulas whose literals are true. If it is to be
    /// `pinned`, also what it meets without a clause that says so: then every point that makes the
    /// same literals true is a model too.
    pub(crate) fn violations(
        &self,
        model: &Model,
        pinned: bool,
        trail: &Trail,
        terms: &Terms,
    ) -> Vec<Violation> {
        let (mut evaluator, mut violations) = (Evaluator::default(), Vec::new());
        for &deferred in self.deferred.iter().filter(|deferred| trail.is_true(deferred.gate)) {
            let value = |&term: &Term| match evaluator.value(model, terms, term) {
                Some(Value::Real(value)) => (value, term),
                _ => unreachable!("a linear term has a value"),
            };
            let mut values: Vec<_> = terms.arguments(deferred.formula).iter().map(value).collect();
            values.sort_unstable();
            let is_tie = |pair: &[(_, Term)]| pair[0].0 == pair[1].0;
            let is_loose = |pair| pinned && !self.repaired.contains(&(deferred.gate, pair));
            if !deferred.formula.is_negated() {
                let pairs = values.windows(2).map(|pair| Some([pair[0].1, pair[1].1]));
                if values.windows(2).any(is_tie) || pairs.clone().any(is_loose) {
                    violations.extend(pairs.map(|pair| Violation { deferred, pair }));
                }
            } else if !values.windows(2).any(is_tie) || is_loose(None) {
                violations.push(Violation { deferred, pair: None });
            }
        }
        violations
    }

    /// Adds the clauses that rule a violation out. [`Encoder::run`] must follow. Returns the
    /// literal that would put a pair in the order of the model.
    pub(crate) fn repair(
        &mut self,
        Violation { deferred: Deferred { gate, formula }, pair }: Violation,
        target: &mut Target<'_>,
        limits: &Limits,
    ) -> Result<Option<Lit>, UnknownReason> {
        let mut equation = |left, right, terms: &mut Terms| {
            let equation = terms.compare(left, Comparison::Equal, right);
            let equation = equation.map_err(|_| UnknownReason::Memory)?;
            self.count_now(equation, terms);
            limits.check().map(|()| equation)
        };
        if let Some([left, right]) = pair {
            let differ = !equation(left, right, target.terms)?;
            if self.repaired.insert((gate, pair)) {
                let origin = Origin::Pair { gate: formula, terms: [left, right] };
                self.add_clause(Some(gate), &[differ], origin, target);
                self.distinct_counters.separated_pairs += 1;
            }
            let less = target.terms.compare(left, Comparison::Less, right);
            return Ok(less.ok().map(|less| self.literal(less, target)));
        }
        let (arguments, mut equations) = (target.terms.arguments(formula).to_vec(), Vec::new());
        if arguments.len() > WIDEST_NEGATED {
            return Err(UnknownReason::Memory);
        }
        for (at, &right) in arguments.iter().enumerate() {
            for &left in &arguments[..at] {
                equations.push(equation(left, right, target.terms)?);
            }
        }
        let origin = Origin::Gate { gate: formula, part: formula };
        self.add_clause(Some(gate), &equations, origin, target);
        self.repaired.insert((gate, None));
        Ok(None)
    }

    /// Counts a use of a term at once, so that what it shares is known before it is opened.
    fn count_now(&mut self, term: Term, terms: &Terms) {
        self.uncounted.push(term);
        while let Some(term) = self.uncounted.pop() {
            self.count(term, terms);
        }
    }
}
