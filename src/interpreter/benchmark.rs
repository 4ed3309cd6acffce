//! Runs a benchmark of SMT-LIB 1.2: its declarations, its assertions, and one check.
//!
//! Invariant: the old names of operators mean nothing to later scripts.

use super::error::{CommandError, ScriptError};
use super::session::Session;
use super::symbols::Meaning;
use crate::input::smt1;
use crate::term::Operator;

/// The operators that SMT-LIB 2 has renamed.
const OLD_NAMES: [(&str, Operator); 4] = [
    ("implies", Operator::Implies),
    ("iff", Operator::Equal),
    ("if_then_else", Operator::Ite),
    ("~", Operator::Subtract),
];

impl Session<'_> {
    pub(super) fn run_benchmark(&mut self) -> Result<(), ScriptError> {
        let symbols = &mut self.env.symbols;
        let hidden = OLD_NAMES.map(|(spelling, operator)| {
            let name = symbols.names.intern(spelling.as_bytes());
            symbols.admit_new_names();
            (name, std::mem::replace(&mut symbols.meanings[name], Meaning::Operator(operator)))
        });
        let loaded = self.load_benchmark();
        for (name, meaning) in hidden {
            self.env.symbols.meanings[name] = meaning;
        }
        match loaded.and_then(|()| self.check(&[], 0)) {
            Ok(reply) => self.reply(reply),
            Err(error) => self.reply_to_error(error, 0),
        }
    }

    fn load_benchmark(&mut self) -> Result<(), CommandError> {
        self.source.read_to_end()?;
        for (command, steps, span) in smt1::parse(&self.source, &mut self.env.symbols.names)? {
            self.source.poll()?;
            (self.syntax.steps, self.syntax.items) = (steps, vec![span]);
            self.dispatch(command, span)?;
        }
        Ok(())
    }
}
