//! Dispatches a command, and runs those that change the assertions.
//!
//! Invariant: a command that fails has no effect.

use super::error::{CommandError, ScriptError};
use super::session::{Flow, Session};
use crate::input::ReadError;
use crate::input::smt2::{self, Command, Head, Span, Step, Verb};
use crate::options::Dialect;
use crate::solver::Answer;

impl Session<'_> {
    /// Also returns the offset of the command's end.
    pub(super) fn execute(&mut self, head: Head) -> Result<(Flow, u32), CommandError> {
        let (before, written) = (self.env.symbols.mark(), self.env.written.mark());
        self.syntax.allows_empty_let = self.speaks_z3();
        let names = &mut self.env.symbols.names;
        let (command, end) = smt2::parse(&mut self.source, head, names, &mut self.syntax)?;
        if head.verb.is_check() {
            self.history.is_plain_check = head.verb != Verb::CheckSatAssuming;
        }
        // The client that sends `reset` still waits for its reply.
        let was_printing = matches!(command, Command::Reset) && self.env.switches.print_success;
        let reply = self.dispatch(command, Span { start: head.start, end });
        let dialect = self.context.solver.options().run.dialect;
        if reply.is_err() {
            self.env.symbols.truncate(before);
            self.env.written.truncate(written);
        }
        match reply? {
            Some(values) if head.verb == Verb::GetValue && dialect == Dialect::PySmt => {
                self.channels.send(&values).map_err(ScriptError::Output)?;
            }
            Some(reply) => self.reply(reply)?,
            None if was_printing || self.env.switches.print_success => self.reply("success")?,
            None => {}
        }
        if self.env.switches.global_declarations && self.env.symbols.has_grown(before) {
            self.env.symbols.make_global(before);
            self.env.written.keep_all();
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
            Command::DeclareFunction(word) => self.declare_function(word, whole)?,
            Command::DeclareOther => {
                self.declare_other(whole);
                return Ok(Some("unsupported".into()));
            }
            Command::DeclareSort(word) => self.declare_sort(word)?,
            Command::Define(word) => self.define(word, whole)?,
            Command::DefineSort(word) => self.define_sort(word, whole)?,
            Command::Objective(aim) => self.add_objective(aim, whole)?,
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
            Command::ResetAssertions => self.reset_assertions(),
            Command::Reset => self.reset(),
            Command::SetOption(keyword) => return Ok(self.set_option(keyword)?),
            Command::SetLogic(logic) => {
                let mut pieces = logic.of(self.source.text()).windows(3);
                self.context.is_nonlinear = pieces.any(|piece| piece == b"NRA");
            }
            Command::SetInfo(keyword, value) => self.set_info(keyword, value),
            Command::Exit | Command::Hint => {}
            Command::CheckSat => return self.check_sat(whole).map(Some),
            Command::CheckSatUsing(tactic) => return self.check_using(tactic, whole).map(Some),
            Command::Echo(string) => return Ok(Some(self.echo(string))),
            Command::Eval => return self.eval(whole).map(Some),
            Command::GetAssertions => return self.get_assertions().map(Some),
            Command::GetAssignment => return self.get_assignment().map(Some),
            Command::GetInfo(keyword) => return self.get_info(keyword).map(Some),
            Command::GetInterpolants => return self.get_interpolants().map(Some),
            Command::GetModel => return self.get_model().map(Some),
            Command::GetObjectives => return self.get_objectives().map(Some),
            Command::GetOption(keyword) => return Ok(Some(self.get_option(keyword).into())),
            Command::GetProof => return self.get_proof().map(Some),
            Command::GetUnsatAssumptions => return self.get_unsat_assumptions().map(Some),
            Command::GetUnsatCore => return self.get_unsat_core().map(Some),
            Command::GetValue => return self.get_value(whole).map(Some),
            Command::GetOther => return Ok(Some("unsupported".into())),
        }
        Ok(None)
    }

    fn assert(&mut self, whole: Span) -> Result<(), ReadError> {
        self.elaborate_formulas(whole)?;
        self.record_assertion();
        let formula = self.stacks.top();
        self.history.has_asserted = true;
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

    fn reset_assertions(&mut self) {
        let levels = self.context.levels();
        if self.speaks_z3() {
            // Z3 keeps the symbols and the open scopes.
            let newest = self.env.symbols.newest_term();
            newest.into_iter().for_each(|term| self.context.solver.terms_mut().keep(term));
            self.context.reset_assertions();
            self.context.push(levels);
            self.env.clear_transcript();
            self.env.forget_written();
            self.env.symbols.allow_redeclaration();
        } else {
            self.context.reset_assertions();
            self.env.reset_assertions();
        }
    }

    fn reset(&mut self) {
        // Z3 keeps the options.
        let kept =
            self.speaks_z3().then(|| (self.context.solver.options().clone(), self.env.switches));
        self.context.reset();
        self.env.reset();
        match kept {
            Some(kept) => (*self.context.solver.options_mut(), self.env.switches) = kept,
            None => self.channels.reset(),
        }
        self.history.status = None;
        self.restart_clock();
    }

    fn set_info(&mut self, keyword: Span, value: Span) {
        if keyword.of(self.source.text()) == b":status" {
            self.history.status = match value.of(self.source.text()) {
                b"sat" => Some(Answer::Sat),
                b"unsat" => Some(Answer::Unsat),
                _ => None,
            };
        }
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
