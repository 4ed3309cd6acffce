//! Reads a script for what it declares and asserts, and skips its checks, queries and options.
//!
//! Invariant: whatever keeps a command from running, even a limit, ends the load with an error.

use super::error::{CommandError, ScriptError};
use super::session::{Flow, Session};
use crate::input::ReadError;
use crate::input::smt2::{self, Verb};
use crate::term::Term;

/// Assertions, each with the level of its scope.
type Asserted = Vec<(u64, Term)>;

impl Session<'_> {
    /// Returns the script's assertions, less those that it has popped.
    pub(crate) fn load(mut self) -> Result<Vec<Term>, ScriptError> {
        let mut asserted = Asserted::new();
        loop {
            match self.load_command(&mut asserted) {
                Ok(Flow::Continue) => {}
                Ok(Flow::End) => return Ok(asserted.into_iter().map(|entry| entry.1).collect()),
                Err(error) => return Err(self.give_up(error)),
            }
        }
    }

    fn load_command(&mut self, asserted: &mut Asserted) -> Result<Flow, CommandError> {
        self.position -= self.source.release(self.position);
        self.source.poll()?;
        let Some(head) = smt2::read_head(&mut self.source, self.position)? else {
            return Ok(Flow::End);
        };
        if head.verb.is_query() || head.verb == Verb::SetOption {
            let end = smt2::skip(&mut self.source, head.start, u32::MAX)?;
            self.position = end.unwrap_or(u32::MAX);
            return Ok(Flow::Continue);
        }
        let (flow, end) = self.execute(head)?;
        self.position = end;
        let level = self.context.levels();
        match head.verb {
            Verb::Assert => asserted.push((level, self.stacks.top())),
            Verb::Pop => asserted.truncate(asserted.partition_point(|entry| entry.0 <= level)),
            Verb::Reset | Verb::ResetAssertions => asserted.clear(),
            _ => {}
        }
        Ok(flow)
    }

    fn give_up(&self, error: CommandError) -> ScriptError {
        let (at, cause) = match error {
            CommandError::Fatal(error) => return error,
            CommandError::Read(ReadError::Refused(fault) | ReadError::Unreadable(fault)) => {
                (fault.at, fault.cause)
            }
            CommandError::Read(_) => {
                (self.position, "a limit or an interruption came first".into())
            }
            CommandError::Unavailable(cause) => (self.position, cause),
        };
        ScriptError::Input { place: self.source.place(at), cause }
    }
}
