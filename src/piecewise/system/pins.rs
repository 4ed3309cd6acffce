//! Finds the conjuncts that can define a variable.
//!
//! A *pin* is a conjunct that holds a variable to one of a few values: `y = t`, `c → y = t`,
//! `ite(c, y = s, y = t)`, `(c ∧ y = s) ∨ (d ∧ y = t)`, or `b ↔ f` for a Boolean. An inequality
//! counts as an equation where its converse is asserted or stands beside it.

use hashbrown::{HashMap, HashSet};

use super::Conjunct;
use crate::number::Rational;
use crate::term::{Node, Relation, Term, Terms};

/// The most subformulas on the ways to a pin's equations. Paths through shared ones multiply.
const LARGEST_PIN: usize = 256;

/// Subterms that may be visited to find the pins' variables, for each one that there is.
const VISITS_PER_TERM: usize = 32;

/// One equation of a pin, with the conditions on the way to it.
#[derive(Clone)]
pub(super) struct Alternative {
    pub(super) equation: Term,
    /// What must hold beside the equation.
    pub(super) allowed: Vec<Term>,
    /// Unless these hold, the pin is true without any equation.
    pub(super) needed: Vec<Term>,
}

pub(super) struct Pin {
    pub(super) conjunct: usize,
    /// None for an equivalence of Booleans.
    pub(super) alternatives: Vec<Alternative>,
    /// The variables that it can define.
    pub(super) heads: Vec<Term>,
    /// All its variables, sorted.
    pub(super) support: Vec<Term>,
}

impl Pin {
    /// Whether it gives a value whatever the other variables are.
    pub(super) fn is_total(&self) -> bool {
        self.alternatives.iter().all(|alternative| alternative.needed.is_empty())
    }
}

/// The atoms `form ≤ c` and `form ≥ c` that the formula has, by form and constant.
#[derive(Default)]
pub(super) struct Halves(HashMap<(Term, Rational), [Option<Term>; 2]>);

impl Halves {
    pub(super) fn new(subterms: &[Term], terms: &Terms) -> Self {
        let mut halves = Self::default();
        for &term in subterms {
            if let Node::Atom(atom) = terms.node(term)
                && atom.relation != Relation::Equal
            {
                let pair = halves.0.entry((atom.form, atom.bound.clone())).or_default();
                pair[usize::from(atom.relation == Relation::AtLeast)] = Some(term);
            }
        }
        halves
    }

    /// The atom with the form and the constant of `atom`, and this inequality.
    pub(super) fn get(&self, atom: Term, relation: Relation, terms: &Terms) -> Option<Term> {
        let Node::Atom(atom) = terms.node(atom) else { return None };
        self.0.get(&(atom.form, atom.bound.clone()))?[usize::from(relation == Relation::AtLeast)]
    }

    /// `form ≥ c` for `form ≤ c`, and the other way round.
    pub(super) fn converse(&self, literal: Term, terms: &Terms) -> Option<Term> {
        match terms.node(literal) {
            Node::Atom(atom) if !literal.is_negated() && atom.relation != Relation::Equal => {
                self.get(literal, atom.relation.mirrored(), terms)
            }
            _ => None,
        }
    }
}

struct Finder<'a> {
    terms: &'a Terms,
    halves: &'a Halves,
    /// The formulas, with their signs, that have an equation in a positive place.
    with_equation: HashSet<Term>,
    visits_left: usize,
}

/// The pins among the conjuncts; nothing if they share so much that finding them is quadratic.
pub(super) fn find(
    conjuncts: &[Conjunct],
    subterms: &[Term],
    halves: &Halves,
    terms: &Terms,
) -> Option<Vec<Pin>> {
    let visits_left = VISITS_PER_TERM * (subterms.len() + conjuncts.len());
    let mut finder = Finder { terms, halves, with_equation: HashSet::new(), visits_left };
    let asserted: HashSet<Term> = conjuncts.iter().map(|conjunct| conjunct.formula).collect();
    for formula in subterms.iter().flat_map(|&term| [term, !term]) {
        if finder.has_equation(formula, &asserted) {
            finder.with_equation.insert(formula);
        }
    }
    let mut pins = Vec::new();
    for (index, conjunct) in conjuncts.iter().enumerate() {
        pins.extend(finder.pin(index, conjunct.formula).filter(|pin| !pin.heads.is_empty()));
        if finder.visits_left == 0 {
            return None;
        }
    }
    Some(pins)
}

impl Finder<'_> {
    fn has_equation(&self, formula: Term, asserted: &HashSet<Term>) -> bool {
        let has = |part: Term| self.with_equation.contains(&part.negate_if(formula.is_negated()));
        match self.terms.node(formula) {
            Node::Atom(atom) if atom.relation == Relation::Equal => !formula.is_negated(),
            // Of two asserted halves, only one stands for the equation.
            Node::Atom(_) => self.halves.converse(formula, self.terms).is_some_and(|converse| {
                asserted.contains(&converse) && (formula < converse || !asserted.contains(&formula))
            }),
            Node::And(parts) => parts
                .iter()
                .any(|&part| has(part) || !formula.is_negated() && self.is_first_half(part, parts)),
            Node::Ite(_, then, otherwise) => has(then) || has(otherwise),
            _ => false,
        }
    }

    fn is_first_half(&self, part: Term, parts: &[Term]) -> bool {
        let converse = self.halves.converse(part, self.terms);
        converse.is_some_and(|converse| part < converse && parts.binary_search(&converse).is_ok())
    }

    fn pin(&mut self, conjunct: usize, formula: Term) -> Option<Pin> {
        let terms = self.terms;
        let is_variable = |term: &Term| matches!(terms.node(*term), Node::Variable(_));
        if let Node::Xor(a, b) = terms.node(formula) {
            let sides = [(a, b), (b, a)].into_iter().filter(|side| is_variable(&side.0));
            let sides = sides.filter(|(head, other)| !self.variables(&[*other]).contains(head));
            let heads = sides.map(|side| side.0).collect();
            let support = self.variables(&[formula]);
            return Some(Pin { conjunct, alternatives: Vec::new(), heads, support });
        }
        let alternatives = self.alternatives(formula)?;
        let mut heads = leaves(alternatives.first()?.equation, terms).to_vec();
        let (mut guards, mut nested) = (Vec::new(), Vec::new());
        for Alternative { equation, allowed, needed } in &alternatives {
            let leaves = leaves(*equation, terms);
            heads.retain(|head| leaves.binary_search(head).is_ok());
            nested.extend(leaves.iter().filter(|leaf| !is_variable(leaf)));
            guards.extend(allowed.iter().chain(needed));
        }
        let (guards, nested) = (self.variables(&guards), self.variables(&nested));
        heads.retain(|head| is_variable(head) && nested.binary_search(head).is_err());
        // A guard seldom tests the variable that it is the guard of.
        if heads.iter().any(|head| guards.binary_search(head).is_err()) {
            heads.retain(|head| guards.binary_search(head).is_err());
        }
        Some(Pin { conjunct, alternatives, heads, support: self.variables(&[formula]) })
    }

    /// Follows the formula down to its equations. Nothing if two must hold together.
    fn alternatives(&self, formula: Term) -> Option<Vec<Alternative>> {
        let has = |part: &Term| self.with_equation.contains(part);
        let start = Alternative { equation: formula, allowed: Vec::new(), needed: Vec::new() };
        let (mut found, mut pending) = (Vec::new(), Vec::from_iter(has(&formula).then_some(start)));
        for _ in 0..LARGEST_PIN {
            let Some(mut way) = pending.pop() else { return Some(found) };
            let negated = way.equation.is_negated();
            match self.terms.node(way.equation) {
                Node::And(parts) if parts.len() > LARGEST_PIN => return None,
                Node::And(parts) if negated => {
                    way.needed.extend(parts.iter().filter(|&&part| !has(&!part)));
                    let equations = parts.iter().rev().map(|&part| !part).filter(has);
                    pending
                        .extend(equations.map(|equation| Alternative { equation, ..way.clone() }));
                }
                Node::And(parts) => {
                    let mut equations =
                        parts.iter().filter(|part| has(part) || self.is_first_half(**part, parts));
                    let (Some(&equation), None) = (equations.next(), equations.next()) else {
                        return None;
                    };
                    let converse = self.halves.converse(equation, self.terms);
                    let is_guard = |part: &&Term| **part != equation && Some(**part) != converse;
                    way.allowed.extend(parts.iter().filter(is_guard));
                    pending.push(Alternative { equation, ..way });
                }
                Node::Ite(condition, then, otherwise) => {
                    for (guard, branch) in [(!condition, otherwise), (condition, then)] {
                        let mut way = way.clone();
                        way.equation = branch.negate_if(negated);
                        way.allowed.push(guard);
                        pending.extend(has(&way.equation).then_some(way));
                    }
                }
                _ => found.push(way),
            }
        }
        None
    }

    /// The variables of either sort under the roots, sorted.
    fn variables(&mut self, roots: &[Term]) -> Vec<Term> {
        let mut found = self.terms.subterms(roots, |_| true);
        let is_variable = |term: &Term| matches!(self.terms.node(*term), Node::Variable(_));
        let inner = found.iter().filter(|term| !is_variable(term)).count();
        self.visits_left = self.visits_left.saturating_sub(inner);
        found.retain(is_variable);
        found
    }
}

/// The variables and `ite`s that an atom compares, sorted.
pub(in crate::piecewise) fn leaves(atom: Term, terms: &Terms) -> &[Term] {
    match terms.node(atom) {
        Node::Atom(atom) if matches!(terms.node(atom.form), Node::Sum(_)) => {
            terms.arguments(atom.form)
        }
        Node::Atom(_) => terms.arguments(atom),
        _ => &[],
    }
}
