//! The loop that reads, runs and answers one command after another, and the policy on errors.
//!
//! Invariant: no check answers `sat` or `unsat` after a declaration or an assertion was dropped,
//! unless someone was reading each reply and so has been told.

use std::io;
use std::sync::atomic::Ordering;

use super::budget::POLL_WORK;
use super::error::{CommandError, ScriptError};
use super::session::{Flow, History, Session};
use crate::input::smt2::{self, Head, Verb};
use crate::input::{Format, Origin, ReadError};
use crate::limits::UnknownReason;

/// The commands between two polls of the limits. A long command polls them by itself.
const POLL_COMMANDS: u32 = 32;

impl Session<'_> {
    /// Fails if there was any error in the input, even one that did not end the run.
    pub(crate) fn run(mut self, format: Format, detects_format: bool) -> Result<(), ScriptError> {
        let result = match detects_format && self.source.origin != Origin::Terminal {
            false => self.run_format(format),
            true => match format.or_detected(&mut self.source) {
                Ok(format) => self.run_format(format),
                Err(error) => self.recover_at_start(error),
            },
        };
        self.env.stop.store(false, Ordering::Relaxed);
        match result {
            // A reader such as `head` closes the pipe on purpose.
            Err(ScriptError::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            result => result.and(self.first_error.map_or(Ok(()), Err)),
        }
    }

    fn recover_at_start(&mut self, error: ReadError) -> Result<(), ScriptError> {
        match error {
            ReadError::Interrupted if self.source.is_stopped() => Ok(()),
            error => self.reply_to_error(error.into(), 0),
        }
    }

    fn run_format(&mut self, format: Format) -> Result<(), ScriptError> {
        log::info!("reading {} as {format:?}", self.name);
        match format {
            Format::Smt2 => self.run_commands(),
            _ if self.channels.proofs.is_some() => {
                let cause = "a proof needs input in SMT-LIB 2, which is what checkers read";
                self.reply_to_error(ReadError::refuse(0, cause).into(), 0)
            }
            Format::Smt1 => self.run_benchmark(),
            Format::Mps => self.solve(crate::input::mps::read),
            Format::Hys => {
                self.context.is_nonlinear = true;
                self.solve(crate::input::hys::read)
            }
        }
    }

    fn run_commands(&mut self) -> Result<(), ScriptError> {
        while self.next_command()? == Flow::Continue {}
        let History { has_asserted, has_checked, has_replied, .. } = self.history;
        let is_silent = self.source.origin == Origin::File && !has_replied;
        let is_explained =
            self.first_error.is_some() || self.is_conversation() || self.source.is_stopped();
        if !has_checked && (has_asserted || is_silent) && !is_explained {
            self.warn(None, "there is no (check-sat), so nothing was decided");
        }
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
            Ok(Some(head)) if !self.is_winding_down() => head,
            Ok(Some(head)) if head.verb.is_query() && !head.verb.is_check() => head,
            Ok(_) => return Ok(Flow::End),
            Err(ReadError::Interrupted) if self.source.is_stopped() => return Ok(Flow::End),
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

    /// Whether the run was told to stop, and has given the reply that this interrupted.
    fn is_winding_down(&self) -> bool {
        self.source.is_stopped() && !self.source.limits.interrupt.load(Ordering::Relaxed)
    }

    fn attempt(&mut self, head: Head) -> Result<(Flow, u32), CommandError> {
        if self.backlog.has_answered(head) {
            return Ok((Flow::Continue, self.end_of_command(head.start)?));
        }
        self.commands = self.commands.wrapping_add(1);
        let work = self.context.solver.terms().work();
        let is_due = self.commands.is_multiple_of(POLL_COMMANDS)
            || work.abs_diff(self.polled_work) >= POLL_WORK;
        if is_due && !self.is_conversation() {
            self.polled_work = work;
            self.source.poll()?;
        }
        self.execute(head)
    }

    fn recover(&mut self, error: CommandError, head: Option<Head>) -> Result<Flow, ScriptError> {
        let start = head.map_or(self.position, |head| head.start);
        let goes_on = match error {
            CommandError::Read(ReadError::Limit(_) | ReadError::Interrupted)
                if self.is_winding_down() =>
            {
                false
            }
            CommandError::Read(ReadError::Limit(_) | ReadError::Interrupted)
                if self.source.is_stopped() =>
            {
                self.reply_to_error(error, start).map(|()| false)?
            }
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
                let harmless =
                    |verb: Verb| verb.is_query() || verb.is_objective() || verb == Verb::SetOption;
                self.is_conversation()
                    || head.is_some_and(|head| harmless(head.verb))
                    || self.goes_on_without(head)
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

    /// Notes that a command was lost, if the run must go on all the same. Checks then answer
    /// `unknown` until its scope is closed.
    fn goes_on_without(&mut self, head: Option<Head>) -> bool {
        if self.history.promised_to_continue {
            // After any other lost command, such as a `pop`, the scopes themselves may be wrong.
            self.context.lose_commands(head.is_none_or(|head| head.verb != Verb::Assert));
        }
        self.history.promised_to_continue
    }

    fn end_of_command(&mut self, from: u32) -> Result<u32, ReadError> {
        Ok(smt2::skip(&mut self.source, from, u32::MAX)?.unwrap_or(u32::MAX))
    }
}
