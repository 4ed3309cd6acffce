//! Lifts a real `ite` out of an atom: `x = ite(c, 1, y)` becomes `ite(c, x = 1, x = y)`. That
//! saves the simplex a variable, and lets comparisons of constants vanish.

use hashbrown::HashMap;

use super::rewrite::rewrite;
use super::{Halt, Simplified, conjuncts};
use crate::limits::Limits;
use crate::number::Rational;
use crate::term::{Comparison, Node, Term, TermError, Terms};

/// How many times its own size the formula may grow by copying one `ite` into several atoms.
const MOST_COPIES: u32 = 2;

/// The most nodes that are lifted out of one atom, over all its branches.
const MOST_NODES: usize = 256;

fn is_choice(term: Term, terms: &Terms) -> bool {
    matches!(terms.node(term), Node::Ite(..))
}

/// The one `ite` among an atom's leaves.
fn only_choice(form: Term, terms: &Terms) -> Option<Term> {
    let leaves = if is_choice(form, terms) { &[form] } else { terms.arguments(form) };
    let mut choices = leaves.iter().copied().filter(|&leaf| is_choice(leaf, terms));
    choices.next().filter(|_| choices.next().is_none())
}

/// `factor · choice + rest comparison 0`, with the `ite`s from `choice` down turned Boolean.
fn lift(
    choice: Term,
    (factor, rest, comparison): (Rational, Term, Comparison),
    terms: &mut Terms,
) -> Result<Option<Term>, TermError> {
    let mut nodes = vec![choice];
    let mut next = 0;
    while let Some(&node) = nodes.get(next) {
        next += 1;
        if let Node::Ite(_, then, otherwise) = terms.node(node) {
            for branch in [then, otherwise] {
                if !nodes.contains(&branch) {
                    nodes.push(branch);
                }
            }
        }
        if nodes.len() > MOST_NODES {
            return Ok(None);
        }
    }
    nodes.sort_unstable();
    let zero = terms.constant(Rational::ZERO);
    let mut lifted = HashMap::new();
    for node in nodes {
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
    Ok(Some(lifted[&choice]))
}

impl Simplified {
    pub(super) fn lift_choices(&mut self, terms: &mut Terms, limits: &Limits) -> Result<(), Halt> {
        let uses = conjuncts::count_uses(&self.conjuncts, terms);
        // For each node: the atoms above it, counted once for each path; and whether it is a
        // constant or a choice among constants.
        let mut copies = vec![0u32; uses.len()];
        let mut is_constant = vec![false; uses.len()];
        let mut any = false;
        for node in conjuncts::used(&uses) {
            is_constant[node.index()] = match terms.node(node) {
                Node::Ite(_, then, otherwise) => {
                    is_constant[then.index()] && is_constant[otherwise.index()]
                }
                _ => terms.as_constant(node).is_some(),
            };
        }
        for node in conjuncts::used(&uses).rev() {
            let (arguments, above) = (terms.arguments(node), copies[node.index()]);
            let (below, above) = match terms.node(node) {
                Node::Atom(_) => (arguments, 1),
                Node::Sum(_) => (arguments, above),
                Node::Ite(..) if above > 0 => {
                    any = true;
                    (&arguments[1..], above)
                }
                _ => continue,
            };
            below
                .iter()
                .for_each(|term| copies[term.index()] = copies[term.index()].saturating_add(above));
        }
        if !any {
            return Ok(());
        }
        let mut count = 0;
        let rewritten = rewrite(&self.conjuncts, terms, limits, |terms, old, new| {
            let (Node::Atom(before), Node::Atom(atom)) = (terms.node(old), terms.node(new)) else {
                return Ok(new);
            };
            let (Some(original), Some(choice)) =
                (only_choice(before.form, terms), only_choice(atom.form, terms))
            else {
                return Ok(new);
            };
            if copies[original.index()] > MOST_COPIES && !is_constant[original.index()] {
                return Ok(new);
            }
            let (comparison, mut form) = (atom.relation.into(), terms.flatten(atom.form)?);
            form.constant = -atom.bound;
            let factor = form
                .monomials
                .extract_if(.., |m| m.0 == choice)
                .next()
                .unwrap_or((choice, Rational::ONE))
                .1;
            let rest = terms.sum_of(&form);
            let lifted = lift(choice, (factor, rest, comparison), terms)?;
            count += u64::from(lifted.is_some());
            Ok(lifted.map_or(new, |lifted| lifted.negate_if(new.is_negated())))
        })?;
        self.counters.lifted_choices += count;
        self.conjuncts = conjuncts::split(&rewritten, terms);
        Ok(())
    }
}
