//! The state of one run of one input, and how it replies.

use std::io::Write;
use std::time::Duration;

use super::backlog::Backlog;
use super::channels::Channels;
use super::elaborate::Stacks;
use super::environment::Environment;
use super::error::{CommandError, ScriptError};
use super::print;
use crate::input::smt2::Syntax;
use crate::input::{Diagnostic, Origin, Place, ReadError, Source};
use crate::limits::UnknownReason;
use crate::options::Dialect;
use crate::solver::{Answer, Context};
use crate::term::Term;

#[derive(PartialEq, Eq)]
pub(super) enum Flow {
    Continue,
    End,
}

/// What the run has seen so far, for its warnings and for its policy on errors.
#[derive(Default)]
pub(super) struct History {
    pub(super) has_asserted: bool,
    pub(super) has_checked: bool,
    pub(super) has_replied: bool,
    /// The answer that `:status` states for the next check.
    pub(super) status: Option<Answer>,
    /// Whether the last check was written in Z3's way, `(check-sat a b)`, or had no assumptions.
    pub(super) is_plain_check: bool,
    /// Whether the script has been told that errors do not end the run.
    pub(super) promised_to_continue: bool,
    /// The part of the time limit that the last check left over, for printing its model.
    pub(super) time_left: Option<Duration>,
}

pub(crate) struct Session<'a> {
    pub(super) context: &'a mut Context,
    pub(super) env: &'a mut Environment,
    pub(super) source: Source<'a>,
    pub(super) channels: Channels<'a>,
    /// What errors call the input.
    pub(super) name: &'a str,
    /// The offset at which the next command is looked for.
    pub(super) position: u32,
    pub(super) backlog: Backlog,
    pub(super) syntax: Syntax,
    pub(super) stacks: Stacks,
    /// The assumptions of the last check, as they were written.
    pub(super) assumptions: Vec<(Vec<u8>, Term)>,
    pub(super) history: History,
    /// The commands begun since the last check.
    pub(super) commands: u32,
    /// The work of the term store when the limits were last polled between commands.
    pub(super) polled_work: u64,
    /// Whether the last command was a check.
    pub(super) just_checked: bool,
    pub(super) first_error: Option<ScriptError>,
}

impl<'a> Session<'a> {
    pub(crate) fn new(
        context: &'a mut Context,
        env: &'a mut Environment,
        mut source: Source<'a>,
        channels: Channels<'a>,
        name: &'a str,
    ) -> Self {
        env.set_level(context.levels());
        source.stop = env.stop.clone();
        let polled_work = context.solver.terms().work();
        Self {
            context,
            env,
            source,
            channels,
            name,
            position: 0,
            backlog: Backlog::default(),
            syntax: Syntax::default(),
            stacks: Stacks::default(),
            assumptions: Vec::new(),
            history: History::default(),
            commands: 0,
            polled_work,
            just_checked: false,
            first_error: None,
        }
    }

    /// Gives the reply for a command, starting at `start`, that did not complete.
    pub(super) fn reply_to_error(
        &mut self,
        error: CommandError,
        start: u32,
    ) -> Result<(), ScriptError> {
        if let CommandError::Read(ReadError::Limit(_) | ReadError::Interrupted) = error {
            // The run ends without an error, and the library may be asked for more checks.
            self.context.lose_commands(self.backlog.changes_scopes);
        }
        match error {
            CommandError::Read(ReadError::Refused(fault) | ReadError::Unreadable(fault)) => {
                let Diagnostic { at, cause } = *fault;
                let place = self.source.place(at);
                self.first_error.get_or_insert(ScriptError::Input { place, cause: cause.clone() });
                self.report(at, &cause)
            }
            CommandError::Read(ReadError::Interrupted)
                if self.source.origin == Origin::Terminal =>
            {
                Ok(())
            }
            CommandError::Read(ReadError::Interrupted) => {
                self.answer_unknown(UnknownReason::Interrupted)
            }
            CommandError::Read(ReadError::Limit(reason)) => self.answer_unknown(reason),
            CommandError::Unavailable(cause) => self.report(start, &cause),
            CommandError::Fatal(ScriptError::Certification(cause)) => {
                self.report(start, &format!("certification failed: {cause}"))?;
                Err(ScriptError::Certification(cause))
            }
            CommandError::Fatal(failure) => Err(failure),
        }
    }

    pub(super) fn answer_unknown(&mut self, reason: UnknownReason) -> Result<(), ScriptError> {
        self.context.conclude(Answer::Unknown(reason));
        self.history.has_checked = true;
        self.reply(Answer::Unknown(reason).to_string())
    }

    /// Whether someone reads each reply, and so would notice that a command was refused.
    pub(super) fn is_conversation(&self) -> bool {
        self.env.switches.print_success || self.source.origin == Origin::Terminal
    }

    pub(super) fn speaks_z3(&self) -> bool {
        self.context.solver.options().run.dialect != Dialect::Standard
    }

    /// The error for a model or core that does not exist. Z3's clients look for its wording.
    pub(super) fn unavailable(&self, what: &str, cause: String) -> CommandError {
        CommandError::Unavailable(match self.speaks_z3() {
            true => format!("{what} is not available: {cause}"),
            false => cause,
        })
    }

    /// Says on the diagnostic channel that the input is probably a mistake, at an offset or as a
    /// whole. The line is a comment, in case it shares a channel with the replies.
    pub(super) fn warn(&self, at: Option<u32>, cause: &str) {
        let place = at.map(|at| self.source.place(at));
        let place =
            place.map_or(String::new(), |place| format!(":{}:{}", place.line, place.column));
        let warning = format!("{}{place}: {cause}", self.name).replace(char::is_control, " ");
        match self.channels.log() {
            _ if !self.context.solver.options().run.warnings => {}
            Some(mut log) => _ = log.write_all(format!("; warning: {warning}\n").as_bytes()),
            None => log::warn!("{warning}"),
        }
    }

    pub(super) fn report(&mut self, at: u32, cause: &str) -> Result<(), ScriptError> {
        self.reply(self.error_line(at, cause))
    }

    pub(super) fn error_line(&self, at: u32, cause: &str) -> Vec<u8> {
        let Place { line, column } = self.source.place(at);
        print::error(&format!("{}:{line}:{column}: {cause}", self.name))
    }

    pub(super) fn reply(&mut self, line: impl Into<Vec<u8>>) -> Result<(), ScriptError> {
        self.history.has_replied = true;
        self.channels.reply(line.into()).map_err(ScriptError::Output)
    }

    pub(super) fn restart_clock(&mut self) {
        self.source.limits = self.context.fresh_limits();
        (self.commands, self.polled_work) = (0, self.context.solver.terms().work());
    }
}
