//! Clauses that were derived outside the search.

use super::{Conflict, Lit, Sat};
use crate::proof::Step;

/// The clause that forbids the literals together; nothing if two of them are opposite.
fn denial(literals: &[Lit]) -> Option<Vec<Lit>> {
    let mut clause: Vec<Lit> = literals.iter().map(|&lit| !lit).collect();
    clause.sort_unstable();
    clause.dedup();
    clause.windows(2).all(|pair| pair[0] != !pair[1]).then_some(clause)
}

impl Sat {
    /// Tells the proof why the `conflict` cannot hold: with the lemmas, unit propagation refutes
    /// each case in turn, and then the conflict. Only its clause stays in the proof.
    pub(crate) fn log_by_cases(
        &mut self,
        lemmas: Vec<Conflict>,
        cases: Vec<Vec<Lit>>,
        conflict: &[Lit],
    ) {
        let mut spent = Vec::new();
        for lemma in lemmas {
            if let Some(clause) = denial(&lemma.literals).filter(|clause| !spent.contains(clause)) {
                self.proof.log(|| Step::Lemma(lemma));
                spent.push(clause);
            }
        }
        for clause in cases.iter().filter_map(|case| denial(case)) {
            self.proof.log(|| Step::Learnt(clause.clone()));
            spent.push(clause);
        }
        denial(conflict).into_iter().for_each(|clause| self.proof.log(|| Step::Learnt(clause)));
        spent.into_iter().for_each(|clause| self.proof.log(|| Step::Deleted(clause)));
    }

    /// Adds the clause that forbids these literals together. If a proof is kept, it has the clause.
    pub(crate) fn add_consequence(&mut self, conflict: &[Lit]) {
        if let Some(clause) = self.prepare(conflict.iter().map(|&lit| !lit), false) {
            self.add_at_root(clause, true);
        }
    }
}
