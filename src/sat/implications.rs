//! Literals that the theory implies, and their lazy explanations (Nieuwenhuis, Oliveras and Tinelli,
//! "Solving SAT and SAT Modulo Theories").
//!
//! Most implied literals never take part in a conflict, so the theory is asked why only when
//! conflict analysis gets to one. The answer is kept until the literal loses its value.
//!
//! Invariant: an implied literal belongs to the level in which it stands on the trail, whatever the
//! levels of its causes. So it is undone no later than the state of the theory that explains it.

use super::trail::Reason;
use super::{CheckError, Conflict, Lit, Sat, Step, Theory, Var};

#[derive(Default)]
pub(super) struct Implications {
    /// What the theory has just implied.
    pub(super) pending: Vec<Lit>,
    /// A buffer for the theory's answer.
    explanation: Conflict,
}

impl Sat {
    /// Assigns the pending literals. Each is propagated before the next, because a clause is a
    /// cheaper reason than the theory's.
    pub(super) fn assign_implied<T: Theory + ?Sized>(
        &mut self,
        theory: &mut T,
    ) -> Result<(), CheckError> {
        for index in 0..self.implications.pending.len() {
            let lit = self.implications.pending[index];
            if self.trail.is_true(lit) {
                continue;
            }
            if self.trail.is_false(lit) {
                let conflict = &mut self.implications.explanation;
                conflict.clear();
                theory.explain(lit, conflict);
                self.counters.theory_conflicts += 1;
                self.proof.log(|| Step::Conflict(conflict.clone()));
                self.conflict.clear();
                self.conflict.extend(conflict.literals.iter().map(|&lit| !lit));
                return Err(CheckError::Conflict);
            }
            self.counters.theory_propagations += 1;
            if self.trail.level() > 0 {
                self.trail.assign(lit, Reason::Theory);
            } else {
                // Analysis never asks about the root level, but the proof rests on it.
                self.proof.log(|| {
                    let mut explanation = Conflict::default();
                    theory.explain(lit, &mut explanation);
                    Step::Explanation(explanation)
                });
                self.proof.log(|| Step::Learnt(vec![lit]));
                self.trail.assign(lit, Reason::None);
            }
            self.propagate_clauses()?;
        }
        Ok(())
    }

    /// The reason of an assigned variable, with its antecedents.
    #[inline]
    pub(super) fn explained_reason<T: Theory + ?Sized>(
        &mut self,
        var: Var,
        theory: &mut T,
    ) -> Reason {
        if self.trail.reason(var) == Reason::Theory {
            self.ask_theory(var, theory);
        }
        self.trail.reason(var)
    }

    fn ask_theory<T: Theory + ?Sized>(&mut self, var: Var, theory: &mut T) {
        self.counters.theory_explanations += 1;
        let implied = var.with_value(self.trail.is_true(var.positive()));
        let explanation = &mut self.implications.explanation;
        explanation.clear();
        theory.explain(implied, explanation);
        debug_assert_eq!(explanation.literals[0], !implied);
        debug_assert!(explanation.literals[1..].iter().all(|&cause| {
            self.trail.is_true(cause)
                && self.trail.level_of(cause.var()) <= self.trail.level_of(var)
        }));
        self.proof.log(|| Step::Explanation(explanation.clone()));
        self.clauses.set_explanation(var, &explanation.literals[1..]);
        self.trail.set_reason(var, Reason::Explained(var));
    }
}
