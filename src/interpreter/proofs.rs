//! Keeps commands as they were written while proofs are on, and answers `get-proof` and `--proof`.

use std::fs::File;
use std::io::Seek;
use std::sync::atomic::Ordering;

use super::environment::Environment;
use super::error::CommandError;
use super::session::Session;
use super::symbols::Role;
use super::transcribe::{Transcriber, Transcript};
use crate::alethe::{self, Obstacle, Output, ProofError};
use crate::input::ReadError;
use crate::input::smt2::{Span, Word};
use crate::solver::{Answer, Context};
use crate::term::Term;

impl Environment {
    /// Writes the proof of the last check, within limits of its own.
    pub(crate) fn write_proof(
        &mut self,
        context: &mut Context,
        output: Output<'_>,
    ) -> Result<(), ProofError> {
        if !context.solver.options().run.produce_proofs || self.written.source.is_unrecorded() {
            return Err(Obstacle::Unrecorded.into());
        }
        let limits = context.fresh_limits();
        let names = self.symbols.constants(Role::Declared).map(|(name, term)| (term, name));
        let (record, terms) = context.record().map_err(ProofError::Unavailable)?;
        let source = &mut self.written.source;
        alethe::write(&record, (source, terms), &names.collect(), &limits, output)
            .inspect_err(|_| limits.interrupt.store(false, Ordering::Relaxed))
    }
}

impl Session<'_> {
    /// Notes the assertion that was just elaborated.
    pub(super) fn record_assertion(&mut self) {
        if let Some(transcript) = self.transcribe_formulas() {
            self.env.written.source.assert(transcript.terms[0]);
        }
    }

    /// Notes the assumptions that were just elaborated.
    pub(super) fn record_assumptions(&mut self) {
        let transcript =
            if self.stacks.terms.is_empty() { None } else { self.transcribe_formulas() };
        self.env.written.source.assume(transcript.unwrap_or_default().terms);
    }

    /// Notes the definition that was just elaborated.
    pub(super) fn record_definition(&mut self, word: Word, whole: Span) {
        self.env.written.undefine(word.name);
        let Some(Transcript { terms, parameters }) = self.transcribe() else { return };
        let (written, mut body) = (&mut self.env.written, terms[0]);
        if whole.of(self.source.text())[1..].trim_ascii_start().starts_with(b"define-const") {
            written.source.obstruct(Obstacle::Unreadable("define-const".into()));
        } else if parameters.is_empty() {
            body = written.source.define(self.env.symbols.names.spelling(word.name), body);
        }
        written.define(word.name, &self.env.symbols, parameters, body);
    }

    /// Also replaces each elaborated formula by the normal form that a proof will arrive at. The
    /// two can differ in shape, since elaboration normalises a function before it applies it.
    fn transcribe_formulas(&mut self) -> Option<Transcript> {
        let transcript = self.transcribe()?;
        let source = &mut self.env.written.source;
        if transcript.terms.iter().any(|&expr| source.has_product(expr)) {
            source.obstruct(Obstacle::Product);
            return None;
        }
        for (term, &expr) in self.stacks.terms.iter_mut().zip(&transcript.terms) {
            *term = source.normal(expr);
        }
        Some(transcript)
    }

    fn transcribe(&mut self) -> Option<Transcript> {
        let written = &mut self.env.written;
        if !self.context.solver.options().run.produce_proofs {
            written.source.obstruct(Obstacle::Unrecorded);
        }
        // Any other obstacle may be popped, and a global definition outlasts that.
        if written.source.is_unrecorded() {
            return None;
        }
        let (text, terms) = (self.source.text(), self.context.solver.terms_mut());
        let transcriber = Transcriber { text, terms, symbols: &self.env.symbols, written };
        let transcript = transcriber.run(&self.syntax.steps, &self.stacks.parameters);
        transcript.map_err(|obstacle| self.env.written.source.obstruct(obstacle)).ok()
    }

    /// Refuses a check that is to give a proof and cannot.
    pub(super) fn expect_provable(&self, assumptions: &[Term], at: u32) -> Result<(), ReadError> {
        let solver = &self.context.solver;
        match solver.options().run.produce_proofs && !solver.can_record(assumptions) {
            true => Err(ReadError::refuse(at, "nonlinear arithmetic has no proofs: turn them off")),
            false => Ok(()),
        }
    }

    pub(super) fn get_proof(&mut self) -> Result<Vec<u8>, CommandError> {
        let mut reply = b"(\n".to_vec();
        let written = self.env.write_proof(self.context, Output::Proof(&mut reply));
        written.map_err(|error| CommandError::Unavailable(error.to_string()))?;
        reply.push(b')');
        Ok(reply)
    }

    /// After `unsat`, writes the proof to the file that is to have it. If that fails, the reply
    /// to the check is sent before the error.
    pub(super) fn save_proof(
        &mut self,
        answer: Answer,
        reply: &[u8],
        at: u32,
    ) -> Result<(), CommandError> {
        let is_refuted = answer == Answer::Unsat && self.context.is_refuted();
        let (true, Some(file)) = (is_refuted, &mut self.channels.proofs) else {
            return Ok(());
        };
        let saved = empty(file).map_err(ProofError::Output);
        let saved = saved.and_then(|()| self.env.write_proof(self.context, Output::Proof(file)));
        let Err(error) = saved else { return Ok(()) };
        _ = empty(file);
        self.reply(reply)?;
        self.restart_clock();
        Err(ReadError::refuse(at, error.to_string()).into())
    }
}

/// A pipe or a device cannot be emptied, and gets one proof after another.
fn empty(file: &mut File) -> std::io::Result<()> {
    if file.metadata()?.is_file() {
        file.set_len(0)?;
        file.rewind()?;
    }
    Ok(())
}
