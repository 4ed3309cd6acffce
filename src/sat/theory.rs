//! All that the SAT core knows of a theory.

use super::{Lit, Trail, Var};
use crate::limits::{Limits, UnknownReason};
use crate::number::Rational;

/// Literals that cannot all be true.
#[derive(Clone, Debug, Default)]
pub(crate) struct Conflict {
    pub(crate) literals: Vec<Lit>,
    /// One positive Farkas coefficient for each literal, from the simplex or when answers are
    /// certified; otherwise perhaps none. The core only passes them on.
    pub(crate) weights: Vec<Rational>,
}

impl Conflict {
    /// Adds to a literal's weight. A clause that repeated a literal would never become unit on it
    /// in the checker.
    pub(crate) fn add(&mut self, lit: Lit, weight: Rational) {
        if let Some(position) = self.literals.iter().position(|&other| other == lit) {
            self.weights[position] += &weight;
        } else {
            self.literals.push(lit);
            self.weights.push(weight);
        }
    }

    pub(crate) fn clear(&mut self) {
        self.literals.clear();
        self.weights.clear();
    }
}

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

    /// Called whenever unit propagation is done. Only a `complete` check, which precedes the
    /// answer `sat`, must notice every inconsistency.
    fn check(&mut self, complete: bool, limits: &Limits) -> Result<(), CheckError>;

    /// Asserted literals, each once, that caused the last [`CheckError::Conflict`].
    fn conflict(&self) -> &Conflict;

    /// Keeps only the first `kept` asserted literals.
    fn backtrack(&mut self, kept: usize);

    /// The value that an unassigned atom should be tried with, if the theory has a view.
    fn polarity(&mut self, atom: Var) -> Option<bool>;

    /// Adds the choices that should be decided before any other.
    fn branches(&mut self, _trail: &Trail, _branches: &mut Vec<Branch>) {}

    /// Told each decision on an atom just before it is made, and the atom's saved phase.
    fn observe_decision(&mut self, _decision: Lit, _saved: bool) {}
}
