//! Reads a formula as a system: inputs, variables that are defined from them, and goals.
//!
//! The definitions of reals are guesses, and no answer rests on them: a model is checked against
//! every conjunct, and a refutation reads the conjuncts themselves. The definition of a Boolean
//! says just what its one conjunct does.

mod define;
mod peel;
mod pins;

pub(super) use pins::leaves;

use std::collections::BTreeSet;

use hashbrown::{HashMap, HashSet};

use crate::limits::{Limits, UnknownReason};
use crate::number::Rational;
use crate::term::{Node, Relation, Sort, Term, Terms};

#[derive(Clone, Copy)]
pub(super) struct Conjunct {
    pub(super) formula: Term,
    /// The position of the given formula that it is a part of.
    pub(super) source: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Case {
    pub(super) guard: Term,
    pub(super) value: Term,
}

/// Which of the cases whose guards hold gives the value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rule {
    /// The last case needs no guard.
    First,
    Least,
    Greatest,
}

pub(super) struct Definition {
    pub(super) cases: Vec<Case>,
    pub(super) rule: Rule,
    /// The conjuncts that it stands for.
    pub(super) conjuncts: Vec<usize>,
}

/// The tightest lower and upper bound that conjuncts put on a variable, with those conjuncts.
pub(super) type Range = [Option<(Rational, usize)>; 2];

pub(super) struct System {
    pub(super) conjuncts: Vec<Conjunct>,
    pub(super) definitions: HashMap<Term, Definition>,
    pub(super) ranges: HashMap<Term, Range>,
    /// The conjuncts that neither a definition nor the range of an input takes care of.
    pub(super) goals: Vec<usize>,
    /// Every subterm, without its negation, after its arguments and its definition.
    pub(super) order: Vec<Term>,
}

impl System {
    pub(super) fn read(
        formulas: &[Term],
        terms: &mut Terms,
        limits: &Limits,
    ) -> Result<Option<Self>, UnknownReason> {
        let conjuncts = split(formulas, terms);
        let subterms = terms.subterms(formulas, |_| true);
        let is_foreign =
            |&term: &Term| matches!(terms.node(term), Node::Distinct(_) | Node::Apply(..));
        if subterms.iter().any(is_foreign) {
            return Ok(None);
        }
        let halves = pins::Halves::new(&subterms, terms);
        limits.check()?;
        let Some(pins) = pins::find(&conjuncts, &subterms, &halves, terms) else { return Ok(None) };
        let ranges = ranges(&conjuncts, terms);
        let is_boxed = |x: Term| ranges.get(&x).is_some_and(|range| !range.contains(&None));
        let definer = define::Definer::new(&conjuncts, &pins, &halves, terms);
        let (mut definitions, mut is_goal) = (HashMap::new(), vec![true; conjuncts.len()]);
        for (variable, own) in peel::peel(&pins, is_boxed) {
            limits.check()?;
            let own: Vec<_> = own.into_iter().map(|pin| &pins[pin]).collect();
            if let Some(definition) = definer.define(variable, &own, terms) {
                definition.conjuncts.iter().for_each(|&conjunct| is_goal[conjunct] = false);
                definitions.insert(variable, definition);
            }
        }
        let is_goal = |&index: &usize| {
            let formula = conjuncts[index].formula;
            let bounds_input = matches!(terms.node(formula), Node::Atom(atom)
                if ranges.contains_key(&atom.form) && !definitions.contains_key(&atom.form));
            is_goal[index] && (formula.is_negated() || !bounds_input)
        };
        let goals = (0..conjuncts.len()).filter(is_goal).collect();
        let order = order(&conjuncts, &definitions, terms);
        Ok(order.map(|order| Self { conjuncts, definitions, ranges, goals, order }))
    }

    /// The positions of the given formulas that these conjuncts are parts of.
    pub(super) fn sources(&self, conjuncts: &BTreeSet<usize>) -> Vec<usize> {
        let mut sources: Vec<_> = conjuncts.iter().map(|&c| self.conjuncts[c].source).collect();
        sources.dedup();
        sources
    }

    /// Whether some goal needs an equation, which a point meets only by luck.
    pub(super) fn has_equation_among_goals(&self, terms: &Terms) -> bool {
        self.goals.iter().map(|&goal| self.conjuncts[goal].formula).any(|goal| {
            let is_equation =
                matches!(terms.node(goal), Node::Atom(a) if a.relation == Relation::Equal);
            is_equation && !goal.is_negated()
        })
    }

    pub(super) fn is_input(&self, term: Term, terms: &Terms) -> bool {
        matches!(terms.node(term), Node::Variable(_)) && !self.definitions.contains_key(&term)
    }

    /// Whether the term is a real that takes one of several linear values.
    pub(super) fn is_piecewise(&self, term: Term, terms: &Terms) -> bool {
        matches!(terms.node(term), Node::Ite(..)) && terms.sort(term) == Sort::Real
            || self.definitions.get(&term).is_some_and(|definition| definition.cases.len() > 1)
    }
}

fn split(formulas: &[Term], terms: &Terms) -> Vec<Conjunct> {
    let (mut conjuncts, mut seen) = (Vec::new(), HashSet::<Term>::from([Term::TRUE]));
    for (source, &formula) in formulas.iter().enumerate() {
        let mut pending = vec![formula];
        while let Some(formula) = pending.pop() {
            match terms.node(formula) {
                _ if !seen.insert(formula) => {}
                Node::And(parts) if !formula.is_negated() => pending.extend(parts.iter().rev()),
                _ => conjuncts.push(Conjunct { formula, source }),
            }
        }
    }
    conjuncts
}

fn ranges(conjuncts: &[Conjunct], terms: &Terms) -> HashMap<Term, Range> {
    let mut ranges: HashMap<Term, Range> = HashMap::new();
    for (index, &Conjunct { formula, .. }) in conjuncts.iter().enumerate() {
        if let Node::Atom(atom) = terms.node(formula)
            && atom.relation != Relation::Equal
            && matches!(terms.node(atom.form), Node::Variable(_))
        {
            let is_upper = (atom.relation == Relation::AtMost) != formula.is_negated();
            let end = &mut ranges.entry(atom.form).or_default()[usize::from(is_upper)];
            if end.as_ref().is_none_or(|old| (*atom.bound < old.0) == is_upper) {
                *end = Some((atom.bound.clone(), index));
            }
        }
    }
    ranges
}

/// A topological order; nothing if the definitions have a cycle.
fn order(
    conjuncts: &[Conjunct],
    definitions: &HashMap<Term, Definition>,
    terms: &Terms,
) -> Option<Vec<Term>> {
    let (mut order, mut is_done) = (Vec::new(), HashMap::new());
    let mut pending: Vec<_> = conjuncts.iter().rev().map(|c| (c.formula, false)).collect();
    while let Some((term, is_ready)) = pending.pop() {
        let term = term.positive();
        match is_done.get(&term) {
            Some(true) => continue,
            Some(false) if is_ready => order.push(term),
            Some(false) => return None,
            None => {
                pending.push((term, true));
                let cases = definitions.get(&term).into_iter().flat_map(|found| &found.cases);
                let parts = cases.flat_map(|case| [case.guard, case.value]);
                let parts = parts.chain(terms.arguments(term).iter().copied());
                pending.extend(parts.map(|part| (part, false)));
            }
        }
        is_done.insert(term, is_ready);
    }
    Some(order)
}
