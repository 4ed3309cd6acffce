//! The value that each variable is tried with: the one it had in the longest recent assignment
//! without a conflict, or else its last (Biere and Fleury, "Chasing Target Phases").

use super::{Lit, Var};
use crate::index::IdVec;

/// Conflicts after which the target is forgotten, so that the search does not stay near it for ever.
const TARGET_LIFE: u64 = if cfg!(test) { 8 } else { 2000 };

#[derive(Default)]
pub(crate) struct Phases {
    saved: IdVec<Var, bool>,
    target: IdVec<Var, Option<bool>>,
    target_length: usize,
}

impl Phases {
    pub(crate) fn resize(&mut self, variables: usize) {
        self.saved.resize(variables, false);
        self.target.resize(variables, None);
    }

    #[inline]
    pub(crate) fn save(&mut self, lit: Lit) {
        self.saved[lit.var()] = lit.is_positive();
    }

    pub(crate) fn saved(&self, var: Var) -> bool {
        self.saved[var]
    }

    pub(super) fn preferred(&self, var: Var) -> bool {
        self.target[var].unwrap_or(self.saved[var])
    }

    /// Takes note of the assignment that stood before a conflict's level.
    pub(super) fn update_target(&mut self, consistent: &[Lit], conflicts: u64) {
        if conflicts.is_multiple_of(TARGET_LIFE) {
            self.target.fill(None);
            self.target_length = 0;
        } else if consistent.len() > self.target_length {
            self.target_length = consistent.len();
            consistent.iter().for_each(|lit| self.target[lit.var()] = Some(lit.is_positive()));
        }
    }
}
