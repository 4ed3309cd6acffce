//! Solves an input in a format without commands: one set of assertions, and one check.

use super::error::{CommandError, ScriptError};
use super::session::Session;
use super::symbols::{Meaning, Role};
use crate::input::smt2::show;
use crate::input::{Problem, ReadError, Source};
use crate::solver::NOT_LINEAR;
use crate::term::Terms;

/// Reads [`Source::text`], which is the whole input, and calls [`Source::poll`] now and then.
type Reader = fn(&Source<'_>, &mut Terms) -> Result<Problem, ReadError>;

impl Session<'_> {
    pub(super) fn solve(&mut self, read: Reader) -> Result<(), ScriptError> {
        match self.read_and_check(read) {
            Ok(reply) => self.reply(reply),
            Err(error) => self.reply_to_error(error, 0),
        }
    }

    fn read_and_check(&mut self, read: Reader) -> Result<Vec<u8>, CommandError> {
        self.source.read_to_end()?;
        let problem = read(&self.source, self.context.solver.terms_mut())?;
        log::info!(
            "read {} variables and {} constraints",
            problem.variables.len(),
            problem.assertions.len()
        );
        let objective =
            match problem.objective.filter(|_| self.context.solver.options().optimize.optimize) {
                Some(Err(fault)) => return Err(ReadError::refuse(fault.at, fault.cause).into()),
                objective => objective.and_then(Result::ok),
            };
        let mut assertions = problem.assertions.iter();
        if let Some(&(_, at)) = assertions.find(|assertion| !self.context.admits(assertion.0)) {
            return Err(ReadError::refuse(at, format!("this {NOT_LINEAR}")).into());
        }
        problem.warnings.iter().for_each(|warning| self.warn(Some(warning.at), &warning.cause));
        let symbols = &mut self.env.symbols;
        for (spelling, variable) in problem.variables {
            // Other formats have other keywords, so a variable may well be called `or`.
            let name = symbols.names.intern(&spelling);
            symbols.admit_new_names();
            if matches!(symbols.meanings[name], Meaning::Term(term) if term.index() > 0) {
                let cause = format!("{} is already declared", show(&spelling));
                return Err(ReadError::refuse(0, cause).into());
            }
            symbols.define(name, Role::Declared, Meaning::Term(variable));
        }
        problem.assertions.iter().for_each(|assertion| self.context.assert(assertion.0));
        objective.into_iter().try_for_each(|objective| self.add_file_objective(objective))?;
        self.check(&[], 0)
    }
}
