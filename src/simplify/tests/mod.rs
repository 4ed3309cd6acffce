//! Each pass on a small example, on random formulas, and under the checker.

mod audit;
mod examples;
mod random;

use super::*;
use crate::certify::{Audit, CertifyError};
use crate::proof::Inference;
use crate::solver::Solver;
use crate::solver::tests::solver_with;
use crate::term::{Comparison, Sort};

const PASSES: [&str; 7] = [
    "finite-values",
    "project",
    "solve-guarded",
    "lift-ite",
    "linearize",
    "propagate-facts",
    "solve-equations",
];

/// Assertions, and a certifying solver that holds them.
struct Problem {
    solver: Solver,
    assertions: Vec<Term>,
}

impl Problem {
    /// With only these passes on.
    fn new(passes: &[&str]) -> Self {
        let off = PASSES.iter().filter(|pass| !passes.contains(pass)).map(|&pass| (pass, "false"));
        let flags: Vec<_> = off.chain([("certify", "true")]).collect();
        Self { solver: solver_with(&flags), assertions: Vec::new() }
    }

    fn terms(&mut self) -> &mut Terms {
        self.solver.terms_mut()
    }

    fn variables<const N: usize>(&mut self, sort: Sort) -> [Term; N] {
        [(); N].map(|()| self.terms().fresh_variable(sort))
    }

    fn number(&mut self, value: i64) -> Term {
        self.terms().constant(value.into())
    }

    fn sum(&mut self, monomials: &[(i64, Term)]) -> Term {
        self.terms().weighted_sum(monomials.iter().map(|&(c, x)| (x, c.into()))).unwrap()
    }

    fn atom(&mut self, monomials: &[(i64, Term)], comparison: Comparison, bound: i64) -> Term {
        let (sum, bound) = (self.sum(monomials), self.number(bound));
        self.terms().compare(sum, comparison, bound).unwrap()
    }

    fn assert(&mut self, formula: Term) {
        self.assertions.push(formula);
        self.solver.assert(formula);
    }

    fn assert_any(&mut self, formulas: impl IntoIterator<Item = Term>) {
        let disjunction = self.terms().or(formulas);
        self.assert(disjunction);
    }

    fn assert_atom(&mut self, monomials: &[(i64, Term)], comparison: Comparison, bound: i64) {
        let atom = self.atom(monomials, comparison, bound);
        self.assert(atom);
    }

    fn simplify(&mut self) -> Batch {
        let (options, limits) = (self.solver.options().clone(), self.solver.limits().clone());
        let (terms, counters) = (self.solver.terms_mut(), SimplifyCounters::default());
        let mut batch =
            Batch::new(&self.assertions, &[], Some(Detail::Resolution), &counters, terms);
        batch.run(terms, &options.simplify, &limits).unwrap();
        batch
    }

    /// What the checker says of the simplification, when each inference is first changed so.
    fn audit(
        &mut self,
        simplified: &Batch,
        mut change: impl FnMut(&mut Inference, &mut Terms),
    ) -> Result<(), CertifyError> {
        let (terms, mut audit) = (self.solver.terms_mut(), Audit::default());
        audit.assert(&self.assertions, terms);
        for mut inference in simplified.proof.iter().flatten().cloned() {
            change(&mut inference, terms);
            audit.check(&inference, terms)?;
        }
        audit.require(&simplified.conjuncts)
    }
}
