//! The core's single steps, for a search that takes the place of the main loop.
//!
//! Such a search explains at once each literal that it implies, and the core learns nothing.

use super::trail::Reason;
use super::{Conflict, Lit, Sat, Step, Theory, Var};

impl Sat {
    pub(crate) fn level(&self) -> u32 {
        self.trail.level()
    }

    pub(crate) fn is_refuted(&self) -> bool {
        self.refuted
    }

    /// How many literals the theory has been given.
    pub(crate) fn asserted_atoms(&self) -> usize {
        self.trail.theory_head.asserted
    }

    /// The first of the unassigned variables in the order of decisions.
    pub(crate) fn open_variable(&mut self) -> Option<Var> {
        self.next_variable()
    }

    /// Decides an unassigned variable by the polarity rule, and returns the decision.
    pub(crate) fn branch<T: Theory + ?Sized>(&mut self, var: Var, theory: &mut T) -> Lit {
        let decision = var.with_value(self.choose_value(var, theory));
        if self.is_atom[var] {
            theory.observe_decision(decision, self.phases.saved(var));
        }
        self.counters.decisions += 1;
        self.assume(decision);
        decision
    }

    /// Opens a level for a literal that is not false.
    pub(crate) fn suppose(&mut self, lit: Lit) {
        self.assume(lit);
    }

    /// Assigns the negation of a conflict's first literal. The others are true.
    pub(crate) fn imply(&mut self, conflict: &Conflict) {
        self.counters.theory_propagations += 1;
        self.proof.log(|| Step::Explanation(conflict.clone()));
        let implied = !conflict.literals[0];
        self.clauses.set_explanation(implied.var(), &conflict.literals[1..]);
        self.trail.assign(implied, Reason::Explained(implied.var()));
    }

    /// After [`super::CheckError::Conflict`]: counts it, and returns the clause that is false.
    pub(crate) fn take_conflict(&mut self) -> Vec<Lit> {
        self.counters.conflicts += 1;
        std::mem::take(&mut self.conflict)
    }

    /// Tells the proof that these literals together give a conflict by unit propagation. If there
    /// are none, the clauses are refuted.
    pub(crate) fn rule_out(&mut self, literals: &[Lit]) {
        self.refuted |= literals.is_empty();
        self.proof.log(|| Step::Learnt(literals.iter().map(|&lit| !lit).collect()));
    }

    /// Tells the proof that it no longer needs what [`Sat::rule_out`] said of these literals.
    pub(crate) fn release(&mut self, literals: &[Lit]) {
        self.proof.log(|| Step::Deleted(literals.iter().map(|&lit| !lit).collect()));
    }
}
