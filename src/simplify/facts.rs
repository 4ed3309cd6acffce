//! Uses the conjuncts that are literals to decide Boolean variables and atoms in the others.

use hashbrown::HashMap;

use super::batch::Batch;
use super::conjuncts;
use super::pace::{Pace, PassError};
use super::removals::Definition;
use crate::number::{DeltaRational, Rational};
use crate::proof::{Inference, Reason};
use crate::term::{Atom, Node, Relation, Sort, Term, Terms};

/// What the literals say of one form.
struct Interval {
    lower: Option<DeltaRational>,
    upper: Option<DeltaRational>,
    /// The literals that give the two ends.
    sources: [Term; 2],
}

impl Interval {
    const WHOLE: Self = Self { lower: None, upper: None, sources: [Term::TRUE; 2] };

    /// Takes in a true or false atom. A disequality says nothing that an interval can hold.
    fn narrow(&mut self, atom: Atom<'_>, literal: Term) {
        let at = |delta| DeltaRational::new(atom.bound.clone(), delta);
        let (lower, upper) = match (atom.relation, !literal.is_negated()) {
            (Relation::AtMost, true) => (None, Some(at(0))),
            (Relation::AtMost, false) => (Some(at(1)), None),
            (Relation::AtLeast, true) => (Some(at(0)), None),
            (Relation::AtLeast, false) => (None, Some(at(-1))),
            (Relation::Equal, true) => (Some(at(0)), Some(at(0))),
            (Relation::Equal, false) => (None, None),
        };
        if lower > self.lower {
            (self.lower, self.sources[0]) = (lower, literal);
        }
        if upper.is_some() && (self.upper.is_none() || upper < self.upper) {
            (self.upper, self.sources[1]) = (upper, literal);
        }
    }

    /// Whether `form <= bound` and whether `form >= bound`, as far as that is known.
    fn decide(&self, bound: &Rational) -> [Option<bool>; 2] {
        let bound = DeltaRational::from(bound.clone());
        let [lower, upper] =
            [&self.lower, &self.upper].map(|end| end.as_ref().map(|e| e.cmp(&bound)));
        let known = |holds: bool, fails: bool| (holds || fails).then_some(holds);
        [
            known(upper.is_some_and(|o| o.is_le()), lower.is_some_and(|o| o.is_gt())),
            known(lower.is_some_and(|o| o.is_ge()), upper.is_some_and(|o| o.is_lt())),
        ]
    }

    /// The atom, or something simpler that means the same inside the interval.
    fn simplify(&self, atom: Term, terms: &mut Terms) -> Term {
        let Node::Atom(Atom { form, relation, bound }) = terms.node(atom) else { return atom };
        match (relation, self.decide(bound)) {
            (Relation::AtMost, [Some(value), _]) | (Relation::AtLeast, [_, Some(value)]) => {
                value.into()
            }
            (Relation::Equal, [Some(false), _] | [_, Some(false)]) => Term::FALSE,
            (Relation::Equal, [Some(true), Some(true)]) => Term::TRUE,
            (Relation::Equal, [Some(true), None]) => {
                terms.atom(form, Relation::AtLeast, bound.clone())
            }
            (Relation::Equal, [None, Some(true)]) => {
                terms.atom(form, Relation::AtMost, bound.clone())
            }
            _ => atom,
        }
    }

    /// The interval as at most two literals.
    fn literals(&self, form: Term, terms: &mut Terms) -> Vec<Term> {
        match (&self.lower, &self.upper) {
            (Some(lower), Some(upper)) if lower > upper => vec![Term::FALSE],
            (Some(lower), Some(upper)) if lower == upper => {
                vec![terms.atom(form, Relation::Equal, lower.real.clone())]
            }
            _ => [(&self.lower, Relation::AtLeast), (&self.upper, Relation::AtMost)]
                .into_iter()
                .filter_map(|(end, relation)| {
                    let end = end.as_ref()?;
                    Some(match end.delta.is_zero() {
                        true => terms.atom(form, relation, end.real.clone()),
                        false => !terms.atom(form, relation.mirrored(), end.real.clone()),
                    })
                })
                .collect(),
        }
    }
}

/// Whether a conjunct gives a Boolean variable its value, or bounds a form over variables.
fn is_fact(conjunct: Term, terms: &Terms) -> bool {
    match terms.node(conjunct) {
        Node::Variable(_) => true,
        Node::Atom(atom) => {
            !(conjunct.is_negated() && atom.relation == Relation::Equal)
                && conjuncts::is_plain(atom.form, terms)
        }
        _ => false,
    }
}

impl Batch {
    /// Returns whether there are now new literals among the conjuncts.
    pub(super) fn propagate_facts(
        &mut self,
        terms: &mut Terms,
        pace: &mut Pace<'_>,
    ) -> Result<bool, PassError> {
        let (mut truths, mut intervals, mut rest) = (Vec::new(), Vec::new(), Vec::new());
        // Where each variable is in `truths`, and each form in `intervals`.
        let mut places = HashMap::new();
        for &conjunct in &self.conjuncts {
            match terms.node(conjunct) {
                _ if !is_fact(conjunct, terms) => rest.push(conjunct),
                Node::Atom(atom) => {
                    let place = *places.entry(atom.form).or_insert_with(|| {
                        intervals.push((atom.form, Interval::WHOLE));
                        intervals.len() - 1
                    });
                    intervals[place].1.narrow(atom, conjunct);
                    pace.poll(terms.arguments(atom.form).len())?;
                }
                _ => {
                    places.insert(conjunct.positive(), truths.len());
                    let truth = Term::from(!conjunct.is_negated());
                    truths.push(Definition::new(conjunct.positive(), truth));
                }
            }
            pace.poll(1)?;
        }
        if places.is_empty() {
            return Ok(false);
        }
        let mut count = 0;
        let rest = self.rewrite(&rest, terms, pace, |terms, old, new| {
            let image = match terms.node(new) {
                Node::Variable(_) if old == new && terms.sort(old) == Sort::Bool => {
                    let truth = places.get(&old).map(|&place| truths[place].value);
                    truth.map(|truth| (truth, Reason::Known(old.negate_if(truth == Term::FALSE))))
                }
                Node::Atom(atom) => places.get(&atom.form).map(|&place| {
                    let interval = &intervals[place].1;
                    let image = interval.simplify(new.positive(), terms);
                    (image.negate_if(new.is_negated()), Reason::Bounds(interval.sources))
                }),
                _ => None,
            };
            Ok(image.filter(|image| image.0 != new).inspect(|_| count += 1))
        })?;
        let mut conjuncts = Vec::new();
        for (form, interval) in &intervals {
            for conclusion in interval.literals(*form, terms) {
                conjuncts.push(conclusion);
                if !interval.sources.contains(&conclusion) {
                    self.record(|| Inference::Bound { premises: interval.sources, conclusion });
                }
            }
            pace.poll(1)?;
        }
        conjuncts.extend(&rest);
        self.conclude(conjuncts, truths, terms)?;
        self.counters.propagated_facts += count;
        Ok(rest.iter().any(|&conjunct| is_fact(conjunct, terms)))
    }
}
