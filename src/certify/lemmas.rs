//! Confirms the theory's lemmas. It keeps a copy of each atom, since a lemma is checked only when
//! a refutation needs it, and the atom's term may have ended with its scope by then.

use super::farkas::{Adder, Constraint, Premise, Reader};
use crate::index::{Id, IdVec};
use crate::literal::{Lit, Var};
use crate::proof::{CertifyError, Conflict, LemmaJudge, Step, refuse};
use crate::term::{Node, Terms};

#[derive(Default)]
pub(crate) struct LemmaChecker {
    /// What the positive literal of each atom says.
    meanings: IdVec<Var, Option<Constraint>>,
    adder: Adder,
}

impl LemmaChecker {
    /// Copies the comparisons that new literals stand for. The replay has passed every pop.
    pub(crate) fn read(&mut self, steps: &[Step], terms: &Terms) -> Result<(), CertifyError> {
        let mut reader = Reader::lasting();
        for step in steps {
            let &Step::Meaning(lit, formula) = step else { continue };
            if lit.var().index() < self.meanings.len() {
                return refuse("a variable is given a second meaning");
            }
            if let Node::Atom(_) = terms.node(formula) {
                let meaning = reader.read(terms, formula.negate_if(!lit.is_positive()))?;
                self.meanings.resize(lit.var().index(), None);
                self.meanings.push(Some(meaning));
            }
        }
        Ok(())
    }
}

impl LemmaJudge for LemmaChecker {
    fn confirm(&mut self, conflict: &Conflict) -> Result<(), CertifyError> {
        if conflict.weights.len() != conflict.literals.len() {
            return refuse("a lemma does not have one weight for each literal");
        }
        let premise = |(lit, weight): (&Lit, _)| match self.meanings.get(lit.var().index()) {
            Some(Some(constraint)) => Ok(Premise { constraint, holds: lit.is_positive(), weight }),
            _ => refuse("a lemma has a literal that is no atom"),
        };
        let premises = conflict.literals.iter().zip(&conflict.weights).map(premise);
        self.adder.confirm(&premises.collect::<Result<Vec<_>, _>>()?)
    }

    fn forget(&mut self, variables: usize) {
        self.meanings.truncate(variables);
    }
}
