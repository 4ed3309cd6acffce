//! The assertions as a flat list of conjuncts, and the nodes below them.

use std::collections::BTreeSet;

use crate::term::{Node, Term, Terms};

/// Opens nested conjunctions, and drops repeats and `true`. A contradiction leaves only `false`.
pub(super) fn split(formulas: &[Term], terms: &Terms) -> Vec<Term> {
    let mut seen = vec![[false; 2]; terms.len()];
    seen[Term::TRUE.index()][0] = true;
    let mut conjuncts = Vec::new();
    let mut pending: Vec<Term> = formulas.iter().rev().copied().collect();
    while let Some(formula) = pending.pop() {
        let (seen, sign) = (&mut seen[formula.index()], usize::from(formula.is_negated()));
        if seen[1 - sign] {
            return vec![Term::FALSE];
        }
        if !std::mem::replace(&mut seen[sign], true) {
            match terms.node(formula) {
                Node::And(arguments) if sign == 0 => pending.extend(arguments.iter().rev()),
                _ => conjuncts.push(formula),
            }
        }
    }
    conjuncts
}

/// How often each node occurs as a root or as an argument of a node below the roots.
pub(super) fn count_uses(roots: &[Term], terms: &Terms) -> Vec<u32> {
    let mut uses = vec![0; terms.len()];
    roots.iter().for_each(|root| uses[root.index()] += 1);
    for index in (0..terms.len()).rev() {
        if uses[index] > 0 {
            terms.arguments(Term::from_index(index)).iter().for_each(|a| uses[a.index()] += 1);
        }
    }
    uses
}

/// The nodes that have a use, arguments first.
pub(super) fn used(uses: &[u32]) -> impl DoubleEndedIterator<Item = Term> {
    (0..uses.len()).filter(|&index| uses[index] > 0).map(Term::from_index)
}

/// Whether all the leaves of an atom's form are variables.
pub(super) fn is_plain(form: Term, terms: &Terms) -> bool {
    if !terms.has_term_ites() && terms.are_all_linear() {
        return true;
    }
    let is_variable = |leaf: &Term| matches!(terms.node(*leaf), Node::Variable(_));
    match terms.node(form) {
        Node::Sum(sum) => sum.terms.iter().all(is_variable),
        _ => is_variable(&form),
    }
}

/// The leaves of the conjuncts that compare a sum of three or more.
pub(super) fn in_long_sums(conjuncts: &[Term], terms: &Terms) -> BTreeSet<Term> {
    let leaves = |&conjunct: &Term| match terms.node(conjunct) {
        Node::Atom(atom) if matches!(terms.node(atom.form), Node::Sum(_)) => {
            terms.arguments(atom.form)
        }
        _ => &[],
    };
    conjuncts.iter().map(leaves).filter(|leaves| leaves.len() >= 3).flatten().copied().collect()
}
