//! Running text through a solver.

use std::fmt;
use std::fs::File;
use std::io::{Read, Write};

use super::{Bool, Error, ErrorKind, Solver};
use crate::input::{Format, Origin, Source};
use crate::interpreter::{Channels, ScriptError, Session};

/// An input for [`Solver::run`], in UTF-8, UTF-16 or any superset of ASCII.
///
/// ```
/// use smt_lra::{Script, Solver};
///
/// let text = "(declare-const x Real)\n(assert (> x y))";
/// let script = Script::new(text.as_bytes()).name("demo.smt2");
/// let error = Solver::new().run(script, std::io::sink()).unwrap_err();
/// assert_eq!(error.to_string(), "demo.smt2:2:14: y is not declared");
/// ```
pub struct Script<'a> {
    reader: Box<dyn Read + 'a>,
    name: String,
    format: Format,
    detects_format: bool,
    origin: Origin,
    redirectable: bool,
    proofs: Option<File>,
}

impl<'a> Script<'a> {
    /// An SMT-LIB 2 script. The reader needs no buffer.
    pub fn new(reader: impl Read + 'a) -> Self {
        Self {
            reader: Box::new(reader),
            name: "script".into(),
            format: Format::default(),
            detects_format: false,
            origin: Origin::default(),
            redirectable: false,
            proofs: None,
        }
    }

    /// Sets what errors call the input.
    #[must_use]
    pub fn name(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// Sets the language.
    #[must_use]
    pub fn format(self, format: Format) -> Self {
        Self { format, ..self }
    }

    /// Lets the first words of the input say what its language is. Where they do not, it is that of
    /// [`Script::format`].
    #[must_use]
    pub fn detect_format(self, detects_format: bool) -> Self {
        Self { detects_format, ..self }
    }

    /// Says where the input comes from, if not from a file or from memory.
    #[must_use]
    pub fn origin(self, origin: Origin) -> Self {
        Self { origin, ..self }
    }

    /// Lets the script write beyond the output that it is given, as on the command line: warnings
    /// and progress to standard error, and its output channels to any file that it names.
    #[must_use]
    pub fn allow_redirection(self, redirectable: bool) -> Self {
        Self { redirectable, ..self }
    }

    /// Turns `produce-proofs` on, and has each check that answers unsat replace what the file holds
    /// by its proof in Alethe. If that fails, the file is left empty and the run has an error.
    #[must_use]
    pub fn write_proofs_to(self, file: File) -> Self {
        Self { proofs: Some(file), ..self }
    }
}

impl fmt::Debug for Script<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Script").field("name", &self.name).finish_non_exhaustive()
    }
}

impl Solver {
    /// Runs a script as the command line does, writing and flushing each reply in turn.
    /// Declarations, assertions, scopes and options stay for later scripts and calls.
    ///
    /// An error in the input is written among the replies, and the first is also returned. A query
    /// that merely has no answer, such as `get-model` after `unsat`, is only written. If the output
    /// is a pipe that has been closed, the run ends without an error.
    pub fn run(&mut self, script: Script<'_>, mut output: impl Write) -> Result<(), Error> {
        let Script { reader, name, format, detects_format, origin, redirectable, proofs } = script;
        if proofs.is_some() {
            self.set_option("produce-proofs", true)?;
        }
        let (context, environment) = self.context_for_script();
        let source = Source::new(reader, origin, context.fresh_limits());
        let mut channels = Channels::new(&mut output, redirectable);
        channels.proofs = proofs;
        let session = Session::new(context, environment, source, channels, &name);
        session.run(format, detects_format).map_err(|failure| script_error(&name, failure))
    }

    /// Like [`Solver::run`] for an SMT-LIB 2 script, but skips its checks, queries and options,
    /// and stops at the first error. Returns the assertions that it has added and not popped, in
    /// the form of [`Expression::simplify`](crate::Expression::simplify) and over named variables,
    /// so that they suit any solver.
    ///
    /// ```
    /// use smt_lra::{Expression, Script, Solver};
    ///
    /// let text = "(declare-const x Real) (assert (< (* 2 x) 6)) (check-sat)";
    /// let assertions = Solver::new().load(Script::new(text.as_bytes()))?;
    /// assert_eq!(Expression::from(assertions[0].clone()).to_string(), "(< x 3.0)");
    /// # Ok::<(), smt_lra::Error>(())
    /// ```
    pub fn load(&mut self, script: Script<'_>) -> Result<Vec<Bool>, Error> {
        let Script { reader, name, format, origin, .. } = script;
        if format != Format::Smt2 {
            return Err(Error::new(ErrorKind::Input, "only SMT-LIB 2 scripts can be loaded"));
        }
        let (context, environment) = self.context_for_script();
        let source = Source::new(reader, origin, context.fresh_limits());
        let mut output = std::io::sink();
        let session =
            Session::new(context, environment, source, Channels::new(&mut output, false), &name);
        let assertions = session.load().map_err(|failure| script_error(&name, failure))?;
        Ok(self.raise(&assertions)?.into_iter().map(Bool).collect())
    }

    /// Runs SMT-LIB 2 text and returns the replies.
    ///
    /// ```
    /// let mut solver = smt_lra::Solver::new();
    /// solver.run_str("(declare-const x Real) (assert (= (* 3 x) 1))")?;
    /// assert_eq!(solver.run_str("(check-sat) (get-value (x))")?, "sat\n((x (/ 1.0 3.0)))\n");
    /// # Ok::<(), smt_lra::Error>(())
    /// ```
    pub fn run_str(&mut self, text: &str) -> Result<String, Error> {
        let mut replies = Vec::new();
        self.run(Script::new(text.as_bytes()), &mut replies)?;
        Ok(String::from_utf8_lossy(&replies).into_owned())
    }
}

fn script_error(name: &str, failure: ScriptError) -> Error {
    match failure {
        ScriptError::Input { place, cause } => Error::in_script(name, place, &cause),
        ScriptError::Certification(cause) => Error::new(ErrorKind::Certification, cause),
        ScriptError::Output(error) => {
            Error::new(ErrorKind::Output, format!("cannot write the output: {error}"))
        }
    }
}
