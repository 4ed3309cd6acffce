//! Rebuilds terms with other arguments.

use hashbrown::HashMap;

use super::{Node, Term, TermError, Terms};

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
        let all = |arguments: &[Term]| arguments.iter().map(|&a| image(a)).collect::<Vec<_>>();
        Ok(match self.node(term) {
            Node::True | Node::Variable(_) => term.positive(),
            Node::And(parts) => self.and(all(parts)),
            Node::Xor(a, b) => self.xor(image(a), image(b)),
            Node::Distinct(arguments) => {
                self.distinct(&all(arguments), |_| Ok::<_, TermError>(()))?
            }
            Node::Ite(condition, then, otherwise) => {
                self.ite(image(condition), image(then), image(otherwise))
            }
            Node::Atom(_) | Node::Sum(_) => self.rebuild_linear(term, image)?,
            Node::Apply(function, arguments) => self.apply(function, &all(arguments))?,
        })
    }

    /// Replaces subterms of `body`, all at once. Also returns the number of nodes visited.
    pub(crate) fn substitute(
        &mut self,
        body: Term,
        replacements: &[(Term, Term)],
    ) -> Result<(Term, usize), TermError> {
        let mut images: HashMap<Term, Term> = replacements.iter().copied().collect();
        // A term older than every replaced one cannot contain one.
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
