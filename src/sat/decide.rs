//! Decisions: which variable, and which value.

use super::trail::Reason;
use super::{Branch, Lit, Sat, Theory, Var};
use crate::options::Polarity;

impl Sat {
    /// Makes a decision, unless the assignment already satisfies the formula.
    pub(super) fn decide<T: Theory + ?Sized>(&mut self, theory: &mut T) -> bool {
        let Some(var) = self.next_variable() else { return false };
        let decision = if let Some(branch) = self.choose_branch(theory) {
            self.counters.branches += 1;
            branch
        } else if let Some(lit) = self.first_fail() {
            lit
        } else if self.order.is_active(var) || !self.techniques.justify {
            var.with_value(self.choose_value(var, theory))
        } else if let Some(step) = self.justify(theory) {
            step
        } else {
            return false;
        };
        if self.is_atom[decision.var()] {
            theory.observe_decision(decision, self.phases.saved(decision.var()));
        }
        self.counters.decisions += 1;
        self.assume(decision);
        true
    }

    /// Picks among the 0/1 variables with fractional values. Until the first conflict after a
    /// restart it rounds the one that is nearest to 0 or 1, which finds easy solutions. After that
    /// it rounds up one that is active and near to 1/2.
    fn choose_branch<T: Theory + ?Sized>(&mut self, theory: &mut T) -> Option<Lit> {
        let mut branches = Vec::new();
        theory.branches(&self.trail, &mut branches);
        let diving = self.restarts.is_fresh();
        let score = |branch: &Branch| {
            let doubt = branch.height.min(1.0 - branch.height);
            let activity =
                self.order.activity(branch.down.var()) + self.order.activity(branch.up.var());
            if diving { -doubt } else { activity * doubt }
        };
        let best = branches.iter().max_by(|a, b| score(a).total_cmp(&score(b)))?;
        Some(if diving && best.height < 0.5 { best.down } else { best.up })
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

    pub(super) fn choose_value<T: Theory + ?Sized>(&mut self, var: Var, theory: &mut T) -> bool {
        let saved = self.phases.saved(var);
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
