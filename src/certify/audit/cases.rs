//! Confirms a proof by cases. The checker opens each disjunction itself, so none can be missed.

use super::Audit;
use crate::proof::{Branch, CertifyError, refuse};
use crate::term::{Node, Relation, Term, Terms};

/// The cases of a disjunction or of a disequality.
fn cases(formula: Term, terms: &mut Terms) -> Result<Vec<Term>, CertifyError> {
    match (terms.node(formula), formula.is_negated()) {
        (Node::And(parts), true) => Ok(parts.iter().map(|&part| !part).collect()),
        (Node::Atom(atom), true) if atom.relation == Relation::Equal => {
            let (form, bound) = (atom.form, atom.bound.clone());
            let above = !terms.atom(form, Relation::AtMost, bound.clone());
            Ok(vec![above, !terms.atom(form, Relation::AtLeast, bound)])
        }
        _ => refuse("preprocessing splits a formula that is no disjunction"),
    }
}

impl Audit {
    pub(super) fn split(
        &mut self,
        branches: &[Branch],
        conclusions: &[Term],
        terms: &mut Terms,
    ) -> Result<(), CertifyError> {
        // The cases still to visit, each with how many formulas are known before it.
        let start = self.trail.len();
        let mut waiting = vec![(Term::TRUE, start)];
        let mut branches = branches.iter();
        while !waiting.is_empty() {
            let Some(branch) = branches.next() else {
                return refuse("preprocessing leaves out a case");
            };
            self.enter_next(&mut waiting, terms);
            for &disjunction in &branch.entered {
                self.require(&[disjunction])?;
                let length = self.trail.len();
                waiting.extend(cases(disjunction, terms)?.iter().rev().map(|&case| (case, length)));
                self.enter_next(&mut waiting, terms);
            }
            branch.deductions.iter().try_for_each(|deduction| self.deduce(deduction, terms))?;
            for &conclusion in conclusions {
                if !self.follows(conclusion, terms) {
                    return refuse("a case does not imply what preprocessing put in its place");
                }
                self.poll(1 + terms.arguments(conclusion).len())?;
            }
        }
        self.forget(start);
        self.assert(conclusions, terms);
        Ok(())
    }

    fn enter_next(&mut self, waiting: &mut Vec<(Term, usize)>, terms: &Terms) {
        let Some((case, length)) = waiting.pop() else { return };
        self.forget(length);
        self.learn(case, terms);
    }

    /// Whether a formula is known, or is a conjunction of known ones, or has such a disjunct.
    fn follows(&self, formula: Term, terms: &Terms) -> bool {
        let is_cube = |formula: Term| {
            self.knows(formula)
                || matches!(terms.node(formula), Node::And(parts)
                    if !formula.is_negated() && parts.iter().all(|&part| self.knows(part)))
        };
        is_cube(formula)
            || matches!(terms.node(formula), Node::And(parts)
                if formula.is_negated() && parts.iter().any(|&part| is_cube(!part)))
    }
}
