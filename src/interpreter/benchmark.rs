//! Runs a benchmark of SMT-LIB 1.2: its declarations, its assertions, and one check.

use super::error::{CommandError, ScriptError};
use super::session::Session;
use crate::input::smt1;

impl Session<'_> {
    pub(super) fn run_benchmark(&mut self) -> Result<(), ScriptError> {
        match self.load_benchmark().and_then(|()| self.check(&[], 0)) {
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
