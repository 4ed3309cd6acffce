//! What happens when a limit strikes while the commands before a check are still being read.
//!
//! The check must answer `unknown` promptly, and yet no assertion may be lost. So the session
//! skims ahead to the check, answers it and the queries after it, and leaves the text that it
//! passed as a backlog. If the script needs more, the backlog is run on the next check's time.
//! If the script ends first, the solver is told that it lacks commands.
//!
//! Invariant: every query that starts before `Backlog::end` has had its reply, and no other
//! command there has a reply unless it is at fault.

use super::error::{CommandError, ScriptError};
use super::session::{Flow, Session};
use crate::input::ReadError;
use crate::input::smt2::{self, Verb};
use crate::limits::UnknownReason;

/// The longest backlog. It bounds the memory, and the time to skim, that come on top of a limit.
/// If the check lies further ahead, the run ends with `unknown`.
const BACKLOG_BYTES: u32 = 12 << 20;

/// What became of one command ahead.
enum Skimmed {
    Passed {
        end: u32,
        check: bool,
    },
    /// It cannot be dealt with before the backlog.
    Blocked,
    TooFar,
    ScriptEnds,
}

impl Session<'_> {
    pub(super) fn answer_ahead(&mut self, reason: UnknownReason) -> Result<Flow, ScriptError> {
        self.source.heeds = |_| false;
        if self.backlog.end <= self.position {
            self.backlog.end = self.position;
            (self.backlog.has_effect, self.backlog.changes_scopes) = (false, false);
        }
        let mut answered = false;
        loop {
            match self.skim(answered) {
                Ok(Skimmed::Passed { end, check }) => {
                    self.backlog.end = end;
                    if check {
                        answered = true;
                        self.answer_unknown(reason)?;
                    }
                }
                Ok(Skimmed::ScriptEnds) => {
                    if self.backlog.has_effect {
                        self.context.lose_commands(self.backlog.changes_scopes);
                    }
                    return Ok(Flow::End);
                }
                Ok(Skimmed::TooFar) if !answered => {
                    self.context.lose_commands(true);
                    return self.answer_unknown(reason).map(|()| Flow::End);
                }
                // A fault is reported in its turn, when the backlog has been run.
                Ok(_)
                | Err(CommandError::Read(ReadError::Refused(_) | ReadError::Unreadable(_))) => {
                    break;
                }
                Err(error) => return self.reply_to_error(error, self.position).map(|()| Flow::End),
            }
        }
        if answered {
            self.restart_clock();
        } else {
            self.backlog.urgent_end = self.backlog.end + 1;
        }
        Ok(Flow::Continue)
    }

    fn skim(&mut self, answered: bool) -> Result<Skimmed, CommandError> {
        let Some(head) = smt2::read_head(&mut self.source, self.backlog.end)? else {
            return Ok(Skimmed::ScriptEnds);
        };
        let bound = self.position.saturating_add(BACKLOG_BYTES);
        let Some(end) = smt2::skip(&mut self.source, head.start, bound)? else {
            return Ok(Skimmed::TooFar);
        };
        let text = &self.source.text()[head.start as usize..end as usize];
        let can_reply_now = match head.verb {
            Verb::Exit => return Ok(Skimmed::ScriptEnds),
            Verb::Echo | Verb::GetOther => true,
            Verb::GetInfo => !text.windows(7).any(|piece| piece == b"-levels"),
            Verb::GetOption | Verb::GetAssertions | Verb::SetOption | Verb::DeclareOther => false,
            verb if verb.is_check() && !answered => {
                return Ok(Skimmed::Passed { end, check: true });
            }
            // After `unknown` there is no model and no core, whatever the backlog holds.
            verb if verb.is_query() => answered && !verb.is_check(),
            verb => {
                self.backlog.has_effect = true;
                self.backlog.changes_scopes |=
                    matches!(verb, Verb::Push | Verb::Pop | Verb::Reset | Verb::ResetAssertions);
                return Ok(Skimmed::Passed { end, check: false });
            }
        };
        if !can_reply_now {
            return Ok(Skimmed::Blocked);
        }
        if let Err(error) = self.execute(head) {
            self.reply_to_error(error, head.start)?;
        }
        Ok(Skimmed::Passed { end, check: false })
    }
}
