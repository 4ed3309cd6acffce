//! Uses the conjuncts that are literals to decide Boolean variables and atoms in the others.

use hashbrown::HashMap;

use super::rewrite::rewrite;
use super::{Halt, Simplified, Undo, conjuncts};
use crate::limits::Limits;
use crate::number::{DeltaRational, Rational};
use crate::term::{Atom, Node, Relation, Term, Terms};

/// What the literals say of one form.
#[derive(Default)]
struct Interval {
    lower: Option<DeltaRational>,
    upper: Option<DeltaRational>,
}

impl Interval {
    /// Takes in a true or false atom. A disequality says nothing that an interval can hold.
    fn narrow(&mut self, atom: Atom<'_>, holds: bool) {
        let at = |delta| DeltaRational::new(atom.bound.clone(), delta);
        let (lower, upper) = match (atom.relation, holds) {
            (Relation::AtMost, true) => (None, Some(at(0))),
            (Relation::AtMost, false) => (Some(at(1)), None),
            (Relation::AtLeast, true) => (Some(at(0)), None),
            (Relation::AtLeast, false) => (None, Some(at(-1))),
            (Relation::Equal, true) => (Some(at(0)), Some(at(0))),
            (Relation::Equal, false) => (None, None),
        };
        self.lower = self.lower.take().max(lower);
        self.upper = self.upper.take().into_iter().chain(upper).min();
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

impl Simplified {
    /// Returns whether there are now new literals among the conjuncts.
    pub(super) fn propagate_facts(
        &mut self,
        terms: &mut Terms,
        limits: &Limits,
    ) -> Result<bool, Halt> {
        let mut truths = HashMap::new();
        let mut intervals = HashMap::<Term, Interval>::new();
        let (mut forms, mut rest, mut undo) = (Vec::new(), Vec::new(), Vec::new());
        for &conjunct in &self.conjuncts {
            let holds = !conjunct.is_negated();
            match terms.node(conjunct) {
                Node::Variable(_) => {
                    truths.insert(conjunct.positive(), Term::from(holds));
                    undo.push(Undo::Define(conjunct.positive(), holds.into()));
                }
                Node::Atom(atom)
                    if (holds || atom.relation != Relation::Equal)
                        && conjuncts::is_plain(atom.form, terms) =>
                {
                    let new = || {
                        forms.push(atom.form);
                        Interval::default()
                    };
                    intervals.entry(atom.form).or_insert_with(new).narrow(atom, holds);
                }
                _ => rest.push(conjunct),
            }
        }
        if rest.len() == self.conjuncts.len() {
            return Ok(false);
        }
        let rest = rewrite(&rest, terms, limits, |terms, _, node| {
            Ok(match terms.node(node) {
                Node::Variable(_) => {
                    truths.get(&node.positive()).map_or(node, |t| t.negate_if(node.is_negated()))
                }
                Node::Atom(atom) => match intervals.get(&atom.form) {
                    Some(interval) => {
                        interval.simplify(node.positive(), terms).negate_if(node.is_negated())
                    }
                    None => node,
                },
                _ => node,
            })
        })?;
        let mut rest = conjuncts::split(&rest, terms);
        let found = rest.iter().any(|&conjunct| match terms.node(conjunct) {
            Node::Variable(_) => true,
            Node::Atom(atom) => {
                conjuncts::is_plain(atom.form, terms)
                    && !(conjunct.is_negated() && atom.relation == Relation::Equal)
            }
            _ => false,
        });
        self.conjuncts =
            forms.iter().flat_map(|form| intervals[form].literals(*form, terms)).collect();
        self.conjuncts.append(&mut rest);
        self.undo.append(&mut undo);
        Ok(found)
    }
}
