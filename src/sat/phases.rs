//! Phase saving: the value that each variable had last.

use super::{Lit, Var};
use crate::index::IdVec;

#[derive(Default)]
pub(crate) struct Phases(IdVec<Var, bool>);

impl Phases {
    pub(crate) fn resize(&mut self, variables: usize) {
        self.0.resize(variables, false);
    }

    #[inline]
    pub(crate) fn save(&mut self, lit: Lit) {
        self.0[lit.var()] = lit.is_positive();
    }

    pub(crate) fn saved(&self, var: Var) -> bool {
        self.0[var]
    }
}
