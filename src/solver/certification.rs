//! Hands each answer and its evidence to the checker, if the options ask for it.

use std::time::{Duration, Instant};

use hashbrown::HashSet;

use super::engine::Engine;
use super::{Answer, CertificationFailure, Evidence, Solver};
use crate::certify::{Audit, CertifyError, Checker, confirm_model};
use crate::encode::Encoder;
use crate::sat::{Lit, Sat};
use crate::statistics::Statistics;
use crate::term::Term;

#[derive(Default)]
pub(super) struct Certifier {
    checker: Checker,
    /// The formulas that the current check assumes, with their literals.
    assumed: Vec<(Term, Lit)>,
    /// Whether the preprocessing of the assertions has been confirmed.
    is_audited: bool,
    spent: Duration,
}

impl Certifier {
    pub(super) fn report(&self, statistics: &mut Statistics) {
        self.checker.report(statistics);
        statistics.add("certify_seconds", self.spent.as_secs_f64());
    }
}

impl Solver {
    /// [`Solver::decide`], confirmed by the checker if there is one.
    pub(super) fn decide_and_certify(
        &mut self,
        assumed: &[Term],
    ) -> Result<Evidence, CertifyError> {
        if let Some(engine) = &mut self.engine {
            // This must succeed before the variables that a pop has freed get new meanings.
            engine.certify(|certifier, _, _| certifier.checker.catch_up(&self.limits))?;
        }
        let evidence = self.decide(assumed);
        let Some(engine) = &mut self.engine else { return Ok(evidence?) };
        engine.certify(
            |Certifier { checker, assumed: literals, is_audited, .. }, encoder, sat| {
                // Also after `unknown`, whose lemmas may be needed when their terms are gone.
                checker.describe(&self.terms, encoder.atoms_from(checker.described()))?;
                match &evidence {
                    Ok(Evidence::Model(model)) => {
                        let formulas = [&self.assertions, assumed].concat();
                        confirm_model(&self.terms, model, &formulas, &self.limits)
                    }
                    Ok(Evidence::Core(core)) => {
                        if let (Some((simplified, count)), false) = (&self.simplified, *is_audited)
                        {
                            let is_alone = *count == self.assertions.len() && assumed.is_empty();
                            let assertions = &self.assertions[..*count];
                            let mut audit =
                                Audit::new(assertions, is_alone, &self.terms, &self.limits)?;
                            simplified
                                .justify(&mut self.terms, |step, terms| audit.check(step, terms))?;
                            audit.require(&simplified.conjuncts)?;
                            *is_audited = true;
                        }
                        let core: HashSet<Term> = core.iter().copied().collect();
                        let used = literals.iter().filter(|pair| core.contains(&pair.0));
                        let allowed: Vec<Lit> =
                            sat.selectors().chain(used.map(|pair| pair.1)).collect();
                        checker.confirm(&allowed, &self.limits)
                    }
                    Ok(Evidence::Partial(..)) => {
                        unreachable!("a model to certify is extended at once")
                    }
                    Err(_) => Ok(()),
                }
            },
        )?;
        Ok(evidence?)
    }
}

impl Engine {
    /// Tells the certifier which literal stands for each assumed formula.
    pub(super) fn note_assumptions(&mut self, formulas: &[Term], literals: &[Lit]) {
        if let Some(certifier) = &mut self.certifier {
            certifier.assumed = formulas.iter().copied().zip(literals.iter().copied()).collect();
        }
    }

    /// If there is a certifier, gives it the proof so far and runs `work` on its clock.
    fn certify(
        &mut self,
        work: impl FnOnce(&mut Certifier, &Encoder, &Sat) -> Result<(), CertifyError>,
    ) -> Result<(), CertifyError> {
        let Some(certifier) = &mut self.certifier else { return Ok(()) };
        let start = Instant::now();
        certifier.checker.record(self.sat.proof.take());
        let verdict = work(certifier, &self.encoder, &self.sat);
        certifier.spent += start.elapsed();
        verdict
    }
}

/// What a check replies when it has no evidence to show.
pub(super) fn reply(error: CertifyError) -> Result<Answer, CertificationFailure> {
    match error {
        CertifyError::Limit(reason) => Ok(Answer::Unknown(reason)),
        CertifyError::Refused(cause) => Err(CertificationFailure(cause)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::Rational;
    use crate::sat::Conflict;
    use crate::solver::tests::solver_with;
    use crate::term::{Comparison, Sort};

    /// A solver that has found a model of `x > 0` and `y > 0` in a scope.
    fn satisfied_solver() -> Solver {
        let mut solver = solver_with(&[("certify", "true")]);
        solver.push();
        for _ in 0..2 {
            let variable = solver.terms.fresh_variable(Sort::Real);
            let zero = solver.terms.constant(Rational::ZERO);
            let positive = solver.terms.compare(variable, Comparison::Greater, zero).unwrap();
            solver.assert(positive);
        }
        assert_eq!(solver.check(&[]), Ok(Answer::Sat));
        solver
    }

    #[test]
    fn wrong_sat_is_never_answered() {
        let mut solver = satisfied_solver();
        solver.assertions[1] = !solver.assertions[1];
        let refusal = CertificationFailure("formula 2 of 2 is false in the model".into());
        assert_eq!(solver.check(&[]), Err(refusal));
        assert!(solver.model().is_none());
    }

    #[test]
    fn unsat_from_wrong_preprocessing_is_never_answered() {
        let mut solver = solver_with(&[("certify", "true")]);
        let variable = solver.terms.fresh_variable(Sort::Bool);
        solver.assert(variable);
        solver.simplify(&[]).unwrap();
        solver.simplified.as_mut().unwrap().0.conjuncts.push(Term::FALSE);
        solver.engine.as_mut().unwrap().replace(1, &[Term::FALSE]);
        assert!(solver.check(&[]).is_err_and(|failure| failure.0.contains("has not derived")));
    }

    #[test]
    fn wrong_unsat_is_never_answered() {
        let mut solver = satisfied_solver();
        let engine = solver.engine.as_mut().unwrap();
        let literals = engine.encoder.atoms_from(0).iter().map(|atom| !atom.0).collect();
        engine.rewind();
        engine.sat.add_lemma(&Conflict { literals, weights: vec![Rational::ONE; 2] });
        assert!(solver.check(&[]).is_err_and(|failure| failure.0.contains("a variable is left")));
        assert!(solver.core().is_none());
    }
}
