//! SMT-LIB text, built a command at a time.

use std::fmt::{Display, Write};

use fastrand::Rng;

#[derive(Default)]
pub struct Script {
    commands: String,
    wants_cores: bool,
}

impl Script {
    pub fn command(&mut self, command: impl Display) {
        writeln!(self.commands, "{command}").expect("writing to memory succeeds");
    }

    /// Declares `stem0`, `stem1` and so on.
    pub fn declare(&mut self, stem: &str, count: usize, sort: &str) {
        for index in 0..count {
            self.command(format_args!("(declare-const {stem}{index} {sort})"));
        }
    }

    pub fn assert(&mut self, formula: impl Display) {
        self.command(format_args!("(assert {formula})"));
    }

    pub fn assert_named(&mut self, formula: impl Display, name: impl Display) {
        self.wants_cores = true;
        self.assert(format_args!("(! {formula} :named {name})"));
    }

    pub fn check(&mut self) {
        self.command("(check-sat)");
    }

    /// The options, then the header, then the commands.
    pub fn finish(mut self, header: &str) -> String {
        let cores = if self.wants_cores { "(set-option :produce-unsat-cores true)\n" } else { "" };
        self.commands.insert_str(0, &format!("(set-option :produce-models true)\n{cores}{header}"));
        self.commands
    }
}

/// An associative operator or `distinct`, applied. A single argument stands for itself.
pub fn apply(operator: &str, arguments: impl IntoIterator<Item = String>) -> String {
    let mut arguments: Vec<String> = arguments.into_iter().collect();
    if arguments.len() == 1 {
        arguments.remove(0)
    } else {
        format!("({operator} {})", arguments.join(" "))
    }
}

pub fn numeral(value: i64) -> String {
    if value < 0 { format!("(- {})", value.unsigned_abs()) } else { value.to_string() }
}

/// A random index. `Rng::usize` would draw differently on 32-bit platforms.
pub fn below(rng: &mut Rng, bound: usize) -> usize {
    rng.u64(0..bound as u64) as usize
}
