//! `set-option` and `get-option`: the standard's own options, and the way into the table.

use std::time::Duration;

use super::channels::Channel;
use super::session::Session;
use crate::input::ReadError;
use crate::input::smt2::{Span, show};
use crate::options::Options;

/// The name in the table of options for a keyword.
fn table_name(name: &str) -> &str {
    if name == "random-seed" { "seed" } else { name }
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
        let supported = self.change_option(&name, &value, written.starts_with(b"\""));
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
            if switches.global_declarations != self.env.switches.global_declarations
                && self.context.levels() > 0
            {
                return Err(format!("{name} cannot change while a scope is open"));
            }
            self.env.switches = switches;
            return Ok(true);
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
            "produce-proofs" | "reproducible-resource-limit" => {
                return Ok(matches!(value, "false" | "0"));
            }
            "incremental" => {}
            _ if Options::setting(table_name(name)).is_none() => return Ok(false),
            _ => self.context.solver.options_mut().set(table_name(name), value)?,
        }
        if matches!(name, "timeout" | "memory-limit") {
            self.restart_clock();
        }
        Ok(true)
    }

    pub(super) fn get_option(&mut self, keyword: Span) -> String {
        let name = self.option_name(keyword);
        if let Some(switch) = self.env.switches.named(&name) {
            return switch.to_string();
        }
        let options = self.context.solver.options();
        let string = |channel: &Channel| format!("\"{}\"", channel.name.replace('"', "\"\""));
        match name.as_str() {
            "regular-output-channel" => string(&self.channels.regular),
            "diagnostic-output-channel" => string(&self.channels.diagnostic),
            "timeout" => options.run.timeout.unwrap_or_default().as_millis().to_string(),
            "produce-proofs" => "false".into(),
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
