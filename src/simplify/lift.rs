//! Lifts a real `ite` out of an atom: `x = ite(c, 1, y)` becomes `ite(c, x = 1, x = y)`. That
//! saves the simplex a variable, and lets comparisons of constants vanish.

use std::collections::BinaryHeap;

use hashbrown::HashMap;

use super::batch::Batch;
use super::conjuncts;
use super::pace::{Pace, PassError};
use crate::number::Rational;
use crate::proof::Reason;
use crate::term::{LinearForm, Node, Term, TermError, Terms};

/// The most atoms that one `ite` is copied into, unless it chooses among constants. More saves
/// more variables, and makes more atoms.
const MOST_COPIES: u32 = 2;

/// The most `ite`s and branches that are lifted out of one atom. Each becomes a formula.
const MOST_NODES: usize = 256;

/// The most monomials in the atoms that one atom becomes, which all repeat the rest of its form.
const MOST_MONOMIALS: usize = 1 << 16;

fn is_ite(term: Term, terms: &Terms) -> bool {
    matches!(terms.node(term), Node::Ite(..))
}

/// The one `ite` among an atom's leaves.
fn only_ite(form: Term, terms: &Terms) -> Option<Term> {
    let leaves = if is_ite(form, terms) { &[form] } else { terms.arguments(form) };
    let mut ites = leaves.iter().copied().filter(|&leaf| is_ite(leaf, terms));
    ites.next().filter(|_| ites.next().is_none())
}

/// The `ite`s from `ite` down and their branches, oldest first, unless they are many.
fn branches(ite: Term, terms: &Terms) -> Option<Vec<Term>> {
    let (mut nodes, mut pending) = (Vec::new(), BinaryHeap::from([ite]));
    // Newest first, so that the repeats of a node come together.
    while let Some(node) = pending.pop() {
        if nodes.last() == Some(&node) {
            continue;
        }
        if nodes.len() == MOST_NODES {
            return None;
        }
        nodes.push(node);
        if let Node::Ite(_, then, otherwise) = terms.node(node) {
            pending.push(then);
            pending.push(otherwise);
        }
    }
    nodes.reverse();
    Some(nodes)
}

/// The formula for an atom, with the `ite`s among these [`branches`] of `ite` turned Boolean.
fn lift(atom: Term, ite: Term, nodes: &[Term], terms: &mut Terms) -> Result<Term, TermError> {
    let Node::Atom(parts) = terms.node(atom) else { return Ok(atom) };
    let comparison = parts.relation.into();
    let mut rest = LinearForm { constant: -parts.bound, ..terms.flatten(parts.form)? };
    let Some((_, factor)) = rest.monomials.extract_if(.., |m| m.0 == ite).next() else {
        return Ok(atom);
    };
    let (rest, zero) = (terms.sum_of(&rest), terms.constant(Rational::ZERO));
    let mut lifted = HashMap::new();
    for &node in nodes {
        let formula = match terms.node(node) {
            Node::Ite(condition, then, otherwise) => {
                terms.ite(condition, lifted[&then], lifted[&otherwise])
            }
            _ => {
                let sum = terms.weighted_sum([(node, factor.clone()), (rest, Rational::ONE)])?;
                terms.compare(sum, comparison, zero)?
            }
        };
        lifted.insert(node, formula);
    }
    Ok(lifted[&ite].negate_if(atom.is_negated()))
}

/// For each node, whether it is an `ite` that is worth lifting; nothing if none is.
fn liftable(roots: &[Term], terms: &Terms) -> Option<Vec<bool>> {
    if !terms.has_term_ites() {
        return None;
    }
    let uses = conjuncts::count_uses(roots, terms);
    // Whether a node is a constant or an `ite` of constants.
    let mut is_constant = vec![false; uses.len()];
    for node in conjuncts::used(&uses) {
        is_constant[node.index()] = match terms.node(node) {
            Node::Ite(_, then, otherwise) => {
                is_constant[then.index()] && is_constant[otherwise.index()]
            }
            _ => terms.as_constant(node).is_some(),
        };
    }
    // The atoms above a node, counted once for each path.
    let mut copies = vec![0u32; uses.len()];
    let mut liftable = vec![false; uses.len()];
    for node in conjuncts::used(&uses).rev() {
        let (arguments, above) = (terms.arguments(node), copies[node.index()]);
        let (below, above) = match terms.node(node) {
            Node::Atom(_) => (arguments, 1),
            Node::Sum(_) => (arguments, above),
            Node::Ite(..) if above > 0 => {
                liftable[node.index()] = above <= MOST_COPIES || is_constant[node.index()];
                (&arguments[1..], above)
            }
            _ => continue,
        };
        for term in below {
            copies[term.index()] = copies[term.index()].saturating_add(above);
        }
    }
    liftable.contains(&true).then_some(liftable)
}

impl Batch {
    pub(super) fn lift_ites(
        &mut self,
        terms: &mut Terms,
        pace: &mut Pace<'_>,
    ) -> Result<bool, PassError> {
        let Some(liftable) = liftable(&self.conjuncts, terms) else { return Ok(false) };
        let mut count = 0;
        self.conjuncts =
            self.rewrite(&self.conjuncts.clone(), terms, pace, |terms, old, new| {
                let (Node::Atom(before), Node::Atom(atom)) = (terms.node(old), terms.node(new))
                else {
                    return Ok(None);
                };
                let width = terms.arguments(atom.form).len();
                if only_ite(before.form, terms).is_some_and(|ite| liftable[ite.index()])
                    && let Some(ite) = only_ite(atom.form, terms)
                    && let Some(nodes) = branches(ite, terms)
                    && nodes.len() * width <= MOST_MONOMIALS
                {
                    count += 1;
                    let lifted = lift(new, ite, &nodes, terms)?;
                    return Ok(Some((lifted, Reason::Lifted(nodes))));
                }
                Ok(None)
            })?;
        self.counters.lifted_choices += count;
        Ok(count > 0)
    }
}
