//! Decisions: which variable, and which value.

use super::trail::Reason;
use super::{Lit, Sat, Theory, Var};
use crate::options::Polarity;

impl Sat {
    /// Makes a decision, unless every variable has a value.
    pub(super) fn decide<T: Theory + ?Sized>(&mut self, theory: &mut T) -> bool {
        let Some(var) = self.next_variable() else { return false };
        let decision = var.with_value(self.choose_value(var, theory));
        if self.is_atom[var] {
            theory.observe_decision(decision);
        }
        self.counters.decisions += 1;
        self.assume(decision);
        true
    }

    pub(super) fn next_variable(&mut self) -> Option<Var> {
        self.order.best(|var| !self.trail.is_assigned(var))
    }

    /// Opens a level for a literal that is not false. If it is true, the level stays empty.
    pub(super) fn assume(&mut self, lit: Lit) {
        self.trail.open_level();
        if !self.trail.is_true(lit) {
            self.trail.assign(lit, Reason::None);
        }
    }

    fn choose_value<T: Theory + ?Sized>(&mut self, var: Var, theory: &mut T) -> bool {
        let saved = self.order.saved_phase(var);
        if !self.is_atom[var] {
            return saved;
        }
        match self.polarity {
            Polarity::False => false,
            Polarity::Saved => saved,
            Polarity::Random => self.random.bool(),
            Polarity::Pivot => theory.polarity(var).unwrap_or(saved),
        }
    }
}
