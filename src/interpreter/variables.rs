//! The symbols of the library's named variables, which are declared by being used.
//!
//! The library allows any name, and one name for both sorts. A variable whose name is taken goes
//! by an alias, which no UTF-8 text can spell.

use super::environment::Environment;
use super::symbols::{Mark, Meaning, Role};
use crate::term::{Sort, Term, Terms};

/// The symbols that existed at some moment.
#[derive(Clone, Copy)]
pub(crate) struct Declared(Mark);

fn alias_suffix(sort: Sort) -> &'static [u8] {
    match sort {
        Sort::Bool => b"\xFFBool",
        Sort::Real => b"\xFFReal",
    }
}

impl Environment {
    /// What the name means as a constant of this sort, if anything yet.
    pub(crate) fn find_variable(&self, name: &[u8], sort: Sort, terms: &Terms) -> Option<Term> {
        let find = |name: &[u8]| self.symbols.find(name).filter(|&term| terms.sort(term) == sort);
        let plain = find(name).filter(|_| !matches!(name, b"true" | b"false"));
        plain.or_else(|| find(&[name, alias_suffix(sort)].concat()))
    }

    /// [`Environment::find_variable`], after declaring the variable if need be.
    pub(crate) fn use_variable(&mut self, name: &[u8], sort: Sort, terms: &mut Terms) -> Term {
        if let Some(known) = self.find_variable(name, sort, terms) {
            return known;
        }
        let mut intern = |spelling: &[u8]| {
            let symbol = self.symbols.names.intern(spelling);
            self.symbols.admit_new_names();
            (symbol, self.symbols.is_free(symbol))
        };
        let symbol = match intern(name) {
            (symbol, true) => symbol,
            _ => intern(&[name, alias_suffix(sort)].concat()).0,
        };
        let variable = terms.fresh_variable(sort);
        self.symbols.define(symbol, Role::Declared, Meaning::Term(variable));
        variable
    }

    /// The declared variables by name, oldest first.
    pub(crate) fn variables(&self) -> impl Iterator<Item = (&[u8], Term)> {
        self.symbols.constants(Role::Declared).map(|(name, variable)| {
            let mut suffixes = [Sort::Bool, Sort::Real].into_iter().map(alias_suffix);
            (suffixes.find_map(|suffix| name.strip_suffix(suffix)).unwrap_or(name), variable)
        })
    }

    /// Makes later declarations part of the scope at `level`, and lets them be taken back.
    pub(crate) fn begin_declarations(&mut self, level: u64) -> Declared {
        self.set_level(level);
        Declared(self.symbols.mark())
    }

    pub(crate) fn take_back_declarations(&mut self, since: Declared) {
        self.symbols.truncate(since.0);
    }
}
