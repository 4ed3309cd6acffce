//! Conjunctions and disjunctions that stay small. Resolution repeats itself a great deal, and most
//! of that can be seen one level down.

use hashbrown::HashMap;

use crate::limits::{Limits, UnknownReason};
use crate::term::{Node, Relation, Term, Terms};

/// The longest conjunction that is copied into another, and the longest disjunction that is
/// simplified within one. Longer ones may be shared, and copies would cost more than they save.
const LONGEST_OPENED: usize = 16;

pub(super) fn disjoin(mut operands: Vec<Term>, terms: &mut Terms) -> Term {
    operands.iter_mut().for_each(|operand| *operand = !*operand);
    !conjoin(operands, terms)
}

/// The conjunction, with short conjunctions opened, only the tightest bounds kept, and short
/// disjunctions simplified by the other operands.
pub(super) fn conjoin(mut operands: Vec<Term>, terms: &mut Terms) -> Term {
    operands.retain(|&operand| operand != Term::TRUE);
    if operands.len() < 2 || operands.contains(&Term::FALSE) {
        return terms.and(operands);
    }
    loop {
        let mut parts = Vec::new();
        for operand in operands {
            match terms.node(operand) {
                Node::And(inner) if !operand.is_negated() && inner.len() <= LONGEST_OPENED => {
                    parts.extend(inner)
                }
                _ => parts.push(operand),
            }
        }
        parts.sort_unstable();
        parts.dedup();
        let facts = Facts::new(parts, terms);
        let mut has_shrunk = false;
        let simplify = |&part: &Term| match terms.node(part) {
            Node::Atom(_) if facts.implies(!part, terms) => Term::FALSE,
            Node::Atom(_) if facts.tightest(part, terms).is_some_and(|best| best != part) => {
                Term::TRUE
            }
            Node::And(denied) if part.is_negated() && denied.len() <= LONGEST_OPENED => {
                if denied.iter().any(|&one| facts.implies(!one, terms)) {
                    return Term::TRUE;
                }
                let open: Vec<Term> =
                    denied.iter().copied().filter(|&one| !facts.implies(one, terms)).collect();
                has_shrunk |= open.len() == 1;
                !terms.and(open)
            }
            _ => part,
        };
        operands = facts.parts.iter().map(simplify).collect();
        if !has_shrunk {
            return terms.and(operands);
        }
    }
}

/// The operands of a conjunction.
struct Facts {
    /// Sorted.
    parts: Vec<Term>,
    /// The tightest upper and lower bound on each form.
    bounds: HashMap<(Term, bool), Term>,
}

/// The form that a literal bounds, and whether from above.
fn side(literal: Term, terms: &Terms) -> Option<(Term, bool)> {
    match terms.node(literal) {
        Node::Atom(atom) if atom.relation != Relation::Equal => {
            Some((atom.form, (atom.relation == Relation::AtMost) != literal.is_negated()))
        }
        _ => None,
    }
}

/// Whether one bound implies another on the same side of the same form. A negated atom is strict.
fn is_as_tight(one: Term, other: Term, is_upper: bool, terms: &Terms) -> bool {
    let (Node::Atom(a), Node::Atom(b)) = (terms.node(one), terms.node(other)) else { return false };
    let order = if is_upper { a.bound.cmp(b.bound) } else { b.bound.cmp(a.bound) };
    order.then(other.is_negated().cmp(&one.is_negated())).is_le()
}

impl Facts {
    fn new(parts: Vec<Term>, terms: &Terms) -> Self {
        let mut bounds = HashMap::new();
        for (part, side) in parts.iter().filter_map(|&part| Some((part, side(part, terms)?))) {
            let best = bounds.entry(side).or_insert(part);
            if is_as_tight(part, *best, side.1, terms) {
                *best = part;
            }
        }
        Self { parts, bounds }
    }

    fn tightest(&self, literal: Term, terms: &Terms) -> Option<Term> {
        self.bounds.get(&side(literal, terms)?).copied()
    }

    fn implies(&self, formula: Term, terms: &Terms) -> bool {
        match side(formula, terms) {
            Some(side) => self
                .bounds
                .get(&side)
                .is_some_and(|&best| is_as_tight(best, formula, side.1, terms)),
            None => self.parts.binary_search(&formula).is_ok(),
        }
    }
}

/// Opens each conjunction whose only use is in another, however long it is, and simplifies again.
pub(super) fn flatten(
    roots: &[Term],
    terms: &mut Terms,
    limits: &Limits,
) -> Result<Vec<Term>, UnknownReason> {
    let nodes = terms.subterms(roots, |node| matches!(terms.node(node), Node::And(_)));
    let mut uses = HashMap::<Term, u32>::new();
    roots.iter().for_each(|root| *uses.entry(root.positive()).or_default() += 2);
    for argument in nodes.iter().flat_map(|&node| terms.arguments(node)) {
        *uses.entry(argument.positive()).or_default() += 1 + u32::from(argument.is_negated());
    }
    let mut images = HashMap::<Term, Term>::new();
    let image = |images: &HashMap<Term, Term>, term: Term| {
        images.get(&term.positive()).map_or(term, |image| image.negate_if(term.is_negated()))
    };
    for &node in nodes.iter().filter(|node| uses[*node] > 1) {
        let (mut operands, mut pending) = (Vec::new(), terms.arguments(node).to_vec());
        while let Some(term) = pending.pop() {
            match terms.node(term) {
                Node::And(parts) if uses[&term.positive()] == 1 => pending.extend(parts),
                _ => operands.push(image(&images, term)),
            }
        }
        images.insert(node, conjoin(operands, terms));
        limits.check()?;
    }
    Ok(roots.iter().map(|&root| image(&images, root)).collect())
}
