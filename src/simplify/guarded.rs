//! Solves guarded equations. Given `g ∨ x = t`, where `x` matters nowhere while `g` is true,
//! `x` may as well equal `t` always.

use hashbrown::{HashMap, HashSet};

use super::{Halt, Simplified, conjuncts};
use crate::limits::Limits;
use crate::term::{LinearForm, Node, Relation, Sort, Term, Terms};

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

impl Simplified {
    pub(super) fn solve_guarded(&mut self, terms: &mut Terms, limits: &Limits) -> Result<(), Halt> {
        let guarded: Vec<_> = self.conjuncts.iter().filter_map(|&c| as_guarded(c, terms)).collect();
        // Each candidate variable, with the condition under which alone it may matter.
        let mut conditions = HashMap::new();
        for &(condition, equation) in &guarded {
            conditions
                .extend(leaves(equation, terms).iter().map(|&variable| (variable, condition)));
        }
        if conditions.is_empty() {
            return Ok(());
        }
        for &conjunct in &self.conjuncts {
            leaves(conjunct, terms).iter().for_each(|variable| drop(conditions.remove(variable)));
        }
        let uses = conjuncts::count_uses(&self.conjuncts, terms);
        for node in conjuncts::used(&uses) {
            let arguments = terms.arguments(node);
            match terms.node(node) {
                Node::Atom(_) | Node::Sum(_) => {}
                // A conjunction with the condition in it is false without it, whatever `x` is.
                Node::And(_) => {
                    for &argument in arguments {
                        for variable in leaves(argument, terms) {
                            let shields =
                                |c: &Term| *c != argument && arguments.binary_search(c).is_ok();
                            if !conditions.get(variable).is_none_or(shields) {
                                conditions.remove(variable);
                            }
                        }
                    }
                }
                _ => {
                    let is_real = |term: &&Term| terms.sort(**term) == Sort::Real;
                    let branches: Vec<Term> = arguments.iter().filter(is_real).copied().collect();
                    let inside = terms
                        .subterms(&branches, |term| !matches!(terms.node(term), Node::Ite(..)));
                    for variable in arguments.iter().flat_map(|&a| leaves(a, terms)).chain(&inside)
                    {
                        conditions.remove(variable);
                    }
                }
            }
            limits.check()?;
        }

        let (mut solved, mut mentioned, mut definitions) =
            (HashSet::new(), HashSet::new(), Vec::new());
        for (condition, equation) in guarded {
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
                definitions.push((variable, terms.sum_of(&form)));
            }
        }
        if !definitions.is_empty() {
            self.substitute(&self.conjuncts.clone(), definitions, terms, limits)?;
            self.counters.solved_variables += solved.len() as u64;
        }
        Ok(())
    }
}
