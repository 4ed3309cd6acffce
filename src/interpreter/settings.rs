//! `set-option` and `get-option`: the standard's own options, and the way into the table.

use std::time::Duration;

use super::channels::Channel;
use super::session::Session;
use super::z3;
use crate::input::ReadError;
use crate::input::smt2::{Span, show};
use crate::options::{MOST_DECIMALS, Options};

/// The name in the table of options for a keyword.
fn table_name(name: &str) -> &str {
    match name {
        "random-seed" => "seed",
        "opt.priority" => "priority",
        _ => name,
    }
}

impl Session<'_> {
    /// Returns the reply, unless that is `success`.
    pub(super) fn set_option(&mut self, keyword: Span) -> Result<Option<Vec<u8>>, ReadError> {
        let name = self.option_name(keyword);
        let item = self.syntax.items.first().copied();
        let written = item.map_or(&b"nothing"[..], |item| item.of(self.source.text()));
        let value = match written {
            [b'"', inside @ .., b'"'] => String::from_utf8_lossy(inside).replace("\"\"", "\""),
            _ => String::from_utf8_lossy(written).into_owned(),
        };
        let supported = match self.speaks_z3() {
            true => self.change_z3_option(&name, &value, written.starts_with(b"\"")),
            false => self.change_option(&name, &value, written.starts_with(b"\"")),
        };
        let supported =
            supported.map_err(|cause| ReadError::refuse(item.unwrap_or(keyword).start, cause));
        Ok((!supported?).then(|| "unsupported".into()))
    }

    /// Whether the option is supported.
    fn change_option(&mut self, name: &str, value: &str, is_string: bool) -> Result<bool, String> {
        let takes = |what| format!("{name} takes {what}, not {}", show(value.as_bytes()));
        let mut switches = self.env.switches;
        if let Some(switch) = switches.named(name) {
            *switch = value.parse().map_err(|_| takes("true or false"))?;
            return self.env.set_switches(switches).map(|()| true);
        }
        match name {
            "regular-output-channel" | "diagnostic-output-channel" => {
                if !is_string {
                    return Err(takes("a string"));
                } else if !self.channels.redirectable {
                    // Diagnostics go nowhere then, whatever channel they are given.
                    return Ok(value == "stdout" || (value == "stderr" && name.starts_with('d')));
                }
                let channel = Channel::open(value);
                let channel = channel.map_err(|error| format!("cannot write {value}: {error}"))?;
                match name {
                    "regular-output-channel" => self.channels.regular = channel,
                    _ => self.channels.diagnostic = channel,
                }
            }
            "timeout" => {
                let milliseconds = value.parse().map_err(|_| takes("whole milliseconds"))?;
                let timeout = (milliseconds > 0).then(|| Duration::from_millis(milliseconds));
                self.context.solver.options_mut().run.timeout = timeout;
            }
            "reproducible-resource-limit" => return Ok(matches!(value, "false" | "0")),
            // Whoever named a file for proofs wants them, whatever the script says.
            "produce-proofs" if self.channels.proofs.is_some() && value == "false" => {}
            "incremental" => {}
            _ if Options::setting(table_name(name)).is_none() => return Ok(false),
            _ => self.context.solver.options_mut().set(table_name(name), value)?,
        }
        if matches!(name, "timeout" | "memory-limit") {
            self.restart_clock();
        }
        Ok(true)
    }

    /// Like [`Session::change_option`], for Z3's parameters as well.
    fn change_z3_option(
        &mut self,
        name: &str,
        value: &str,
        is_string: bool,
    ) -> Result<bool, String> {
        let takes = |what| format!("{name} takes {what}, not {}", show(value.as_bytes()));
        let truth = || value.to_ascii_lowercase().parse().map_err(|_| takes("true or false"));
        let (switches, run) = (&mut self.env.switches, &mut self.context.solver.options_mut().run);
        match z3::normalize(name).as_str() {
            "smtlib2_compliant" => {
                switches.compliant = truth()?;
                switches.print_success |= switches.compliant;
            }
            "pp.decimal" => {
                run.decimal = truth()?.then(|| switches.precision.unwrap_or(z3::DEFAULT_PRECISION));
            }
            "pp.decimal_precision" => {
                let digits = value.parse().ok().filter(|&digits| digits <= MOST_DECIMALS);
                switches.precision = Some(digits.ok_or_else(|| takes("a number of digits"))?);
                run.decimal = run.decimal.and(switches.precision);
            }
            "memory_max_size" if value == "0" => {
                run.memory_limit = None;
                self.restart_clock();
            }
            _ => {
                let (ours, value) = match z3::counterpart(name) {
                    Some(ours) => (ours, value.to_ascii_lowercase()),
                    None => (name, value.into()),
                };
                return Ok(self.change_option(ours, &value, is_string)? || z3::is_parameter(name));
            }
        }
        Ok(true)
    }

    pub(super) fn get_option(&mut self, keyword: Span) -> String {
        let mut name = self.option_name(keyword);
        if self.speaks_z3() {
            match z3::normalize(&name).as_str() {
                "smtlib2_compliant" => return self.env.switches.compliant.to_string(),
                "pp.decimal" => {
                    return self.context.solver.options().run.decimal.is_some().to_string();
                }
                "pp.decimal_precision" => {
                    return self
                        .env
                        .switches
                        .precision
                        .unwrap_or(z3::DEFAULT_PRECISION)
                        .to_string();
                }
                _ => name = z3::counterpart(&name).map_or(name, Into::into),
            }
        }
        if let Some(switch) = self.env.switches.named(&name) {
            return switch.to_string();
        }
        let options = self.context.solver.options();
        let string = |channel: &Channel| format!("\"{}\"", channel.name.replace('"', "\"\""));
        match name.as_str() {
            "regular-output-channel" => string(&self.channels.regular),
            "diagnostic-output-channel" => string(&self.channels.diagnostic),
            "timeout" => options.run.timeout.unwrap_or_default().as_millis().to_string(),
            "reproducible-resource-limit" => "0".into(),
            name => {
                match Options::setting(table_name(name)).map(|setting| (setting.get)(options)) {
                    Some(value) if value.is_empty() => "none".into(),
                    Some(value) => value,
                    None => "unsupported".into(),
                }
            }
        }
    }

    fn option_name(&self, keyword: Span) -> String {
        String::from_utf8_lossy(&keyword.of(self.source.text())[1..]).into_owned()
    }
}
