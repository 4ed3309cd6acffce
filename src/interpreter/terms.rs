//! The terms of the command that was parsed last: built, and checked for the solver.

use super::budget::{Budget, COMMAND_WORK, MACRO_WORK};
use super::elaborate::Elaborator;
use super::session::Session;
use crate::input::ReadError;
use crate::input::smt2::{Span, Step, show_term, write_on_one_line};
use crate::solver::NOT_LINEAR;
use crate::term::{Sort, Term};

impl Session<'_> {
    /// Leaves the command's terms and sorts in `self.stacks`.
    pub(super) fn elaborate(&mut self, whole: Span) -> Result<(), ReadError> {
        let steps = &self.syntax.steps;
        let mut leading =
            steps.iter().skip_while(|step| matches!(step, Step::Sort(..) | Step::IndexedSort(_)));
        let is_macro = matches!(leading.next(), Some(Step::Parameter(_)));
        let work = if is_macro { MACRO_WORK } else { COMMAND_WORK };
        let coerces = self.speaks_z3();
        let terms = self.context.solver.terms_mut();
        let mut elaborator = Elaborator {
            text: self.source.text(),
            budget: Budget::new(&self.source, terms, work, whole.end - whole.start),
            terms,
            symbols: &mut self.env.symbols,
            stacks: &mut self.stacks,
            coerces,
        };
        elaborator.run(steps)?;
        // A guard in the body of a macro may work only once the arguments are known.
        if is_macro { Ok(()) } else { elaborator.resolve_quotients(whole.start) }
    }

    /// Refuses a term of the last command, which starts at `at`, unless the solver can take it.
    pub(super) fn admit(&self, term: Term, at: u32) -> Result<(), ReadError> {
        if self.context.admits(term) {
            return Ok(());
        }
        let at = self.stacks.nonlinear_at.unwrap_or(at);
        let shown = show_term(self.source.text(), at);
        Err(ReadError::refuse(at, format!("{shown} {NOT_LINEAR}")))
    }

    /// Elaborates a command whose terms are all formulas for the solver.
    pub(super) fn elaborate_formulas(&mut self, whole: Span) -> Result<(), ReadError> {
        self.elaborate(whole)?;
        for (&term, item) in self.stacks.terms.iter().zip(&self.syntax.items) {
            if self.context.solver.terms().sort(term) != Sort::Bool {
                let shown = show_term(self.source.text(), item.start);
                return Err(ReadError::refuse(
                    item.start,
                    format!("{shown} must be Bool, but is Real"),
                ));
            }
            self.admit(term, item.start)?;
        }
        Ok(())
    }

    pub(super) fn as_written(&self, item: Span) -> Vec<u8> {
        let mut line = Vec::new();
        write_on_one_line(&mut line, item.of(self.source.text()));
        line
    }
}
