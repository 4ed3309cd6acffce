//! What scripts leave behind besides assertions: symbols, the standard's options, and the text of
//! assertions.
//!
//! Invariant: whoever pops the solver's scopes calls [`Environment::set_level`], so that no symbol
//! outlives its term.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::symbols::{Mark, Symbols};
use super::transcribe::{self, Written};
use crate::term::Term;

/// The standard's Boolean options.
#[derive(Clone, Copy, Default)]
pub(super) struct Switches {
    pub(super) print_success: bool,
    pub(super) global_declarations: bool,
    pub(super) produce_assertions: bool,
    pub(super) produce_unsat_cores: bool,
    /// Z3's `:smtlib2_compliant`.
    pub(super) compliant: bool,
    /// Z3's `:pp.decimal_precision`, if it was set.
    pub(super) precision: Option<u64>,
    // What these three ask for costs nothing, so they are only remembered.
    produce_models: bool,
    produce_assignments: bool,
    produce_unsat_assumptions: bool,
}

impl Switches {
    pub(super) fn named(&mut self, name: &str) -> Option<&mut bool> {
        Some(match name {
            "print-success" => &mut self.print_success,
            "global-declarations" | "global-decls" => &mut self.global_declarations,
            "produce-assertions" | "interactive-mode" => &mut self.produce_assertions,
            "produce-unsat-cores" => &mut self.produce_unsat_cores,
            "produce-models" => &mut self.produce_models,
            "produce-assignments" => &mut self.produce_assignments,
            "produce-unsat-assumptions" => &mut self.produce_unsat_assumptions,
            _ => return None,
        })
    }
}

/// The state to return to when the number of open scopes falls below `level`.
struct Scope {
    level: u64,
    symbols: Mark,
    transcript: usize,
    written: transcribe::Mark,
}

#[derive(Default)]
pub(crate) struct Environment {
    pub(super) symbols: Symbols,
    pub(super) switches: Switches,
    /// The text of each assertion, if `:produce-assertions` is on.
    pub(super) transcript: Vec<Vec<u8>>,
    /// Set from outside to end the script that is running.
    pub(crate) stop: Arc<AtomicBool>,
    /// The switches that `reset` returns to: those that no script has set.
    initial_switches: Switches,
    /// The terms of assertions and definitions, if `:produce-proofs` is on.
    pub(super) written: Written,
    scopes: Vec<Scope>,
}

impl Environment {
    /// The term that a script's constant stands for.
    pub(crate) fn find(&self, name: &str) -> Option<Term> {
        self.symbols.find(name.as_bytes())
    }

    /// Follows the solver to this number of open scopes, and forgets what was made in deeper ones.
    pub(crate) fn set_level(&mut self, level: u64) {
        while let Some(scope) = self.scopes.pop_if(|scope| scope.level > level) {
            self.symbols.truncate(scope.symbols);
            self.transcript.truncate(scope.transcript);
            self.written.truncate(scope.written);
        }
        if level > self.scopes.last().map_or(0, |scope| scope.level) {
            let (symbols, transcript) = (self.symbols.mark(), self.transcript.len());
            self.scopes.push(Scope { level, symbols, transcript, written: self.written.mark() });
        }
    }

    /// Sets a switch so that it outlasts `reset`. `None` if there is none of this name.
    pub(crate) fn configure(&mut self, name: &str, value: &str) -> Option<Result<(), String>> {
        let mut switches = self.switches;
        let switch = switches.named(name)?;
        let Ok(value) = value.parse() else {
            return Some(Err(format!("{name} takes true or false, not {value}")));
        };
        *switch = value;
        let result = self.set_switches(switches);
        if result.is_ok() {
            *self.initial_switches.named(name)? = value;
        }
        Some(result)
    }

    pub(super) fn set_switches(&mut self, switches: Switches) -> Result<(), String> {
        let is_in_scope = !self.scopes.is_empty();
        if is_in_scope && switches.global_declarations != self.switches.global_declarations {
            return Err("global-declarations cannot change while a scope is open".into());
        }
        self.switches = switches;
        Ok(())
    }

    pub(super) fn clear_transcript(&mut self) {
        self.transcript.clear();
        self.scopes.iter_mut().for_each(|scope| scope.transcript = 0);
    }

    /// Only global declarations stay.
    pub(super) fn reset_assertions(&mut self) {
        self.scopes.clear();
        self.transcript.clear();
        self.written.truncate(transcribe::Mark::default());
        self.symbols.keep_only_global();
    }

    /// For when the terms go and the scopes stay.
    pub(super) fn forget_written(&mut self) {
        self.written = Written::default();
        self.scopes.iter_mut().for_each(|scope| scope.written = transcribe::Mark::default());
    }

    pub(super) fn reset(&mut self) {
        let (stop, switches) = (self.stop.clone(), self.initial_switches);
        *self = Self { stop, switches, initial_switches: switches, ..Self::default() };
    }
}
