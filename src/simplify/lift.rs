//! Lifts a real `ite` out of an atom: `x = ite(c, 1, y)` becomes `ite(c, x = 1, x = y)`. That
//! saves the simplex a variable, and lets comparisons of constants vanish.
//!
//! A long nest that tests one term against constant after constant is a *case table*. Its tests
//! exclude each other, so each becomes an implication of its own, which propagates both ways.

use std::collections::BinaryHeap;

use hashbrown::{HashMap, HashSet};

use super::batch::Batch;
use super::conjuncts;
use super::pace::{Pace, PassError};
use crate::number::Rational;
use crate::proof::Reason;
use crate::term::{LinearForm, Node, Relation, Term, TermError, Terms};

/// The most atoms that one `ite` is copied into, unless it chooses among constants. More saves
/// more variables, and makes more atoms.
const MOST_COPIES: u32 = 2;

/// The most `ite`s and branches that are lifted out of one atom. Each becomes a formula.
const MOST_NODES: usize = 256;

/// The same for an `ite` of constants that only one atom has, which is then never copied.
const MOST_NODES_OF_A_TABLE: usize = 1 << 20;

/// The fewest tests that make a case table. Shorter nests propagate well enough as they are.
const FEWEST_CASES: usize = 12;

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
fn branches(ite: Term, most: usize, terms: &Terms) -> Option<Vec<Term>> {
    let (mut nodes, mut pending) = (Vec::new(), BinaryHeap::from([ite]));
    // Newest first, so that the repeats of a node come together.
    while let Some(node) = pending.pop() {
        if nodes.last() == Some(&node) {
            continue;
        }
        if nodes.len() == most {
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

/// How many `ite`s, from this one along the else branches, test the same term for equality.
fn count_cases(mut ite: Term, terms: &Terms) -> usize {
    let (mut tested, mut tests) = (None, HashSet::new());
    while let Node::Ite(test, _, otherwise) = terms.node(ite)
        && let Node::Atom(atom) = terms.node(test)
        && atom.relation == Relation::Equal
        && *tested.get_or_insert(atom.form) == atom.form
        && tests.insert(test)
    {
        ite = otherwise;
    }
    tests.len()
}

/// The formula for an atom, with the `ite`s among these [`branches`] of `ite` turned Boolean. The
/// first so many `cases` become implications.
fn lift(
    atom: Term,
    mut ite: Term,
    nodes: &[Term],
    cases: usize,
    terms: &mut Terms,
) -> Result<Term, TermError> {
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
    let (mut parts, mut some_case) = (Vec::new(), Vec::new());
    while parts.len() < cases
        && let Node::Ite(test, then, otherwise) = terms.node(ite)
    {
        parts.push(terms.implies(test, lifted[&then]));
        some_case.push(test);
        ite = otherwise;
    }
    parts.push(terms.or(some_case.into_iter().chain([lifted[&ite]])));
    Ok(terms.and(parts).negate_if(atom.is_negated()))
}

/// For each `ite`, the most nodes that are worth lifting out with it; nothing if that is 0 for all.
fn liftable(roots: &[Term], terms: &Terms) -> Option<Vec<usize>> {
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
    // Whether no `ite` below a node is shared, apart from those that have only constants below.
    let mut is_tree = vec![true; uses.len()];
    for node in conjuncts::used(&uses).filter(|node| is_constant[node.index()]) {
        let is_leaf = |term: Term| terms.arguments(term).iter().skip(1).all(|&b| !is_ite(b, terms));
        let is_own = |&b: &Term| is_leaf(b) || uses[b.index()] == 1 && is_tree[b.index()];
        is_tree[node.index()] = terms.arguments(node).iter().skip(1).all(is_own);
    }
    // The atoms above a node, counted once for each path.
    let mut copies = vec![0u32; uses.len()];
    let mut liftable = vec![0; uses.len()];
    for node in conjuncts::used(&uses).rev() {
        let (arguments, above) = (terms.arguments(node), copies[node.index()]);
        let (below, above) = match terms.node(node) {
            Node::Atom(_) => (arguments, 1),
            Node::Sum(_) => (arguments, above),
            Node::Ite(..) if above > 0 => {
                liftable[node.index()] = match (above, is_constant[node.index()]) {
                    (1, true) if is_tree[node.index()] => MOST_NODES_OF_A_TABLE,
                    (..=MOST_COPIES, _) | (_, true) => MOST_NODES,
                    _ => 0,
                };
                (&arguments[1..], above)
            }
            _ => continue,
        };
        for term in below {
            copies[term.index()] = copies[term.index()].saturating_add(above);
        }
    }
    liftable.iter().any(|&most| most > 0).then_some(liftable)
}

impl Batch {
    pub(super) fn lift_ites(
        &mut self,
        terms: &mut Terms,
        pace: &mut Pace<'_>,
    ) -> Result<bool, PassError> {
        let Some(liftable) = liftable(&self.conjuncts, terms) else { return Ok(false) };
        let (mut count, opens_tables) = (0, self.opens_tables);
        self.conjuncts =
            self.rewrite(&self.conjuncts.clone(), terms, pace, |terms, old, new| {
                let (Node::Atom(before), Node::Atom(atom)) = (terms.node(old), terms.node(new))
                else {
                    return Ok(None);
                };
                let width = terms.arguments(atom.form).len();
                if let Some(most) = only_ite(before.form, terms).map(|ite| liftable[ite.index()])
                    && let Some(ite) = only_ite(atom.form, terms)
                    && let Some(nodes) = branches(ite, most, terms)
                    && nodes.len() * width <= MOST_MONOMIALS.max(most)
                {
                    count += 1;
                    let cases = count_cases(ite, terms);
                    let cases = if opens_tables && cases >= FEWEST_CASES { cases } else { 0 };
                    let lifted = lift(new, ite, &nodes, cases, terms)?;
                    let reason = match cases {
                        0 => Reason::Lifted(nodes),
                        _ => Reason::CaseTable(nodes, cases),
                    };
                    return Ok(Some((lifted, reason)));
                }
                Ok(None)
            })?;
        self.counters.lifted_choices += count;
        Ok(count > 0)
    }
}
