//! All that the SAT core knows of a theory.

use super::{Lit, Trail, Var};
use crate::limits::{Limits, UnknownReason};
use crate::proof::Conflict;

/// Why a theory does not accept the asserted literals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CheckError {
    /// They are inconsistent; [`Theory::conflict`] says which.
    Conflict,
    Limit(UnknownReason),
}

impl From<UnknownReason> for CheckError {
    fn from(reason: UnknownReason) -> Self {
        Self::Limit(reason)
    }
}

/// Two unassigned literals, one of which must hold, while the theory's point lies between them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Branch {
    pub(crate) down: Lit,
    pub(crate) up: Lit,
    /// From 0 where `down` holds to 1 where `up` does.
    pub(crate) height: f64,
}

/// A solver for a stack of literals over atoms.
pub(crate) trait Theory {
    /// Pushes a literal, also when that fails. After a conflict, from here or from a check, the
    /// core retracts at least one of its literals before it asserts or checks again.
    fn assert(&mut self, lit: Lit) -> Result<(), CheckError>;

    /// Called whenever unit propagation is done. Adds unassigned literals that the asserted ones
    /// imply, as many as are cheap to find.
    fn propagate(
        &mut self,
        _trail: &Trail,
        _implied: &mut Vec<Lit>,
        _limits: &Limits,
    ) -> Result<(), CheckError> {
        Ok(())
    }

    /// Fills an empty conflict with the negation of an `implied` literal, and then literals that
    /// had been asserted when [`Theory::propagate`] found it. None of those has been retracted.
    fn explain(&mut self, _implied: Lit, _explanation: &mut Conflict) {
        unreachable!("this theory implies nothing");
    }

    /// Called before each decision, when neither the clauses nor the theory imply any more. Only a
    /// `complete` check, which precedes the answer `sat`, must notice every inconsistency.
    fn check(&mut self, complete: bool, limits: &Limits) -> Result<(), CheckError>;

    /// Asserted literals, each once, that caused the last [`CheckError::Conflict`].
    fn conflict(&self) -> &Conflict;

    /// Whether new atoms for the partial sums of that conflict may help.
    fn is_conflict_worth_splitting(&self) -> bool {
        true
    }

    /// Keeps only the first `kept` asserted literals.
    fn backtrack(&mut self, kept: usize);

    /// The value that an unassigned atom should be tried with, if the theory has a view.
    fn polarity(&mut self, atom: Var) -> Option<bool>;

    /// Whether it has work for [`Theory::restart`] that should not wait. That call must end the wish.
    fn wants_restart(&self) -> bool {
        false
    }

    /// Told each restart, with only the assumptions decided. It may use the time to work out
    /// polarities, for which it can ask for the asserted clauses that have two literals.
    fn restart(&mut self, _choices: &dyn Fn() -> Vec<[Lit; 2]>, _limits: &Limits) {}

    /// Adds the choices that should be decided before any other.
    fn branches(&mut self, _trail: &Trail, _branches: &mut Vec<Branch>) {}

    /// Told each decision on an atom just before it is made, and the atom's saved phase.
    fn observe_decision(&mut self, _decision: Lit, _saved: bool) {}
}
