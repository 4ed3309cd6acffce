//! `distinct` over reals. A few terms are compared pair by pair. Many become one node, since their
//! pairs are too many to write out and few of them ever matter.

use hashbrown::HashMap;

use super::store::Kind;
use super::{Comparison, Node, Term, TermError, Terms};

/// The most terms that are compared pair by pair.
const WIDEST_PAIRWISE: usize = 24;

/// The most formulas of which "at most one" is said pair by pair.
const FEW: usize = 5;

impl Terms {
    /// No two of the real terms are equal. `pace` is called between the parts of a long term.
    pub(crate) fn distinct<E: From<TermError>>(
        &mut self,
        arguments: &[Term],
        pace: impl FnMut(&Self) -> Result<(), E>,
    ) -> Result<Term, E> {
        if arguments.len() <= WIDEST_PAIRWISE || self.spells_out_distinct {
            return self.pairwise_distinct(arguments, pace);
        }
        let mut sorted = arguments.to_vec();
        sorted.sort_unstable();
        Ok(if sorted.windows(2).any(|pair| pair[0] == pair[1]) {
            Term::FALSE
        } else if sorted.iter().all(|&term| self.as_constant(term).is_some()) {
            Term::TRUE
        } else {
            self.has_distinct = true;
            self.intern(Kind::Distinct, &sorted, &[])
        })
    }

    /// The conjunction of the disequalities of all pairs.
    pub(crate) fn pairwise_distinct<E: From<TermError>>(
        &mut self,
        arguments: &[Term],
        mut pace: impl FnMut(&Self) -> Result<(), E>,
    ) -> Result<Term, E> {
        let mut pairs = Vec::new();
        for (at, &right) in arguments.iter().enumerate() {
            for &left in &arguments[..at] {
                pairs.push(!self.compare(left, Comparison::Equal, right)?);
                pace(self)?;
            }
        }
        Ok(self.and(pairs))
    }

    /// The formulas with each [`Node::Distinct`] in them written out pair by pair.
    pub(crate) fn without_distinct<E: From<TermError>>(
        &mut self,
        formulas: &[Term],
        mut pace: impl FnMut(&Self) -> Result<(), E>,
    ) -> Result<Vec<Term>, E> {
        if !self.has_distinct {
            return Ok(formulas.to_vec());
        }
        let mut images = HashMap::new();
        for node in self.subterms(formulas, |_| true) {
            let image = match self.node(node) {
                Node::Distinct(arguments) => {
                    let arguments: Vec<Term> = arguments.iter().map(|term| images[term]).collect();
                    self.pairwise_distinct(&arguments, &mut pace)?
                }
                _ => self.rebuild(node, |argument| images[&argument])?,
            };
            images.insert(node, image);
        }
        Ok(formulas.iter().map(|f| images[&f.positive()].negate_if(f.is_negated())).collect())
    }

    /// Formulas that together say that at most one of these holds: none holds together with the
    /// disjunction of those before it (Sinz's sequential encoding).
    pub(crate) fn at_most_one(&mut self, formulas: &[Term], parts: &mut Vec<Term>) {
        let mut earlier: Vec<Term> = Vec::new();
        for &formula in formulas {
            parts.extend(earlier.iter().map(|&other| !self.and([other, formula])));
            earlier.push(formula);
            if formulas.len() > FEW && earlier.len() > 2 {
                earlier = vec![self.or(earlier)];
            }
        }
    }
}
