//! Splits a small formula into cubes, by a decision tree over its comparisons and variables.
//!
//! The tree is also the outline of a proof by cases. Where its path makes the formula false, unit
//! propagation through the formula's clauses finds that. So if a lemma rules out each cube, every
//! inner node of the tree is ruled out by propagation, from the leaves up.

use hashbrown::HashMap;

use crate::term::{Node, Relation, Sort, Term, Terms};

/// The most subformulas, and the most nodes of the tree. Each node is a step of every proof.
const LARGEST_FORMULA: usize = 96;
const LARGEST_TREE: usize = 256;

#[derive(Default)]
pub(super) struct Cubes {
    /// The paths that make the formula true.
    pub(super) cubes: Vec<Vec<Term>>,
    /// Bounds on one form that contradict each other, and so end a path.
    pub(super) clashes: Vec<[Term; 2]>,
    /// The paths to rule out one after another, down to the empty one.
    pub(super) outline: Vec<Vec<Term>>,
}

struct Formula<'a> {
    conjuncts: &'a [Term],
    /// Arguments first.
    subformulas: Vec<Term>,
    /// The two inequalities of each equation.
    halves: HashMap<Term, [Term; 2]>,
}

impl Cubes {
    /// Decides the comparisons that mention `last` after the others. Nothing if the tree is large.
    pub(super) fn new(conjuncts: &[Term], last: Term, terms: &mut Terms) -> Option<Self> {
        let formula = Formula::new(conjuncts, terms)?;
        let (mut found, mut pending) = (Self::default(), vec![(Vec::new(), true)]);
        for _ in 0..LARGEST_TREE {
            let Some((path, is_first)) = pending.pop() else {
                found.outline.reverse();
                return Some(found);
            };
            if let Some((&newest, older)) = path.split_last()
                && let Some(&other) = older.iter().find(|&&other| clash(newest, other, terms))
            {
                let pair = [newest, other];
                if !found.clashes.contains(&pair) {
                    found.clashes.push(pair);
                }
                continue;
            }
            let values = formula.evaluate(&path, terms);
            if conjuncts.iter().any(|&conjunct| truth(&values, conjunct) == Some(false)) {
                // One of two such leaves must be a clause, for the other to be propagated.
                found.outline.extend(is_first.then_some(path));
            } else if let Some(next) = formula.next_decision(&values, last, terms) {
                let longer = |literal: Term| path.iter().copied().chain([literal]).collect();
                pending.extend([(longer(next), true), (longer(!next), false)]);
                found.outline.push(path);
            } else {
                found.cubes.push(path);
            }
        }
        None
    }
}

fn truth(values: &HashMap<Term, bool>, formula: Term) -> Option<bool> {
    values.get(&formula.positive()).map(|&value| value != formula.is_negated())
}

/// Whether two literals bound one form from both sides, and leave no room.
fn clash(a: Term, b: Term, terms: &Terms) -> bool {
    let (Node::Atom(first), Node::Atom(second)) = (terms.node(a), terms.node(b)) else {
        return false;
    };
    let is_upper = (first.relation == Relation::AtMost) != a.is_negated();
    let is_lower = (second.relation == Relation::AtLeast) != b.is_negated();
    let room = if is_upper { first.bound.cmp(second.bound) } else { second.bound.cmp(first.bound) };
    first.form == second.form
        && is_upper == is_lower
        && (room.is_lt() || room.is_eq() && (a.is_negated() || b.is_negated()))
}

/// The two inequalities of an equation; nothing for any other term.
pub(super) fn halves(term: Term, terms: &mut Terms) -> Option<[Term; 2]> {
    let Node::Atom(atom) = terms.node(term) else { return None };
    let (form, bound) =
        (atom.relation == Relation::Equal).then(|| (atom.form, atom.bound.clone()))?;
    Some([Relation::AtMost, Relation::AtLeast].map(|half| terms.atom(form, half, bound.clone())))
}

/// The Boolean subterms, arguments first, unless they are many.
pub(super) fn subformulas(roots: &[Term], terms: &Terms) -> Option<Vec<Term>> {
    let mut count = 0;
    let found = terms.subterms(roots, |term| {
        count += usize::from(terms.sort(term) == Sort::Bool);
        terms.sort(term) == Sort::Bool && count <= LARGEST_FORMULA
    });
    (count <= LARGEST_FORMULA).then_some(found)
}

impl<'a> Formula<'a> {
    fn new(conjuncts: &'a [Term], terms: &mut Terms) -> Option<Self> {
        let subformulas = subformulas(conjuncts, terms)?;
        let halves = subformulas.iter().filter_map(|&f| Some((f, halves(f, terms)?))).collect();
        Some(Self { conjuncts, subformulas, halves })
    }

    /// The parts whose values decide a subformula.
    fn parts<'t>(&'t self, formula: Term, terms: &'t Terms) -> &'t [Term] {
        match terms.node(formula) {
            Node::Atom(_) => self.halves.get(&formula).map_or(&[], |halves| halves),
            _ => terms.arguments(formula),
        }
    }

    /// The values that a path gives, in three-valued logic.
    fn evaluate(&self, path: &[Term], terms: &Terms) -> HashMap<Term, bool> {
        let mut values: HashMap<_, _> =
            path.iter().map(|l| (l.positive(), !l.is_negated())).collect();
        for &formula in &self.subformulas {
            let (truth, parts) = (|part: Term| truth(&values, part), self.parts(formula, terms));
            let value = match terms.node(formula) {
                Node::True => Some(true),
                Node::Xor(a, b) => truth(a).zip(truth(b)).map(|(a, b)| a != b),
                Node::Ite(condition, then, otherwise) => {
                    truth(condition).and_then(|holds| truth(if holds { then } else { otherwise }))
                }
                _ if parts.is_empty() => None,
                _ if parts.iter().any(|&part| truth(part) == Some(false)) => Some(false),
                _ => parts.iter().all(|&part| truth(part).is_some()).then_some(true),
            };
            values.extend(value.map(|value| (formula, value)));
        }
        values
    }

    /// An open literal on which an open conjunct depends.
    fn next_decision(
        &self,
        values: &HashMap<Term, bool>,
        last: Term,
        terms: &Terms,
    ) -> Option<Term> {
        let (mut open, mut seen, mut pending) = (Vec::new(), Vec::new(), self.conjuncts.to_vec());
        while let Some(formula) = pending.pop().map(Term::positive) {
            if values.contains_key(&formula) || seen.contains(&formula) {
                continue;
            }
            seen.push(formula);
            match (terms.node(formula), self.parts(formula, terms)) {
                (Node::Ite(condition, then, otherwise), _) => {
                    let branch = |holds| if holds { then } else { otherwise };
                    pending.push(truth(values, condition).map_or(condition, branch));
                }
                (_, []) => open.push(formula),
                (_, parts) => pending.extend(parts),
            }
        }
        let mentions_last = |atom| crate::piecewise::system::leaves(atom, terms).contains(&last);
        open.into_iter().min_by_key(|&literal| (mentions_last(literal), literal))
    }
}
