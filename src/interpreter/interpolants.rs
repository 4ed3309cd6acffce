//! `get-interpolants`.

use super::error::{CommandError, ScriptError};
use super::session::Session;
use super::{formula, print};
use crate::input::smt2::Step;
use crate::solver::InterpolantsError;

impl Session<'_> {
    pub(super) fn get_interpolants(&mut self) -> Result<Vec<u8>, CommandError> {
        let names = &self.env.symbols.names;
        let mut parts: Vec<Vec<&[u8]>> = Vec::new();
        for step in &self.syntax.steps {
            match *step {
                Step::Symbol(word) => parts.push(vec![names.spelling(word.name)]),
                Step::Apply(word, count) if names.spelling(word.name) == b"and" => {
                    let joined = parts.split_off(parts.len() - count as usize).concat();
                    parts.push(joined);
                }
                _ => {
                    let cause = "a part is the name of an assertion, or (and NAME NAME ...)";
                    return Err(CommandError::Unavailable(cause.into()));
                }
            }
        }
        let interpolants = self.context.interpolants(&parts).map_err(|error| match error {
            InterpolantsError::Unavailable(cause) => CommandError::Unavailable(cause),
            InterpolantsError::Refused(cause) => ScriptError::Certification(cause).into(),
        })?;
        let names = self.env.variables().map(|(name, variable)| (variable, name)).collect();
        let terms = self.context.solver.terms();
        Ok(print::list(interpolants, |out, interpolant| {
            formula::write(out, interpolant, &names, terms)
        }))
    }
}
