//! Proofs in Alethe.

use std::{fmt, io};

use super::{Error, ErrorKind, Solver};
use crate::alethe::{Output, ProofError};

/// A refutation in Alethe, with the problem that it refutes. It displays as the proof's text.
///
/// Give both texts to a checker: `carcara check proof.alethe problem.smt2`.
#[derive(Clone, Debug)]
pub struct Proof {
    text: String,
    problem: String,
}

impl Proof {
    /// An SMT-LIB script of the assertions and assumptions that the proof starts from. Those from
    /// scripts are as written, with definitions expanded; the others are in the solver's normal
    /// form. A variable without a name is given one.
    pub fn problem(&self) -> &str {
        &self.problem
    }

    /// Writes the proof's text, and flushes it.
    pub fn write_to(&self, mut output: impl io::Write) -> io::Result<()> {
        output.write_all(self.text.as_bytes()).and_then(|()| output.flush())
    }
}

impl fmt::Display for Proof {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text)
    }
}

impl Solver {
    /// The proof of the last check. Fails unless the option `produce-proofs` was set before the
    /// first assertion, the check answered unsat, and the assertions have not changed since.
    ///
    /// ```
    /// let mut solver = smt_lra::Solver::new();
    /// solver.set_option("produce-proofs", true)?;
    /// let x = solver.new_real();
    /// solver.assert(x.greater_than(1))?;
    /// solver.check_assuming([x.less_than(0)])?;
    /// let proof = solver.proof()?;
    /// assert_eq!(proof.problem().matches("(assert ").count(), 2);
    /// assert!(proof.to_string().contains(":rule la_generic"));
    /// # Ok::<(), smt_lra::Error>(())
    /// ```
    pub fn proof(&mut self) -> Result<Proof, Error> {
        let (mut text, mut problem) = (Vec::new(), Vec::new());
        let output = Output::WithProblem { proof: &mut text, problem: &mut problem };
        self.environment.write_proof(&mut self.context, output).map_err(|error| {
            let is_bug = matches!(error, ProofError::Gap(_));
            let kind = if is_bug { ErrorKind::Certification } else { ErrorKind::Unavailable };
            Error::new(kind, error.to_string())
        })?;
        let [text, problem] = [text, problem].map(|bytes| {
            String::from_utf8(bytes)
                .unwrap_or_else(|bad| String::from_utf8_lossy(bad.as_bytes()).into())
        });
        Ok(Proof { text, problem })
    }
}
