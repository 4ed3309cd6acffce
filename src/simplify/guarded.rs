//! Solves guarded equations. Given `g ∨ x = t`, where `x` matters nowhere while `g` is true,
//! `x` may as well equal `t` always.

use hashbrown::{HashMap, HashSet};

use super::batch::Batch;
use super::conjuncts;
use super::pace::{Pace, PassError};
use super::removals::Definition;
use super::rewrite;
use crate::proof::{Guarded, Inference};
use crate::term::{LinearForm, Node, Relation, Term, Terms};

/// The longest equation that is solved. Longer ones would lengthen every atom of the variable.
const LONGEST_EQUATION: usize = 4;

/// The leaves of an atom's form; nothing for another node.
fn leaves(node: Term, terms: &Terms) -> &[Term] {
    match terms.node(node) {
        Node::Atom(atom) if matches!(terms.node(atom.form), Node::Sum(_)) => {
            terms.arguments(atom.form)
        }
        Node::Atom(_) => terms.arguments(node),
        _ => &[],
    }
}

/// For a conjunct `condition → equation`, those two.
fn as_guarded(conjunct: Term, terms: &Terms) -> Option<(Term, Term)> {
    let (Node::And(&[a, b]), true) = (terms.node(conjunct), conjunct.is_negated()) else {
        return None;
    };
    let is_equation = |part: Term| {
        matches!(terms.node(part), Node::Atom(atom) if atom.relation == Relation::Equal
            && part.is_negated()
            && leaves(part, terms).len() <= LONGEST_EQUATION
            && conjuncts::is_plain(atom.form, terms))
    };
    [(a, b), (b, a)].into_iter().find(|pair| is_equation(pair.1)).map(|pair| (pair.0, !pair.1))
}

/// Keeps the variables that matter only under their condition: each atom that has one stands in a
/// conjunction with that condition, which is false without it whatever the variable is.
fn keep_shielded(
    conditions: &mut HashMap<Term, Term>,
    roots: &[Term],
    terms: &Terms,
    pace: &mut Pace<'_>,
) -> Result<(), PassError> {
    // The nodes that have a use other than in a conjunction, or in the form of an atom.
    let mut is_exposed = vec![false; terms.len()];
    roots.iter().for_each(|root| is_exposed[root.index()] = true);
    for node in conjuncts::used(&conjuncts::count_uses(roots, terms)).rev() {
        let arguments = terms.arguments(node);
        match terms.node(node) {
            Node::And(_) => {
                for &argument in arguments {
                    let shields = |c: &Term| *c != argument && arguments.binary_search(c).is_ok();
                    for variable in leaves(argument, terms) {
                        if !conditions.get(variable).is_none_or(shields) {
                            conditions.remove(variable);
                        }
                    }
                    pace.spend(leaves(argument, terms).len())?;
                }
            }
            Node::Atom(_) | Node::Sum(_) | Node::Variable(_) if !is_exposed[node.index()] => {}
            Node::Variable(_) => drop(conditions.remove(&node)),
            _ => arguments.iter().for_each(|argument| is_exposed[argument.index()] = true),
        }
        if conditions.is_empty() {
            break;
        }
        pace.poll(1)?;
    }
    Ok(())
}

impl Batch {
    pub(super) fn solve_guarded(
        &mut self,
        terms: &mut Terms,
        pace: &mut Pace<'_>,
    ) -> Result<bool, PassError> {
        let guarded: Vec<_> =
            self.conjuncts.iter().filter_map(|&c| Some(c).zip(as_guarded(c, terms))).collect();
        // Each candidate variable, with the condition under which alone it may matter.
        let mut conditions = HashMap::new();
        for &(_, (condition, equation)) in &guarded {
            let free = leaves(equation, terms).iter().filter(|&&leaf| !self.frozen.contains(leaf));
            conditions.extend(free.map(|&variable| (variable, condition)));
            pace.poll(LONGEST_EQUATION)?;
        }
        if conditions.is_empty() {
            return Ok(false);
        }
        keep_shielded(&mut conditions, &self.conjuncts, terms, pace)?;

        let (mut solved, mut mentioned, mut solutions) =
            (HashSet::new(), HashSet::new(), Vec::new());
        for (premise, (condition, equation)) in guarded {
            let Node::Atom(atom) = terms.node(equation) else { continue };
            let mut form = LinearForm { constant: -atom.bound, ..terms.flatten(atom.form)? };
            let is_free =
                |x: &Term| conditions.get(x) == Some(&condition) && !mentioned.contains(x);
            if form.monomials.iter().all(|monomial| !solved.contains(&monomial.0))
                && let Some(position) =
                    form.monomials.iter().position(|monomial| is_free(&monomial.0))
            {
                let variable = form.solve_for(position);
                solved.insert(variable);
                mentioned.extend(form.monomials.iter().map(|monomial| monomial.0));
                solutions.push(Guarded {
                    premise,
                    condition,
                    variable,
                    value: terms.sum_of(&form),
                });
            }
            pace.poll(LONGEST_EQUATION)?;
        }
        if solutions.is_empty() {
            return Ok(false);
        }
        let define = |&Guarded { premise, variable, value, .. }: &Guarded| Definition {
            variable,
            value,
            premise: Some(premise),
        };
        let definitions: Vec<Definition> = solutions.iter().map(define).collect();
        let positions = rewrite::positions(&definitions, terms);
        let images = rewrite::rebuild(&self.conjuncts, terms, pace, |_, node, rebuilt| {
            Ok(positions[node.index()].map_or(rebuilt, |at| definitions[at as usize].value))
        })?;
        let formulas = std::mem::replace(&mut self.conjuncts, conjuncts::split(&images, terms));
        self.record(|| Inference::Unguard { formulas, solutions, images });
        self.definitions.extend(definitions);
        self.counters.solved_variables += solved.len() as u64;
        Ok(true)
    }
}
