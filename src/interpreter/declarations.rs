//! The commands that give names a meaning.
//!
//! Front ends declare things that a query over reals never uses. Where such a declaration is let
//! pass, its name is marked, so that any use of it is an error.

use super::session::Session;
use super::symbols::{Macro, Meaning, OtherSort, Role, SortDefinition, SortValue};
use crate::input::ReadError;
use crate::input::smt2::{Span, Word, is_symbol_byte};
use crate::term::{Node, Sort};

impl Session<'_> {
    pub(super) fn declare(&mut self, word: Word, whole: Span) -> Result<(), ReadError> {
        self.elaborate(whole)?;
        match self.stacks.sorts.take(&self.env.symbols) {
            Ok(sort) => {
                self.env.symbols.expect_free(word)?;
                let variable = self.context.solver.terms_mut().fresh_variable(sort);
                self.env.symbols.define(word.name, Role::Declared, Meaning::Term(variable));
                Ok(())
            }
            Err(error) => self.let_pass(word, error),
        }
    }

    pub(super) fn declare_function(&mut self, word: Word, whole: Span) -> Result<(), ReadError> {
        self.elaborate(whole)?;
        self.let_pass(word, ReadError::refuse(word.at, "uninterpreted functions are not supported"))
    }

    pub(super) fn define(&mut self, word: Word, whole: Span) -> Result<(), ReadError> {
        let sort = self.elaborate(whole).and_then(|()| match self.defines_integer_choice() {
            true => Ok(Sort::Real),
            false => self.stacks.sorts.take(&self.env.symbols),
        });
        let (sort, body) = match sort {
            Err(error @ ReadError::Refused(_)) if self.stacks.sorts.met_unsupported => {
                return self.let_pass(word, error);
            }
            sort => (sort?, self.stacks.top()),
        };
        self.env.symbols.expect_free(word)?;
        if self.context.solver.terms().sort(body) != sort {
            let predicate = format!("is declared {sort:?}, but its definition is not");
            return Err(self.env.symbols.refuse(word, &predicate));
        }
        if self.stacks.parameters.is_empty() {
            self.admit(body, word.at)?;
            self.env.symbols.define(word.name, Role::Defined, Meaning::Term(body));
        } else {
            // A product of parameters may yet become linear, so each application is judged.
            let parameters = self.stacks.parameters.clone();
            self.env.symbols.define_macro(word.name, Macro { parameters, body });
        }
        self.record_definition(word, whole);
        Ok(())
    }

    /// Whether the definition is like `() Int (ite p 1 0)`, as MathSAT prints them. No variable is
    /// an integer, so such a choice among numbers means the same over the reals. A proof would have
    /// to keep the sort.
    fn defines_integer_choice(&self) -> bool {
        let Some(&SortValue::Unsupported(OtherSort::Unknown(sort), _)) =
            self.stacks.sorts.values.last()
        else {
            return false;
        };
        let solver = &self.context.solver;
        self.env.symbols.names.spelling(sort) == b"Int"
            && self.stacks.parameters.is_empty()
            && matches!(solver.terms().node(self.stacks.top()), Node::Ite(..))
            && !solver.options().keeps_resolution()
    }

    pub(super) fn declare_sort(&mut self, word: Word) -> Result<(), ReadError> {
        let value = SortValue::Unsupported(OtherSort::Uninterpreted, word.at);
        self.name_sort(word, SortDefinition { parameters: 0, value })
    }

    pub(super) fn define_sort(&mut self, word: Word, whole: Span) -> Result<(), ReadError> {
        self.elaborate(whole)?;
        let parameters = self.stacks.sorts.parameters.len() as u32;
        self.name_sort(word, SortDefinition { parameters, value: self.stacks.sorts.values[0] })
    }

    /// A command that gets `unsupported` declares nothing. But it may have meant to give its own
    /// meaning to a name such as `max`, which must then not keep the predefined one.
    pub(super) fn declare_other(&mut self, whole: Span) {
        let symbols = &mut self.env.symbols;
        symbols.admit_new_names();
        let words = whole.of(self.source.text()).split(|&byte| !is_symbol_byte(byte));
        let mut words = words.filter(|word| !word.is_empty());
        let declared = if words.next() == Some(b"define-fun-rec") { 1 } else { usize::MAX };
        for word in words.take(declared) {
            if let Some(name) = symbols.names.find(word)
                && matches!(symbols.meanings[name], Meaning::Extension(_))
            {
                symbols.define(name, Role::Defined, Meaning::Unsupported);
            }
        }
    }

    fn name_sort(&mut self, word: Word, definition: SortDefinition) -> Result<(), ReadError> {
        self.env.symbols.admit_new_names();
        if self.env.symbols.sorts.contains_key(&word.name) {
            return Err(self.env.symbols.refuse(word, "is already a sort"));
        }
        self.env.symbols.define_sort(word.name, definition);
        Ok(())
    }

    /// Puts off the error of a declaration until its name is used, where that is allowed.
    fn let_pass(&mut self, word: Word, error: ReadError) -> Result<(), ReadError> {
        if !self.speaks_z3() && !self.stacks.sorts.met_uninterpreted {
            return Err(error);
        }
        self.env.symbols.expect_free(word)?;
        self.env.symbols.define(word.name, Role::Defined, Meaning::Unsupported);
        Ok(())
    }
}
