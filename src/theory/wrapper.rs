//! A back end that adds something to another one, and passes the rest on.
//!
//! The methods of [`Theory`] and [`Arithmetic`] are forwarded here, once for all wrappers. Clippy
//! refuses a new method that is not.

use super::{Arithmetic, Atoms, Column, CuttingPlane, Mark};
use crate::index::IdVec;
use crate::limits::{Limits, UnknownReason};
use crate::number::DeltaRational;
use crate::sat::{Branch, CheckError, Conflict, Lit, Theory, Trail, Var};
use crate::statistics::Statistics;

/// Each `on_` method takes the place of the call of that name, and by default passes it on.
pub(crate) trait Wrapper: Send {
    type Inner: Arithmetic + ?Sized;

    fn inner(&self) -> &Self::Inner;

    fn inner_mut(&mut self) -> &mut Self::Inner;

    fn on_assert(&mut self, lit: Lit) -> Result<(), CheckError>;

    fn on_check(&mut self, complete: bool, limits: &Limits) -> Result<(), CheckError>;

    fn on_backtrack(&mut self, kept: usize);

    fn on_forget(&mut self, mark: Mark);

    fn on_polarity(&mut self, atom: Var) -> Option<bool> {
        self.inner_mut().polarity(atom)
    }

    fn on_observe_decision(&mut self, decision: Lit, saved: bool) {
        self.inner_mut().observe_decision(decision, saved);
    }

    fn on_prepare(&mut self) {
        self.inner_mut().prepare();
    }

    fn on_report(&self, statistics: &mut Statistics) {
        self.inner().report(statistics);
    }

    fn on_take_hardest(&mut self) -> Vec<String> {
        self.inner_mut().take_hardest()
    }
}

#[deny(clippy::missing_trait_methods)]
impl<W: Wrapper> Theory for W {
    fn assert(&mut self, lit: Lit) -> Result<(), CheckError> {
        self.on_assert(lit)
    }

    fn propagate(
        &mut self,
        trail: &Trail,
        implied: &mut Vec<Lit>,
        limits: &Limits,
    ) -> Result<(), CheckError> {
        self.inner_mut().propagate(trail, implied, limits)
    }

    fn explain(&mut self, implied: Lit, explanation: &mut Conflict) {
        self.inner_mut().explain(implied, explanation);
    }

    fn check(&mut self, complete: bool, limits: &Limits) -> Result<(), CheckError> {
        self.on_check(complete, limits)
    }

    fn conflict(&self) -> &Conflict {
        self.inner().conflict()
    }

    fn is_conflict_worth_splitting(&self) -> bool {
        self.inner().is_conflict_worth_splitting()
    }

    fn backtrack(&mut self, kept: usize) {
        self.on_backtrack(kept);
    }

    fn polarity(&mut self, atom: Var) -> Option<bool> {
        self.on_polarity(atom)
    }

    fn wants_restart(&self) -> bool {
        self.inner().wants_restart()
    }

    fn restart(&mut self, choices: &dyn Fn() -> Vec<[Lit; 2]>, limits: &Limits) {
        self.inner_mut().restart(choices, limits);
    }

    fn branches(&mut self, trail: &Trail, branches: &mut Vec<Branch>) {
        self.inner_mut().branches(trail, branches);
    }

    fn observe_decision(&mut self, decision: Lit, saved: bool) {
        self.on_observe_decision(decision, saved);
    }
}

#[deny(clippy::missing_trait_methods)]
impl<W: Wrapper> Arithmetic for W {
    fn atoms(&self) -> &Atoms {
        self.inner().atoms()
    }

    fn atoms_mut(&mut self) -> &mut Atoms {
        self.inner_mut().atoms_mut()
    }

    fn prepare(&mut self) {
        self.on_prepare();
    }

    fn forget(&mut self, mark: Mark) {
        self.on_forget(mark);
    }

    fn model(&self) -> IdVec<Column, DeltaRational> {
        self.inner().model()
    }

    fn cutting_planes(&mut self, limits: &Limits) -> Result<Vec<CuttingPlane>, UnknownReason> {
        self.inner_mut().cutting_planes(limits)
    }

    fn report(&self, statistics: &mut Statistics) {
        self.on_report(statistics);
    }

    fn take_hardest(&mut self) -> Vec<String> {
        self.on_take_hardest()
    }
}
