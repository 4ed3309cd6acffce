//! Writes a refutation as a proof in Alethe, for checkers such as Carcara.
//!
//! [`Source`] keeps the assertions as they were written. `prove` derives the empty clause from
//! them, as `steps` over expressions (`expr`), and `print` writes those that are needed.
//!
//! Invariant: nothing is printed until the whole proof has been built.

mod error;
mod expr;
mod print;
mod prove;
mod source;
mod steps;

use std::io::Write;

use hashbrown::HashMap;

use crate::limits::Limits;
use crate::proof::Record;
use crate::term::{Term, Terms};
pub(crate) use error::{Obstacle, ProofError};
pub(crate) use expr::Expr;
use print::{Names, Printer};
use prove::Prover;
pub(crate) use source::{Mark, Source};

/// Without this flag, Carcara takes each definition for a premise, and has no rule that would
/// apply one with parameters.
const EXPANDED: &str = "; Functions are expanded: check with --apply-function-defs\n";

/// Where a proof goes.
pub(crate) enum Output<'a> {
    /// A proof of the script's assertions.
    Proof(&'a mut dyn Write),
    /// A proof that is complete with a script of its own.
    WithProblem { proof: &'a mut dyn Write, problem: &'a mut dyn Write },
}

/// Writes the proof of a refutation. `variables` has the names that scripts have declared.
pub(crate) fn write(
    record: &Record<'_>,
    (source, terms): (&mut Source, &mut Terms),
    variables: &HashMap<Term, &[u8]>,
    limits: &Limits,
    output: Output<'_>,
) -> Result<(), ProofError> {
    if let Some(obstacle) = &source.obstacle {
        return Err(obstacle.clone().into());
    }
    let (exprs, known_terms) = (source.exprs.len(), terms.len());
    let written = Prover::prove_all(record, source, terms, limits).and_then(|(steps, last)| {
        let expands_definitions =
            source.expanded > 0 || matches!(output, Output::WithProblem { .. });
        let names = Names { variables, definitions: &source.names, expands_definitions };
        let mut printer = Printer::new((&source.exprs, terms), &steps, last, names);
        let out = match output {
            Output::Proof(out) => {
                out.write_all(if expands_definitions { EXPANDED.as_bytes() } else { b"" })?;
                printer.define_leftovers();
                out
            }
            Output::WithProblem { proof, problem } => {
                problem.write_all(&printer.problem())?;
                proof
            }
        };
        Ok(printer.proof(out)?)
    });
    source.exprs.truncate(exprs);
    terms.truncate(known_terms);
    written
}
