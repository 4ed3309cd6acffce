//! The commands that ask: checks, and what comes with their answers. Each returns its reply.

use std::time::Instant;

use super::error::{CommandError, ScriptError};
use super::session::Session;
use super::symbols::Role;
use super::{print, progress};
use crate::input::ReadError;
use crate::input::smt2::{Span, show_term, write_symbol};
use crate::limits::UnknownReason;
use crate::solver::Answer;
use crate::term::{Sort, Term};

type Reply = Result<Vec<u8>, CommandError>;

impl Session<'_> {
    pub(super) fn check_sat(&mut self, whole: Span) -> Reply {
        self.elaborate_formulas(whole)?;
        let assumptions = self.stacks.terms.clone();
        let written = self.syntax.items.iter().map(|&item| self.as_written(item));
        let written = written.zip(assumptions.iter().copied()).collect();
        let reply = self.check(&assumptions, whole.start)?;
        self.assumptions = written;
        Ok(reply)
    }

    /// The answer, followed by the model if the options ask for it.
    pub(super) fn check(&mut self, assumptions: &[Term], at: u32) -> Reply {
        self.context.solver.options().validate().map_err(|cause| ReadError::refuse(at, cause))?;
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
        let mut reply = answer.to_string().into_bytes();
        if answer == Answer::Sat && self.context.solver.options().run.model {
            reply.push(b'\n');
            reply.extend(self.get_model()?);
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
        self.restart_clock();
        Ok(reply)
    }

    pub(super) fn get_model(&self) -> Reply {
        let model = self.context.model().map_err(CommandError::Unavailable)?;
        let declared = self.env.symbols.constants(Role::Declared);
        let terms = self.context.solver.terms();
        let entries = declared.map(|(name, variable)| {
            (name, model.variable(terms, variable), terms.is_integer(variable))
        });
        Ok(print::model(entries, self.digits()?))
    }

    pub(super) fn get_value(&mut self, whole: Span) -> Reply {
        self.context.model().map_err(CommandError::Unavailable)?;
        let before = (self.env.symbols.mark(), self.context.solver.terms().len());
        self.elaborate(whole)?;
        let values = self.context.values(&self.stacks.terms).map_err(CommandError::Unavailable)?;
        if !self.env.symbols.has_grown(before.0) {
            self.context.drop_terms(before.1);
        }
        let mut pairs = Vec::new();
        for (&item, value) in self.syntax.items.iter().zip(values) {
            let Some(value) = value else {
                let shown = show_term(self.source.text(), item.start);
                return Err(CommandError::Unavailable(format!("{shown} has no rational value")));
            };
            pairs.push([self.as_written(item), print::value(&value, self.digits()?).into()]);
        }
        Ok(list_of_pairs(pairs))
    }

    pub(super) fn get_assignment(&mut self) -> Reply {
        let labels = self.env.symbols.constants(Role::Label);
        let (names, formulas): (Vec<_>, Vec<_>) =
            labels.filter(|label| self.context.solver.terms().sort(label.1) == Sort::Bool).unzip();
        let values = self.context.values(&formulas).map_err(CommandError::Unavailable)?;
        Ok(list_of_pairs(names.into_iter().zip(values).filter_map(|(name, value)| {
            let mut symbol = Vec::new();
            write_symbol(&mut symbol, name);
            Some([symbol, print::value(&value?, None).into()])
        })))
    }

    pub(super) fn get_unsat_core(&self) -> Reply {
        let names = self.context.named_core().map_err(CommandError::Unavailable)?;
        Ok(print::list(names, write_symbol))
    }

    pub(super) fn get_unsat_assumptions(&self) -> Reply {
        let assumptions = self.assumptions.iter().map(|(text, term)| (&text[..], *term));
        let needed = self.context.in_core(assumptions).map_err(CommandError::Unavailable)?;
        Ok(print::list(needed, Vec::extend_from_slice))
    }

    pub(super) fn get_assertions(&self) -> Reply {
        if !self.env.switches.produce_assertions {
            return Err(CommandError::Unavailable(
                "set :produce-assertions before asserting".into(),
            ));
        }
        Ok(print::list(&self.env.transcript, |out, text| out.extend_from_slice(text)))
    }

    pub(super) fn get_info(&self, keyword: Span) -> Reply {
        let keyword = String::from_utf8_lossy(keyword.of(self.source.text()));
        let value = match &*keyword {
            ":name" => concat!('"', env!("CARGO_PKG_NAME"), '"').into(),
            ":version" => concat!('"', env!("CARGO_PKG_VERSION"), '"').into(),
            ":authors" => concat!("\"the ", env!("CARGO_PKG_NAME"), " project\"").into(),
            ":error-behavior" if self.is_conversation() => "continued-execution".into(),
            ":error-behavior" => "immediate-exit".into(),
            ":assertion-stack-levels" => self.context.levels().to_string(),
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

    /// The setting of `--decimal`, which a script may have changed since the last check.
    fn digits(&self) -> Result<Option<u64>, CommandError> {
        let options = self.context.solver.options();
        options.validate().map(|()| options.run.decimal).map_err(CommandError::Unavailable)
    }
}

fn list_of_pairs(pairs: impl IntoIterator<Item = [Vec<u8>; 2]>) -> Vec<u8> {
    print::list(pairs, |out, pair| out.extend(print::list(pair, Vec::extend)))
}
