//! The commands that ask: checks, and what comes with their answers. Each returns its reply.

use std::time::{Duration, Instant};

use hashbrown::HashSet;

use super::error::{CommandError, ScriptError};
use super::session::Session;
use super::symbols::Role;
use super::{print, progress};
use crate::input::ReadError;
use crate::input::smt2::{Span, write_symbol};
use crate::limits::UnknownReason;
use crate::options::Part;
use crate::solver::Answer;
use crate::term::Term;

type Reply = Result<Vec<u8>, CommandError>;

impl Session<'_> {
    pub(super) fn check_sat(&mut self, whole: Span) -> Reply {
        self.elaborate_formulas(whole)?;
        self.record_assumptions();
        let assumptions = self.stacks.terms.clone();
        let written = self.syntax.items.iter().map(|&item| self.as_written(item));
        let written = written.zip(assumptions.iter().copied()).collect();
        let reply = self.check(&assumptions, whole.start)?;
        self.assumptions = written;
        Ok(reply)
    }

    /// Tactics only steer Z3's own search, so all that counts is a time limit around the whole.
    pub(super) fn check_using(&mut self, tactic: Span, whole: Span) -> Reply {
        let tactic = String::from_utf8_lossy(tactic.of(self.source.text()));
        let words = tactic.split(|c: char| c.is_whitespace() || c == '(' || c == ')');
        let mut words = words.filter(|word| !word.is_empty());
        if words.next() == Some("try-for")
            && let Some(Ok(milliseconds @ 1..)) = words.next_back().map(str::parse)
        {
            let (run, allowed) =
                (&self.context.solver.options().run, Duration::from_millis(milliseconds));
            if run.timeout.is_none_or(|timeout| allowed < timeout) {
                self.source.limits.start(Some(allowed), run.memory_limit);
            }
        }
        self.check_sat(whole)
    }

    /// Z3 prints the string without its quotes.
    pub(super) fn echo(&self, string: Span) -> Vec<u8> {
        match string.of(self.source.text()) {
            [_, inside @ .., _] if self.speaks_z3() && !self.env.switches.compliant => {
                String::from_utf8_lossy(inside).replace("\"\"", "\"").into()
            }
            written => written.to_vec(),
        }
    }

    /// The answer, followed by the model if the options ask for it.
    pub(super) fn check(&mut self, assumptions: &[Term], at: u32) -> Reply {
        self.context.solver.options().validate().map_err(|cause| ReadError::refuse(at, cause))?;
        self.expect_provable(assumptions, at)?;
        self.context
            .solver
            .expect_optimizable(assumptions)
            .map_err(|cause| ReadError::refuse(at, cause))?;
        self.history.has_checked = true;
        let stated = self.history.status.take();
        if self.context.has_lost_commands() {
            self.warn(Some(at), "an earlier command was not run, so this check decides nothing");
        }
        log::info!(
            "read {} commands since the last check; {} symbols and {} terms are in scope",
            self.commands,
            self.env.symbols.len(),
            self.context.solver.terms().len()
        );
        let verbosity = self.context.solver.options().run.verbosity;
        let log = || (verbosity > 0).then(|| self.channels.log()).flatten();
        let start = Instant::now();
        let lines = log().map(|log| progress::writer(log, verbosity));
        let answer = self.context.check(assumptions, self.source.limits.clone(), lines);
        let answer = answer.map_err(|failure| ScriptError::Certification(failure.0))?;
        if let Some(mut log) = log() {
            progress::write_line(&mut log, start.elapsed(), &self.context.statistics());
        }
        if let Some(stated) = stated.filter(|&stated| stated != answer)
            && !matches!(answer, Answer::Unknown(_))
            && !(answer == Answer::Unsat && self.context.solver.split_fingerprint().is_some())
        {
            self.warn(Some(at), &format!("the answer is {answer}, but :status says {stated}"));
        }
        self.note_part(answer);
        self.history.time_left = self.source.limits.time_left();
        let mut reply = answer.to_string().into_bytes();
        if answer != Answer::Unsat && self.context.solver.options().optimize.optimize {
            reply.push(b'\n');
            reply.extend(self.get_objectives()?);
        }
        if self.context.solver.options().run.model && self.context.model().is_ok() {
            reply.push(b'\n');
            match self.get_model() {
                Ok(mut model) => {
                    model.splice(..0, reply);
                    reply = model;
                }
                Err(CommandError::Unavailable(cause)) => reply.extend(self.error_line(at, &cause)),
                Err(error) => return Err(error),
            }
        }
        let candidate = self.context.solver.take_candidate();
        if let Some(candidate) = candidate.filter(|_| self.context.solver.options().run.model) {
            reply.extend(print::candidate(self.env.symbols.constants(Role::Declared), &candidate));
        }
        if let Some(why) = self.context.solver.take_uncertified()
            && let Some(mut log) = self.channels.log()
        {
            _ = writeln!(log, "; {answer} is not certified: {why}");
        }
        for script in self.context.solver.take_hardest() {
            reply.push(b'\n');
            reply.extend(script.bytes());
        }
        self.save_proof(answer, &reply, at)?;
        self.restart_clock();
        Ok(reply)
    }

    /// Under `--partition`, says what an answer is about, even if warnings are off.
    fn note_part(&self, answer: Answer) {
        let solver = &self.context.solver;
        let Some(Part { number, parts }) = solver.options().parallel.partition else { return };
        let note = match (answer, solver.split_fingerprint()) {
            (Answer::Unknown(_), _) | (Answer::Sat, Some(_)) => return,
            (Answer::Unsat, Some(fingerprint)) => format!(
                "unsat is for part {number} of {parts} only (split {fingerprint:016x}): the \
                 formula is unsat only if all parts are"
            ),
            (_, None) => format!(
                "{answer} is for the whole formula: --partition divides only the first check, and \
                 only if it is linear and has no objective"
            ),
        };
        if let Some(mut log) = self.channels.log() {
            _ = log.write_all(format!("; {note}\n").as_bytes());
        }
    }

    pub(super) fn get_unsat_core(&self) -> Reply {
        let names =
            self.context.named_core().map_err(|cause| self.unavailable("unsat core", cause))?;
        let symbol = |name| {
            let mut symbol = Vec::new();
            write_symbol(&mut symbol, name);
            symbol
        };
        let mut members: Vec<_> = names.into_iter().map(symbol).collect();
        if self.speaks_z3() || self.history.is_plain_check {
            // Z3 lists the assumptions too. A label may itself be assumed, and is listed once.
            let named: HashSet<_> = members.iter().cloned().collect();
            let assumed = self.needed_assumptions()?.into_iter().map(<[u8]>::to_vec);
            members.extend(assumed.filter(|assumption| !named.contains(assumption)));
        }
        Ok(print::list(members, Vec::extend))
    }

    pub(super) fn get_unsat_assumptions(&self) -> Reply {
        Ok(print::list(self.needed_assumptions()?, Vec::extend_from_slice))
    }

    fn needed_assumptions(&self) -> Result<Vec<&[u8]>, CommandError> {
        let assumptions = self.assumptions.iter().map(|(text, term)| (&text[..], *term));
        Ok(self.context.assumptions_in_core(assumptions)?)
    }

    pub(super) fn get_assertions(&self) -> Reply {
        if !self.env.switches.produce_assertions {
            return Err(CommandError::Unavailable(
                "set :produce-assertions before asserting".into(),
            ));
        }
        Ok(print::list(&self.env.transcript, |out, text| out.extend_from_slice(text)))
    }

    pub(super) fn get_info(&mut self, keyword: Span) -> Reply {
        let keyword = String::from_utf8_lossy(keyword.of(self.source.text()));
        let value = match &*keyword {
            ":name" => concat!('"', env!("CARGO_PKG_NAME"), '"').into(),
            ":version" => concat!('"', env!("CARGO_PKG_VERSION"), '"').into(),
            ":authors" => concat!("\"the ", env!("CARGO_PKG_NAME"), " project\"").into(),
            ":error-behavior" => {
                self.history.promised_to_continue = true;
                "continued-execution".into()
            }
            ":assertion-stack-levels" => self.context.levels().to_string(),
            ":reason-unknown" if self.speaks_z3() => match self.context.reason_unknown {
                Some(UnknownReason::Timeout) => "\"timeout\"".into(),
                Some(UnknownReason::Memory) => "\"out of memory\"".into(),
                Some(UnknownReason::Interrupted) => "\"canceled\"".into(),
                Some(UnknownReason::Incomplete) => "\"incomplete\"".into(),
                None => "\"\"".into(),
            },
            ":reason-unknown" => match self.context.reason_unknown {
                Some(UnknownReason::Timeout) => "timeout".into(),
                Some(UnknownReason::Memory) => "memout".into(),
                Some(UnknownReason::Interrupted) => "interrupted".into(),
                Some(UnknownReason::Incomplete) => "incomplete".into(),
                None => {
                    return Err(CommandError::Unavailable(
                        "the last check did not answer unknown".into(),
                    ));
                }
            },
            ":all-statistics" => {
                return Ok(print::list(self.context.statistics().iter(), |out, (name, figure)| {
                    out.extend(format!(":{} {figure}", name.replace('_', "-")).bytes());
                }));
            }
            _ => return Ok("unsupported".into()),
        };
        Ok(format!("({keyword} {value})").into())
    }
}
