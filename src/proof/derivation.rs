//! Where each formula that the search is given comes from.
//!
//! Invariant: a formula keeps the first source that it gets, so its premises were known before it,
//! and following sources always ends at assertions.

use std::collections::BinaryHeap;

use hashbrown::HashMap;

use super::inference::Inference;
use crate::term::{Node, Term, Terms};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    Asserted,
    /// It is an argument of this conjunction.
    PartOf(Term),
    /// It is `false`, since this formula and its negation are both known.
    Clash(Term),
    /// It is one of the [`Inference::conclusions`] of one of the inferences.
    Inferred {
        inference: u32,
        conclusion: u32,
    },
}

#[derive(Default)]
pub(crate) struct Derivation {
    /// The known formulas, oldest first.
    known: Vec<(Term, Source)>,
    /// Where each formula is in `known`.
    positions: HashMap<Term, u32>,
    inferences: Vec<Inference>,
    /// The length of `known` before each inference.
    starts: Vec<u32>,
    /// Each assertion, with the length of `known` before it.
    assertions: Vec<(u32, Term)>,
    /// The lengths of `known` and `inferences` at each push.
    scopes: Vec<(usize, usize)>,
}

/// All that some formulas rest on.
#[derive(Default)]
pub(crate) struct Support {
    pub(crate) assertions: Vec<Term>,
    /// The needed inferences, oldest first, each with its needed conclusions in order.
    pub(crate) inferences: Vec<(usize, Vec<usize>)>,
}

impl Derivation {
    pub(crate) fn assert(&mut self, formula: Term, terms: &Terms) {
        self.assertions.push((self.known.len() as u32, formula));
        self.learn(formula, Source::Asserted, terms);
    }

    pub(crate) fn infer(&mut self, inference: Inference, terms: &Terms) {
        let index = self.inferences.len() as u32;
        self.starts.push(self.known.len() as u32);
        for (&formula, conclusion) in inference.conclusions().iter().zip(0..) {
            self.learn(formula, Source::Inferred { inference: index, conclusion }, terms);
        }
        self.inferences.push(inference);
    }

    /// Takes a formula as known, and the parts of a conjunction with it.
    fn learn(&mut self, formula: Term, source: Source, terms: &Terms) {
        let mut next = self.known.len();
        self.add(formula, source);
        while let Some(&(formula, _)) = self.known.get(next) {
            next += 1;
            if formula != Term::FALSE && self.positions.contains_key(&!formula) {
                self.add(Term::FALSE, Source::Clash(formula));
            }
            if let (Node::And(parts), false) = (terms.node(formula), formula.is_negated()) {
                parts.iter().for_each(|&part| self.add(part, Source::PartOf(formula)));
            }
        }
    }

    fn add(&mut self, formula: Term, source: Source) {
        if formula != Term::TRUE {
            self.positions.entry(formula).or_insert_with(|| {
                self.known.push((formula, source));
                self.known.len() as u32 - 1
            });
        }
    }

    pub(crate) fn push(&mut self) {
        self.scopes.push((self.known.len(), self.inferences.len()));
    }

    pub(crate) fn pop(&mut self) {
        let Some((known, inferences)) = self.scopes.pop() else { return };
        for (formula, _) in self.known.drain(known..) {
            self.positions.remove(&formula);
        }
        self.assertions.truncate(self.assertions.partition_point(|pair| (pair.0 as usize) < known));
        self.inferences.truncate(inferences);
        self.starts.truncate(inferences);
    }

    pub(crate) fn source(&self, formula: Term) -> Option<Source> {
        self.positions.get(&formula).map(|&at| self.known[at as usize].1)
    }

    /// The assertion that came last before a formula was known. If assertions are simplified one
    /// by one, the formula follows from it alone, unless it is `false` by a [`Source::Clash`].
    pub(crate) fn assertion_behind(&self, formula: Term) -> Option<Term> {
        let position = *self.positions.get(&formula)?;
        let earlier = self.assertions.partition_point(|pair| pair.0 <= position);
        Some(self.assertions[earlier.checked_sub(1)?].1)
    }

    /// Whether the formula was known before the inference of this number.
    pub(crate) fn knew_before(&self, formula: Term, inference: usize) -> bool {
        self.positions.get(&formula).is_some_and(|&at| at < self.starts[inference])
    }

    pub(crate) fn inference(&self, number: usize) -> &Inference {
        &self.inferences[number]
    }

    /// The inferences of the outermost level and of so many scopes, oldest first.
    pub(crate) fn inferences_within(&self, scopes: usize) -> &[Inference] {
        &self.inferences[..self.scopes.get(scopes).map_or(self.inferences.len(), |scope| scope.1)]
    }

    /// What these formulas rest on. One that is not known here adds nothing: it was made before
    /// the record began.
    pub(crate) fn support(&self, formulas: &[Term], terms: &Terms) -> Support {
        let position = |formula: &Term| self.positions.get(formula).copied();
        let mut pending: BinaryHeap<u32> = formulas.iter().filter_map(position).collect();
        let (mut support, mut last) = (Support::default(), None);
        // Newest first, so the conclusions of one inference come together, and are traced at once.
        let mut open: Option<(usize, Vec<usize>)> = None;
        loop {
            let is_over = |(index, _): &mut (usize, _)| {
                pending.peek().is_none_or(|&next| next < self.starts[*index])
            };
            if let Some((index, mut conclusions)) = open.take_if(is_over) {
                conclusions.reverse();
                let premises = self.inferences[index].premises(&conclusions, terms);
                pending.extend(premises.iter().filter_map(position));
                support.inferences.push((index, conclusions));
            }
            let Some(next) = pending.pop() else { break };
            if last.replace(next) == Some(next) {
                continue;
            }
            match self.known[next as usize] {
                (formula, Source::Asserted) => support.assertions.push(formula),
                (_, Source::PartOf(whole)) => pending.extend(position(&whole)),
                (_, Source::Clash(one)) => pending.extend([one, !one].iter().filter_map(position)),
                (_, Source::Inferred { inference, conclusion }) => {
                    let (_, conclusions) = open.get_or_insert((inference as usize, Vec::new()));
                    conclusions.push(conclusion as usize);
                }
            }
        }
        support.inferences.reverse();
        support
    }

    /// The inferences of a support, each cut down to its needed conclusions.
    pub(crate) fn slice(&self, support: &Support, terms: &Terms) -> Vec<Inference> {
        let restrict = |(index, needed): &(usize, Vec<usize>)| {
            self.inferences[*index].restricted(needed, terms)
        };
        support.inferences.iter().map(restrict).collect()
    }
}
