//! Interval constraint propagation inside CDCL, for nonlinear formulas and integer variables.
//!
//! `translate` breaks the formulas into a `network`, which the `search` narrows and splits with the
//! rules of `contract`. From time to time, as `schedule` has it, `witness` tries to find a model in
//! the current box, and `relaxation` to refute the formulas by the simplex.
//!
//! Invariant: a verdict of sat or unsat is proved. A box that is merely narrow is a candidate.

mod contract;
mod interval;
mod linear;
mod network;
mod polynomial;
mod relaxation;
mod schedule;
mod search;
#[cfg(test)]
mod tests;
mod translate;
mod witness;

use hashbrown::HashMap;
pub(crate) use interval::Interval;
pub(crate) use linear::{LinearAnswer, LinearSolver};
pub(crate) use schedule::solve;

use crate::limits::{Limits, UnknownReason};
use crate::options::Options;
use crate::statistics::counters;
use crate::term::{Model, Term, Terms};

counters! {
    IcpCounters {
        decisions,
        conflicts,
        propagations,
        restarts,
        learnt_literals,
        icp_splits,
        icp_contractions,
        icp_deductions,
        /// Bounds that compression kept out of the implication graph.
        icp_removed_nodes,
        /// What those nodes would have taken, in all.
        icp_saved_bytes,
        /// What the longer reasons of the other nodes took, in all.
        icp_added_bytes,
        icp_peak_graph_bytes,
        icp_candidates,
        icp_model_attempts,
        icp_proved_by_point,
        icp_proved_by_box,
        icp_refuted_by_relaxation,
    }
}

pub(crate) struct Task<'a> {
    terms: &'a Terms,
    formulas: &'a [Term],
    /// Their subterms without negations, arguments first.
    subterms: Vec<Term>,
    options: &'a Options,
    limits: &'a Limits,
    linear: LinearSolver<'a>,
}

impl<'a> Task<'a> {
    pub(crate) fn new(
        terms: &'a Terms,
        formulas: &'a [Term],
        options: &'a Options,
        limits: &'a Limits,
        linear: LinearSolver<'a>,
    ) -> Result<Self, UnknownReason> {
        let mut verdict = Ok(());
        let subterms = terms.subterms(formulas, |_| {
            verdict = verdict.and_then(|()| limits.check());
            verdict.is_ok()
        });
        verdict?;
        Ok(Self { terms, formulas, subterms, options, limits, linear })
    }
}

pub(crate) enum Verdict {
    Sat(Model),
    Unsat,
    /// With the first candidate, if the search met one.
    Unknown(UnknownReason, Option<Candidate>),
}

/// A narrow box that propagation could not refute. It need not hold a solution.
#[derive(Default)]
pub(crate) struct Candidate {
    pub(crate) truths: HashMap<Term, bool>,
    pub(crate) intervals: HashMap<Term, Interval>,
}
