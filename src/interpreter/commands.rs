//! Dispatches a command, and runs those that change the assertions or the symbols.
//!
//! Invariant: a command that fails has no effect.

use super::elaborate::{expect_free, refuse_name};
use super::error::CommandError;
use super::session::{Flow, Session};
use super::symbols::{Macro, Meaning, Role, SortDefinition};
use crate::input::ReadError;
use crate::input::smt2::{self, Command, Head, Span, Step, Word};

impl Session<'_> {
    /// Also returns the offset of the command's end.
    pub(super) fn execute(&mut self, head: Head) -> Result<(Flow, u32), CommandError> {
        let before = self.env.symbols.mark();
        let names = &mut self.env.symbols.names;
        let (command, end) = smt2::parse(&mut self.source, head, names, &mut self.syntax)?;
        // The client that sends `reset` still waits for its reply.
        let was_printing = matches!(command, Command::Reset) && self.env.switches.print_success;
        let reply = self.dispatch(command, Span { start: head.start, end });
        match reply.inspect_err(|_| self.env.symbols.truncate(before))? {
            Some(reply) => self.reply(reply)?,
            None if was_printing || self.env.switches.print_success => self.reply("success")?,
            None => {}
        }
        if self.env.switches.global_declarations && self.env.symbols.has_grown(before) {
            self.env.symbols.keep_all();
            self.context.solver.terms_mut().keep_all();
        }
        Ok((if matches!(command, Command::Exit) { Flow::End } else { Flow::Continue }, end))
    }

    /// Returns the reply, unless that is `success`.
    pub(super) fn dispatch(
        &mut self,
        command: Command,
        whole: Span,
    ) -> Result<Option<Vec<u8>>, CommandError> {
        match command {
            Command::Assert => self.assert(whole)?,
            Command::Declare(word) => self.declare(word, whole)?,
            Command::Define(word) => self.define(word, whole)?,
            Command::DefineSort(word) => self.define_sort(word, whole)?,
            Command::Push => {
                let levels = self.levels()?;
                self.context.push(levels);
                self.env.set_level(self.context.levels());
            }
            Command::Pop => {
                let levels = self.levels()?;
                self.context.pop(levels).map_err(|cause| ReadError::refuse(whole.start, cause))?;
                self.env.set_level(self.context.levels());
            }
            Command::ResetAssertions => {
                self.context.reset_assertions();
                self.env.reset_assertions();
            }
            Command::Reset => {
                self.context.reset();
                *self.env = Default::default();
                self.channels.reset();
                self.restart_clock();
            }
            Command::SetOption(keyword) => return Ok(self.set_option(keyword)?),
            Command::SetLogic(logic) => {
                let mut pieces = logic.of(self.source.text()).windows(3);
                self.context.is_nonlinear = pieces.any(|piece| piece == b"NRA");
            }
            Command::SetInfo | Command::Exit => {}
            Command::CheckSat => return self.check_sat(whole).map(Some),
            Command::Echo(string) => return Ok(Some(string.of(self.source.text()).to_vec())),
            Command::GetAssertions => return self.get_assertions().map(Some),
            Command::GetAssignment => return self.get_assignment().map(Some),
            Command::GetInfo(keyword) => return self.get_info(keyword).map(Some),
            Command::GetModel => return self.get_model().map(Some),
            Command::GetOption(keyword) => return Ok(Some(self.get_option(keyword).into())),
            Command::GetUnsatAssumptions => return self.get_unsat_assumptions().map(Some),
            Command::GetUnsatCore => return self.get_unsat_core().map(Some),
            Command::GetValue => return self.get_value(whole).map(Some),
            Command::GetOther => return Ok(Some("unsupported".into())),
        }
        Ok(None)
    }

    fn assert(&mut self, whole: Span) -> Result<(), ReadError> {
        self.elaborate_formulas(whole)?;
        let formula = self.stacks.top();
        if self.env.switches.produce_assertions {
            let text = self.as_written(self.syntax.items[0]);
            self.env.transcript.push(text);
        }
        match self.syntax.steps.iter().rfind(|step| !matches!(step, Step::Leave(_))) {
            Some(Step::Label(word)) => {
                let name = self.env.symbols.names.spelling(word.name).to_vec();
                self.context.assert_named(name, formula, self.env.switches.produce_unsat_cores);
            }
            _ => self.context.assert(formula),
        }
        Ok(())
    }

    fn declare(&mut self, word: Word, whole: Span) -> Result<(), ReadError> {
        self.elaborate(whole)?;
        expect_free(&self.env.symbols, word)?;
        let variable = self.context.solver.terms_mut().fresh_variable(self.stacks.take_sort());
        self.env.symbols.define(word.name, Role::Declared, Meaning::Term(variable));
        Ok(())
    }

    fn define(&mut self, word: Word, whole: Span) -> Result<(), ReadError> {
        self.elaborate(whole)?;
        let (body, sort) = (self.stacks.top(), self.stacks.take_sort());
        expect_free(&self.env.symbols, word)?;
        if self.context.solver.terms().sort(body) != sort {
            let predicate = format!("is declared {sort:?}, but its definition is not");
            return Err(refuse_name(&self.env.symbols, word, &predicate));
        }
        if self.stacks.parameters.is_empty() {
            self.admit(body, word.at)?;
            self.env.symbols.define(word.name, Role::Defined, Meaning::Term(body));
        } else {
            // A product of parameters may yet become linear, so each application is judged.
            let parameters = self.stacks.parameters.clone();
            self.env.symbols.define_macro(word.name, Macro { parameters, body });
        }
        Ok(())
    }

    fn define_sort(&mut self, word: Word, whole: Span) -> Result<(), ReadError> {
        self.elaborate(whole)?;
        if self.env.symbols.sorts.contains_key(&word.name) {
            return Err(refuse_name(&self.env.symbols, word, "is already a sort"));
        }
        let parameters = self.stacks.sort_parameters.len() as u32;
        let definition = SortDefinition { parameters, value: self.stacks.sorts[0] };
        self.env.symbols.define_sort(word.name, definition);
        Ok(())
    }

    /// The argument of `push` or `pop`.
    fn levels(&self) -> Result<u64, ReadError> {
        let Some(item) = self.syntax.items.first() else { return Ok(1) };
        let text = item.of(self.source.text());
        let levels = str::from_utf8(text).ok().and_then(|text| text.parse::<u32>().ok());
        levels.map(u64::from).ok_or_else(|| {
            let cause =
                format!("expected a number of scopes below 2^32, found {}", smt2::show(text));
            ReadError::refuse(item.start, cause)
        })
    }
}
