//! One pass over the conjuncts, from the leaves up.

use hashbrown::HashMap;

use super::{Halt, Simplified, Undo, conjuncts};
use crate::limits::Limits;
use crate::term::{Node, Term, TermError, Terms};

/// Nodes between looks at the limits.
const NODES_BETWEEN_POLLS: usize = 256;

/// Rebuilds every node below the roots from the images of its arguments. `visit` gets the old and
/// the rebuilt node, both of them without the old one's negation, and returns the image.
pub(super) fn rewrite(
    roots: &[Term],
    terms: &mut Terms,
    limits: &Limits,
    mut visit: impl FnMut(&mut Terms, Term, Term) -> Result<Term, TermError>,
) -> Result<Vec<Term>, Halt> {
    let uses = conjuncts::count_uses(roots, terms);
    let mut images = vec![Term::TRUE; uses.len()];
    for (done, node) in conjuncts::used(&uses).enumerate() {
        let rebuilt = terms.rebuild(node, |argument| images[argument.index()])?;
        images[node.index()] = visit(terms, node, rebuilt)?;
        if done % NODES_BETWEEN_POLLS == 0 {
            limits.check()?;
        }
    }
    Ok(roots.iter().map(|root| images[root.index()].negate_if(root.is_negated())).collect())
}

impl Simplified {
    /// Makes the conjuncts these formulas, with each defined variable replaced. No definition
    /// mentions a defined variable.
    pub(super) fn substitute(
        &mut self,
        formulas: &[Term],
        definitions: Vec<(Term, Term)>,
        terms: &mut Terms,
        limits: &Limits,
    ) -> Result<(), Halt> {
        let images: HashMap<Term, Term> = definitions.iter().copied().collect();
        let rewritten = rewrite(formulas, terms, limits, |terms, old, new| {
            Ok(match terms.node(old) {
                Node::Variable(_) => images.get(&old).copied().unwrap_or(old),
                _ => new,
            })
        })?;
        self.conjuncts = conjuncts::split(&rewritten, terms);
        self.undo
            .extend(definitions.into_iter().map(|(variable, term)| Undo::Define(variable, term)));
        Ok(())
    }
}
