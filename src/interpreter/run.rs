//! The loop that reads, runs and answers one command after another, and the policy on errors.
//!
//! Invariant: no check answers `sat` or `unsat` after a declaration or an assertion was dropped,
//! unless someone was reading each reply and so has been told.

use std::io;
use std::sync::atomic::Ordering;

use super::error::{CommandError, ScriptError};
use super::session::{Flow, Session};
use crate::input::smt2::{self, Head, Verb};
use crate::input::{Format, Origin, ReadError};
use crate::limits::UnknownReason;

/// The commands between two polls of the limits. A long command polls them by itself.
const POLL_COMMANDS: u32 = 32;

impl Session<'_> {
    /// Fails if there was any error in the input, even one that did not end the run.
    pub(crate) fn run(mut self, format: Format) -> Result<(), ScriptError> {
        log::info!("reading {} as {format:?}", self.name);
        let result = match format {
            Format::Smt2 => self.run_commands(),
            Format::Smt1 => self.run_benchmark(),
            Format::Mps => self.solve(crate::input::mps::read),
            Format::Hys => {
                self.context.is_nonlinear = true;
                self.solve(crate::input::hys::read)
            }
        };
        match result {
            // A reader such as `head` closes the pipe on purpose.
            Err(ScriptError::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            result => result.and(self.first_error.map_or(Ok(()), Err)),
        }
    }

    fn run_commands(&mut self) -> Result<(), ScriptError> {
        while self.next_command()? == Flow::Continue {}
        Ok(())
    }

    fn next_command(&mut self) -> Result<Flow, ScriptError> {
        let dropped = self.source.release(self.position);
        self.position -= dropped;
        self.backlog.shift(dropped);
        self.source.heeds = match self.is_conversation() {
            _ if self.backlog.must_catch_up(self.position) => |_| false,
            // The client waits for this command's reply, so only the next check times out.
            true => |reason| reason != UnknownReason::Timeout,
            false => |_| true,
        };
        let head = match smt2::read_head(&mut self.source, self.position) {
            Ok(Some(head)) => head,
            Ok(None) => return Ok(Flow::End),
            Err(error) => return self.recover(error.into(), None),
        };
        self.just_checked = head.verb.is_check();
        match self.attempt(head) {
            Ok((flow, end)) => {
                self.position = end;
                Ok(flow)
            }
            Err(error) => self.recover(error, Some(head)),
        }
    }

    fn attempt(&mut self, head: Head) -> Result<(Flow, u32), CommandError> {
        if self.backlog.has_answered(head) {
            return Ok((Flow::Continue, self.end_of_command(head.start)?));
        }
        self.commands = self.commands.wrapping_add(1);
        if self.commands.is_multiple_of(POLL_COMMANDS) && !self.is_conversation() {
            self.source.poll()?;
        }
        self.execute(head)
    }

    fn recover(&mut self, error: CommandError, head: Option<Head>) -> Result<Flow, ScriptError> {
        let start = head.map_or(self.position, |head| head.start);
        let goes_on = match error {
            CommandError::Read(ReadError::Limit(reason)) if !self.is_conversation() => {
                return self.answer_ahead(reason);
            }
            CommandError::Read(ReadError::Limit(reason)) => {
                self.source.limits.interrupt.store(false, Ordering::Relaxed);
                let why =
                    if reason == UnknownReason::Memory { "out of memory" } else { "interrupted" };
                self.report(start, &format!("{why}: the command has no effect"))?;
                true
            }
            // A client's signal may come a moment after the check that it was meant for.
            CommandError::Read(ReadError::Interrupted)
                if self.just_checked && self.source.origin == Origin::Pipe =>
            {
                self.source.limits.interrupt.store(false, Ordering::Relaxed);
                self.just_checked = false;
                return Ok(Flow::Continue);
            }
            CommandError::Read(ReadError::Refused(_)) => {
                self.reply_to_error(error, start)?;
                let harmless = |verb: Verb| verb.is_query() || verb == Verb::SetOption;
                self.is_conversation() || head.is_some_and(|head| harmless(head.verb))
            }
            CommandError::Unavailable(_) => self.reply_to_error(error, start).map(|()| true)?,
            _ => self.reply_to_error(error, start).map(|()| false)?,
        };
        if goes_on {
            match self.end_of_command(self.position) {
                Ok(end) => self.position = end,
                Err(error) => return self.reply_to_error(error.into(), start).map(|()| Flow::End),
            }
        }
        Ok(if goes_on { Flow::Continue } else { Flow::End })
    }

    fn end_of_command(&mut self, from: u32) -> Result<u32, ReadError> {
        Ok(smt2::skip(&mut self.source, from, u32::MAX)?.unwrap_or(u32::MAX))
    }
}
