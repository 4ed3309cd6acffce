//! The loop that reads, runs and answers one command after another, and the policy on errors.
//!
//! Invariant: no check answers `sat` or `unsat` after a declaration or an assertion was dropped,
//! unless someone was reading each reply and so has been told.

use std::io;
use std::sync::atomic::Ordering;

use super::elaborate::Stacks;
use super::overrun::Backlog;
use super::{Channels, Context, print};
use crate::input::smt2::{self, Head, Syntax, Verb};
use crate::input::{Fault, Format, Origin, Place, Source, Stop};
use crate::limits::UnknownReason;
use crate::term::Term;

/// The commands between two looks at the limits. A long command looks by itself.
const POLL_COMMANDS: u32 = 32;

/// Why a run failed. All but `Output` have been reported among the replies too.
pub(crate) enum Failure {
    Input { place: Place, cause: String },
    Certification(String),
    Output(io::Error),
}

/// Why a command did not complete.
pub(super) enum Trouble {
    Stop(Stop),
    /// The command is in order, but what it asks for does not exist at present.
    Unavailable(String),
    Failure(Failure),
}

impl From<Stop> for Trouble {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

impl From<Failure> for Trouble {
    fn from(failure: Failure) -> Self {
        Self::Failure(failure)
    }
}

#[derive(PartialEq, Eq)]
pub(super) enum Flow {
    Continue,
    End,
}

pub(crate) struct Session<'a> {
    pub(super) context: &'a mut Context,
    pub(super) source: Source<'a>,
    pub(super) channels: Channels<'a>,
    /// What errors call the input.
    name: &'a str,
    /// The offset at which the next command is looked for.
    pub(super) position: u32,
    pub(super) backlog: Backlog,
    pub(super) syntax: Syntax,
    pub(super) stacks: Stacks,
    /// The assumptions of the last check, as they were written.
    pub(super) assumptions: Vec<(Vec<u8>, Term)>,
    /// The commands begun since the last check.
    pub(super) commands: u32,
    /// Whether the last command was a check.
    just_checked: bool,
    first_error: Option<Failure>,
}

impl<'a> Session<'a> {
    pub(crate) fn new(
        context: &'a mut Context,
        source: Source<'a>,
        channels: Channels<'a>,
        name: &'a str,
    ) -> Self {
        Self {
            context,
            source,
            channels,
            name,
            position: 0,
            backlog: Backlog::default(),
            syntax: Syntax::default(),
            stacks: Stacks::default(),
            assumptions: Vec::new(),
            commands: 0,
            just_checked: false,
            first_error: None,
        }
    }

    /// Fails if there was any error in the input, even one that did not end the run.
    pub(crate) fn run(mut self, format: Format) -> Result<(), Failure> {
        let result = match format {
            Format::Smt2 => self.run_commands(),
            Format::Smt1 => self.run_benchmark(),
            Format::Mps => self.solve(crate::input::mps::read),
            Format::Hys => {
                self.context.switches.nonlinear = true;
                self.solve(crate::input::hys::read)
            }
        };
        match result {
            // Whoever closed the pipe has heard enough.
            Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            result => result.and(self.first_error.map_or(Ok(()), Err)),
        }
    }

    fn run_commands(&mut self) -> Result<(), Failure> {
        while self.next_command()? == Flow::Continue {}
        Ok(())
    }

    fn next_command(&mut self) -> Result<Flow, Failure> {
        let dropped = self.source.release(self.position);
        self.position -= dropped;
        self.backlog.shift(dropped);
        self.source.heeds = match self.is_conversation() {
            _ if self.backlog.must_catch_up(self.position) => |_| false,
            // The client waits for this command's reply; the check will find the time gone.
            true => |reason| reason != UnknownReason::Timeout,
            false => |_| true,
        };
        let head = match smt2::read_head(&mut self.source, self.position) {
            Ok(Some(head)) => head,
            Ok(None) => return Ok(Flow::End),
            Err(stop) => return self.recover(stop.into(), None),
        };
        self.just_checked = head.verb.is_check();
        match self.attempt(head) {
            Ok((flow, end)) => {
                self.position = end;
                Ok(flow)
            }
            Err(trouble) => self.recover(trouble, Some(head)),
        }
    }

    fn attempt(&mut self, head: Head) -> Result<(Flow, u32), Trouble> {
        if self.backlog.has_answered(head) {
            return Ok((Flow::Continue, self.end_of_command(head.start)?));
        }
        self.commands = self.commands.wrapping_add(1);
        if self.commands.is_multiple_of(POLL_COMMANDS) && !self.is_conversation() {
            self.source.poll()?;
        }
        self.execute(head)
    }

    fn recover(&mut self, trouble: Trouble, head: Option<Head>) -> Result<Flow, Failure> {
        let start = head.map_or(self.position, |head| head.start);
        let goes_on = match trouble {
            Trouble::Stop(Stop::Limit(reason)) if !self.is_conversation() => {
                return self.answer_ahead(reason);
            }
            Trouble::Stop(Stop::Limit(reason)) => {
                self.source.limits.interrupt.store(false, Ordering::Relaxed);
                let why =
                    if reason == UnknownReason::Memory { "out of memory" } else { "interrupted" };
                self.report(start, &format!("{why}: the command has no effect"))?;
                true
            }
            // A client's signal may come a moment after the check that it was meant for.
            Trouble::Stop(Stop::Abandoned)
                if self.just_checked && self.source.origin == Origin::Pipe =>
            {
                self.source.limits.interrupt.store(false, Ordering::Relaxed);
                self.just_checked = false;
                return Ok(Flow::Continue);
            }
            Trouble::Stop(Stop::Refused(_)) => {
                self.settle(trouble, start)?;
                let harmless = |verb: Verb| verb.is_query() || verb == Verb::SetOption;
                self.is_conversation() || head.is_some_and(|head| harmless(head.verb))
            }
            Trouble::Unavailable(_) => self.settle(trouble, start).map(|()| true)?,
            _ => self.settle(trouble, start).map(|()| false)?,
        };
        if goes_on {
            match self.end_of_command(self.position) {
                Ok(end) => self.position = end,
                Err(stop) => return self.settle(stop.into(), start).map(|()| Flow::End),
            }
        }
        Ok(if goes_on { Flow::Continue } else { Flow::End })
    }

    /// Gives the reply for a command, starting at `start`, that did not complete.
    pub(super) fn settle(&mut self, trouble: Trouble, start: u32) -> Result<(), Failure> {
        match trouble {
            Trouble::Stop(Stop::Refused(fault) | Stop::Broken(fault)) => {
                let Fault { at, cause } = *fault;
                let place = self.source.place(at);
                self.first_error.get_or_insert(Failure::Input { place, cause: cause.clone() });
                self.report(at, &cause)
            }
            Trouble::Stop(Stop::Abandoned) if self.source.origin == Origin::Terminal => Ok(()),
            Trouble::Stop(Stop::Abandoned) => self.answer_unknown(UnknownReason::Interrupted),
            Trouble::Stop(Stop::Limit(reason)) => self.answer_unknown(reason),
            Trouble::Unavailable(cause) => self.report(start, &cause),
            Trouble::Failure(Failure::Certification(cause)) => {
                self.report(start, &format!("certification failed: {cause}"))?;
                Err(Failure::Certification(cause))
            }
            Trouble::Failure(failure) => Err(failure),
        }
    }

    fn end_of_command(&mut self, from: u32) -> Result<u32, Stop> {
        Ok(smt2::skip(&mut self.source, from, u32::MAX)?.unwrap_or(u32::MAX))
    }

    /// Whether someone reads each reply, and so would notice that a command was refused.
    pub(super) fn is_conversation(&self) -> bool {
        self.context.switches.print_success || self.source.origin == Origin::Terminal
    }

    fn report(&mut self, at: u32, cause: &str) -> Result<(), Failure> {
        let Place { line, column } = self.source.place(at);
        self.reply(print::error(&format!("{}:{line}:{column}: {cause}", self.name)))
    }

    pub(super) fn reply(&mut self, line: impl Into<Vec<u8>>) -> Result<(), Failure> {
        self.channels.reply(line.into()).map_err(Failure::Output)
    }

    pub(super) fn restart_clock(&mut self) {
        self.source.limits = self.context.fresh_limits();
        self.commands = 0;
    }
}
