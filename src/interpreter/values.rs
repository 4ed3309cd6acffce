//! The queries that read the model. With long numbers they can outlast the check, so they keep to
//! its limits.

use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::error::CommandError;
use super::print;
use super::session::Session;
use super::symbols::Role;
use crate::input::smt2::{Span, show_term, write_symbol};
use crate::limits::{Limits, UnknownReason};
use crate::term::{Sort, Term, Value};

/// However little time the check left, a query gets this share of the time limit, and at least the
/// least time. Otherwise a check that ended just in time would lose its model.
const GRACE_SHARE: u32 = 10;
const LEAST_GRACE: Duration = Duration::from_millis(100);

/// The work between two polls of the limits, in values and their machine words: about a
/// millisecond. A small reply is never refused.
const POLL_WORK: usize = 1 << 12;

/// Polls the limits of one query as its work adds up.
struct Meter {
    limits: Limits,
    /// The setting of `--decimal`, which a script may have changed since the last check.
    digits: Option<u64>,
    work: usize,
}

impl Meter {
    fn count(&mut self, value: &Value) -> Result<(), CommandError> {
        self.work += match value {
            Value::Real(real) => 1 + (real.bits() + 4 * self.digits.unwrap_or(0) as usize) / 64,
            Value::Bool(_) => 1,
        };
        if self.work < POLL_WORK {
            return Ok(());
        }
        self.work = 0;
        self.limits.check().map_err(|reason| {
            self.limits.interrupt.store(false, Ordering::Relaxed);
            let why = match reason {
                UnknownReason::Timeout => "the time limit was reached",
                UnknownReason::Memory => "the memory limit was reached",
                _ => "an interruption came",
            };
            CommandError::Unavailable(format!("{why} before the values could be printed"))
        })
    }
}

impl Session<'_> {
    pub(super) fn get_model(&mut self) -> Result<Vec<u8>, CommandError> {
        self.metered(|session, meter| {
            let model = session.context.model().map_err(CommandError::Unavailable)?;
            let terms = session.context.solver.terms();
            let mut out = b"(\n".to_vec();
            for (name, variable) in session.env.symbols.constants(Role::Declared) {
                let value = model.variable(terms, variable);
                meter.count(&value)?;
                print::definition(&mut out, name, &value, terms.is_integer(variable), meter.digits);
            }
            out.push(b')');
            Ok(out)
        })
    }

    pub(super) fn get_value(&mut self, whole: Span) -> Result<Vec<u8>, CommandError> {
        let values = self.values_of_items(whole)?;
        let written = self.syntax.items.iter().map(|&item| self.as_written(item));
        Ok(list_of_pairs(written.zip(values).map(|(term, value)| [term, value])))
    }

    pub(super) fn eval(&mut self, whole: Span) -> Result<Vec<u8>, CommandError> {
        Ok(self.values_of_items(whole)?.swap_remove(0))
    }

    pub(super) fn get_assignment(&mut self) -> Result<Vec<u8>, CommandError> {
        self.metered(|session, meter| {
            let labels = session.env.symbols.constants(Role::Label);
            let terms = session.context.solver.terms();
            let (names, formulas): (Vec<_>, Vec<Term>) =
                labels.filter(|label| terms.sort(label.1) == Sort::Bool).unzip();
            let values = session.context.values_within(&formulas, |value| meter.count(value))?;
            Ok(list_of_pairs(names.into_iter().zip(values).filter_map(|(name, value)| {
                let mut symbol = Vec::new();
                write_symbol(&mut symbol, name);
                Some([symbol, print::value(&value?, None).into()])
            })))
        })
    }

    /// The printed value of each term of the command.
    fn values_of_items(&mut self, whole: Span) -> Result<Vec<Vec<u8>>, CommandError> {
        self.metered(|session, meter| {
            let before = (session.env.symbols.mark(), session.context.solver.terms().len());
            session.elaborate(whole)?;
            let values =
                session.context.values_within(&session.stacks.terms, |value| meter.count(value));
            if !session.env.symbols.has_grown(before.0) {
                session.context.drop_terms(before.1);
            }
            let printed = session.syntax.items.iter().zip(values?).map(|(item, value)| {
                let Some(value) = value else {
                    let shown = show_term(session.source.text(), item.start);
                    return Err(CommandError::Unavailable(format!(
                        "{shown} has no rational value"
                    )));
                };
                meter.count(&value)?;
                Ok(print::value(&value, meter.digits).into())
            });
            printed.collect()
        })
    }

    /// Runs a query if there is a model.
    fn metered<T>(
        &mut self,
        query: impl FnOnce(&mut Self, &mut Meter) -> Result<T, CommandError>,
    ) -> Result<T, CommandError> {
        let start = Instant::now();
        let (options, mut limits) = (self.context.solver.options(), self.source.limits.clone());
        let allowed = options.run.timeout.map(|timeout| {
            self.history.time_left.unwrap_or(timeout).max(timeout / GRACE_SHARE).max(LEAST_GRACE)
        });
        limits.start(allowed, options.run.memory_limit);
        let mut meter = Meter { limits, digits: None, work: 0 };
        self.context.solver.complete_model(|value| meter.count(value))?;
        self.context.model().map_err(|cause| self.unavailable("model", cause))?;
        options.validate().map_err(CommandError::Unavailable)?;
        meter.digits = options.run.decimal;
        let result = query(self, &mut meter);
        let left = &mut self.history.time_left;
        *left = left.map(|left| left.saturating_sub(start.elapsed()));
        result
    }
}

fn list_of_pairs(pairs: impl IntoIterator<Item = [Vec<u8>; 2]>) -> Vec<u8> {
    print::list(pairs, |out, pair| out.extend(print::list(pair, Vec::extend)))
}
