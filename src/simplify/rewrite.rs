//! One pass over the conjuncts, from the leaves up.

use super::batch::Batch;
use super::conjuncts;
use super::pace::{Pace, PassError};
use super::removals::Definition;
use crate::proof::{Inference, Reason, Replacement};
use crate::term::{Node, Term, Terms};

/// What is to stand in place of a node, and why it may.
pub(super) type Image = Option<(Term, Reason)>;

/// Rebuilds every node below the formulas from the images of its arguments, and returns the images
/// of the formulas. `replace` gets each node without its negation, as it was and as it has been
/// rebuilt, and returns its image.
pub(super) fn rebuild(
    formulas: &[Term],
    terms: &mut Terms,
    pace: &mut Pace<'_>,
    mut replace: impl FnMut(&mut Terms, Term, Term) -> Result<Term, PassError>,
) -> Result<Vec<Term>, PassError> {
    let uses = conjuncts::count_uses(formulas, terms);
    let mut images = vec![Term::TRUE; uses.len()];
    for node in conjuncts::used(&uses) {
        let work = terms.work();
        let rebuilt = terms.rebuild(node, |argument| images[argument.index()])?;
        images[node.index()] = replace(terms, node, rebuilt)?;
        pace.spend((terms.work() - work) as usize)?;
    }
    Ok(formulas.iter().map(|f| images[f.index()].negate_if(f.is_negated())).collect())
}

/// For each node, the position of its definition.
pub(super) fn positions(definitions: &[Definition], terms: &Terms) -> Vec<Option<u32>> {
    let mut positions = vec![None; terms.len()];
    for (definition, at) in definitions.iter().zip(0..) {
        positions[definition.variable.index()] = Some(at);
    }
    positions
}

impl Batch {
    /// Like [`rebuild`], with a reason for each replacement. Returns the conjuncts of the images.
    pub(super) fn rewrite(
        &mut self,
        formulas: &[Term],
        terms: &mut Terms,
        pace: &mut Pace<'_>,
        mut visit: impl FnMut(&mut Terms, Term, Term) -> Result<Image, PassError>,
    ) -> Result<Vec<Term>, PassError> {
        let mut replacements = Vec::new();
        let images = rebuild(formulas, terms, pace, |terms, node, rebuilt| {
            let Some((image, reason)) = visit(terms, node, rebuilt)? else { return Ok(rebuilt) };
            if self.proof.is_some() {
                replacements.push(Replacement { node, image, reason });
            }
            Ok(image)
        })?;
        let conjuncts = conjuncts::split(&images, terms);
        if !replacements.is_empty() {
            self.record(|| Inference::Rewrite {
                formulas: formulas.to_vec(),
                replacements,
                images,
            });
        }
        Ok(conjuncts)
    }

    /// Makes the conjuncts these formulas, with each defined variable replaced. No definition
    /// mentions a defined variable, and the proof so far shows each of them.
    pub(super) fn substitute(
        &mut self,
        formulas: &[Term],
        definitions: Vec<Definition>,
        terms: &mut Terms,
        pace: &mut Pace<'_>,
    ) -> Result<(), PassError> {
        let (positions, is_recorded) = (positions(&definitions, terms), self.proof.is_some());
        pace.poll(definitions.len())?;
        let conjuncts = self.rewrite(formulas, terms, pace, |terms, old, _| {
            let Some(at) = positions[old.index()] else { return Ok(None) };
            let definition = definitions[at as usize];
            let premise = if is_recorded { definition.formula(terms)? } else { Term::TRUE };
            Ok(Some((definition.value, Reason::Known(premise))))
        })?;
        self.conclude(conjuncts, definitions, terms)
    }

    /// Ends a pass that has replaced these variables. A frozen one keeps its formula as a conjunct.
    pub(super) fn conclude(
        &mut self,
        mut conjuncts: Vec<Term>,
        mut definitions: Vec<Definition>,
        terms: &mut Terms,
    ) -> Result<(), PassError> {
        // An `ite` that has been replaced gets its value from its condition.
        definitions
            .retain(|definition| matches!(terms.node(definition.variable), Node::Variable(_)));
        for definition in definitions.extract_if(.., |next| self.frozen.contains(next.variable)) {
            conjuncts.push(definition.formula(terms)?);
        }
        self.conjuncts = conjuncts;
        self.definitions.append(&mut definitions);
        Ok(())
    }
}
