//! Rebuilds terms with other arguments.

use hashbrown::HashMap;

use super::{Node, Term, TermError, Terms};
use crate::number::Rational;

impl Terms {
    /// The node of `term` with each argument replaced by its image. `image` is given terms
    /// without their negation, and the result is that of `term` without its own.
    pub(crate) fn rebuild(
        &mut self,
        term: Term,
        image: impl Fn(Term) -> Term,
    ) -> Result<Term, TermError> {
        let image = |argument: Term| image(argument.positive()).negate_if(argument.is_negated());
        if self.arguments(term).iter().all(|&argument| image(argument) == argument) {
            return Ok(term.positive());
        }
        let new: Vec<Term> = self.arguments(term).iter().map(|&argument| image(argument)).collect();
        Ok(match self.node(term) {
            Node::True | Node::Variable(_) => term.positive(),
            Node::And(_) => self.and(new),
            Node::Xor(..) => self.xor(new[0], new[1]),
            Node::Ite(..) => self.ite(new[0], new[1], new[2]),
            Node::Atom(atom) => {
                let (relation, bound) = (atom.relation, atom.bound.clone());
                let bound = self.constant(bound);
                self.compare(new[0], relation.into(), bound)?
            }
            Node::Sum(sum) => {
                let (coefficients, constant) = (sum.coefficients.to_vec(), sum.constant.clone());
                let constant = (self.constant(constant), Rational::ONE);
                self.weighted_sum(new.into_iter().zip(coefficients).chain([constant]))?
            }
            Node::Apply(function, _) => self.apply(function, &new)?,
        })
    }

    /// Replaces variables in `body`, all at once. Also returns the number of nodes visited.
    pub(crate) fn substitute(
        &mut self,
        body: Term,
        replacements: &[(Term, Term)],
    ) -> Result<(Term, usize), TermError> {
        let mut images: HashMap<Term, Term> = replacements.iter().copied().collect();
        // A term older than every variable cannot contain one.
        let Some(&oldest) = images.keys().min() else { return Ok((body, 0)) };
        let nodes = self.subterms(&[body], |term| term > oldest && !images.contains_key(&term));
        for &node in &nodes {
            let image = self.rebuild(node, |term| images.get(&term).copied().unwrap_or(term))?;
            images.insert(node, image);
        }
        let image = images.get(&body.positive()).copied().unwrap_or(body.positive());
        Ok((image.negate_if(body.is_negated()), nodes.len()))
    }
}
