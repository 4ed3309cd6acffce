//! Hands each answer and its evidence to the checker, if the options ask for it.

use hashbrown::HashSet;

use super::engine::Engine;
use super::{Answer, CertificationFailure, Evidence, Solver};
use crate::certify::{Checker, Doubt, confirm_model};
use crate::limits::Limits;
use crate::sat::Lit;
use crate::term::{Term, Terms};

#[derive(Default)]
pub(super) struct Certifier {
    checker: Checker,
    /// The formulas that the current check assumes, with their literals.
    assumed: Vec<(Term, Lit)>,
}

impl Solver {
    /// [`Solver::decide`], confirmed by the checker if there is one.
    pub(super) fn decide_and_certify(&mut self, assumed: &[Term]) -> Result<Evidence, Doubt> {
        if let Some(engine) = &mut self.engine {
            engine.catch_up_checker(&self.limits)?;
        }
        let evidence = self.decide(assumed);
        let Some(engine) = self.engine.as_mut().filter(|engine| engine.certifier.is_some()) else {
            return Ok(evidence?);
        };
        // Also after `unknown`, whose lemmas a later refutation may need when their terms are gone.
        engine.describe_atoms(&self.terms)?;
        let evidence = evidence?;
        match &evidence {
            Evidence::Model(model) => {
                let formulas = [&self.assertions, assumed].concat();
                confirm_model(&self.terms, model, &formulas, &self.limits)?;
            }
            Evidence::Core(core) => engine.confirm_core(core, &self.limits)?,
        }
        Ok(evidence)
    }
}

impl Engine {
    /// Tells the certifier which literal stands for each assumed formula.
    pub(super) fn note_assumptions(&mut self, formulas: &[Term], literals: &[Lit]) {
        if let Some(certifier) = &mut self.certifier {
            certifier.assumed = formulas.iter().copied().zip(literals.iter().copied()).collect();
        }
    }

    /// Must succeed before the variables that a pop has freed get new meanings.
    fn catch_up_checker(&mut self, limits: &Limits) -> Result<(), Doubt> {
        let Some(Certifier { checker, .. }) = &mut self.certifier else { return Ok(()) };
        checker.record(self.sat.proof.take());
        checker.catch_up(limits)
    }

    fn describe_atoms(&mut self, terms: &Terms) -> Result<(), Doubt> {
        let Some(Certifier { checker, .. }) = &mut self.certifier else { return Ok(()) };
        checker.describe(terms, self.encoder.atoms_from(checker.described()))
    }

    /// Confirms that the open scopes contradict the formulas of the core.
    fn confirm_core(&mut self, core: &[Term], limits: &Limits) -> Result<(), Doubt> {
        let Some(Certifier { checker, assumed }) = &mut self.certifier else { return Ok(()) };
        let core: HashSet<Term> = core.iter().copied().collect();
        let literals = assumed.iter().filter(|pair| core.contains(&pair.0)).map(|pair| pair.1);
        let assumptions: Vec<Lit> = self.sat.selectors().chain(literals).collect();
        checker.record(self.sat.proof.take());
        checker.confirm(&assumptions, limits)
    }
}

/// What a check replies when it has no evidence to show.
pub(super) fn reply(doubt: Doubt) -> Result<Answer, CertificationFailure> {
    match doubt {
        Doubt::Limit(reason) => Ok(Answer::Unknown(reason)),
        Doubt::Refused(cause) => Err(CertificationFailure(cause)),
    }
}
