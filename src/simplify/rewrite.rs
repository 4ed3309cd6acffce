//! One pass over the conjuncts, from the leaves up.

use hashbrown::HashMap;

use super::{Halt, Pace, Simplified, conjuncts};
use crate::certify::{Inference, Reason, Replacement};
use crate::term::{Node, Term, Terms};

/// What is to stand in place of a node, and why it may.
pub(super) type Image = Option<(Term, Reason)>;

impl Simplified {
    /// Rebuilds every node below the formulas from the images of its arguments, and returns the
    /// conjuncts of the result. `visit` gets each node without its negation, as it was and as it
    /// has been rebuilt, and may give it another image.
    pub(super) fn rewrite(
        &mut self,
        formulas: &[Term],
        terms: &mut Terms,
        pace: &mut Pace<'_>,
        mut visit: impl FnMut(&mut Terms, Term, Term) -> Result<Image, Halt>,
    ) -> Result<Vec<Term>, Halt> {
        let uses = conjuncts::count_uses(formulas, terms);
        let mut images = vec![Term::TRUE; uses.len()];
        let mut replacements = Vec::new();
        for node in conjuncts::used(&uses) {
            let work = terms.work();
            let mut image = terms.rebuild(node, |argument| images[argument.index()])?;
            if let Some((new, reason)) = visit(terms, node, image)? {
                image = new;
                if self.proof.is_some() {
                    replacements.push(Replacement { node, image, reason });
                }
            }
            images[node.index()] = image;
            pace.spend((terms.work() - work) as usize)?;
        }
        self.record(|| Inference::Rewrite { formulas: formulas.to_vec(), replacements });
        let image = |formula: &Term| images[formula.index()].negate_if(formula.is_negated());
        Ok(conjuncts::split(&formulas.iter().map(image).collect::<Vec<_>>(), terms))
    }

    /// Makes the conjuncts these formulas, with each defined variable replaced. No definition
    /// mentions a defined variable, and the proof so far shows each of them.
    pub(super) fn substitute(
        &mut self,
        formulas: &[Term],
        definitions: Vec<(Term, Term)>,
        terms: &mut Terms,
        pace: &mut Pace<'_>,
    ) -> Result<(), Halt> {
        let images: HashMap<Term, Term> = definitions.iter().copied().collect();
        self.conjuncts = self.rewrite(formulas, terms, pace, |terms, old, _| {
            Ok(match terms.node(old) {
                Node::Variable(_) => images.get(&old).map(|&image| (image, Reason::Known)),
                _ => None,
            })
        })?;
        self.definitions.extend(definitions);
        Ok(())
    }
}
