//! The record of why: from each assertion to its conjuncts, their clauses, and the resolvents.
//!
//! | Part | Written by | Says |
//! |---|---|---|
//! | [`Derivation`] | `simplify/` | Which assertions and [`Inference`]s each conjunct comes from |
//! | [`Proof`] | `encode/` and `sat/` | What each literal stands for, each input clause's [`Origin`], each lemma's Farkas coefficients, and which clauses are learnt and deleted |
//! | [`Graph`] | [`Replay`], from the proof | Which clauses each needed resolvent is resolved from |
//!
//! Cores, certification, Alethe proofs and interpolants read it. With none of them on, nothing is
//! written.

mod conflict;
mod derivation;
mod error;
mod graph;
mod inference;
mod log;
mod replay;

use crate::term::Term;
pub(crate) use conflict::Conflict;
pub(crate) use derivation::{Derivation, Source};
pub(crate) use error::{CertifyError, refuse};
pub(crate) use graph::{Clause, Detail, Graph, NodeId, Rule};
pub(crate) use inference::{Branch, Deduction, Guarded, Inference, Reason, Replacement, Table};
pub(crate) use log::{Origin, Path, Proof, Step};
pub(crate) use replay::{LemmaJudge, Replay, Trusting};

/// The whole record of an answer `unsat`.
pub(crate) struct Record<'a> {
    pub(crate) graph: &'a Graph,
    /// The clause that denies the assumptions that were needed.
    pub(crate) root: NodeId,
    pub(crate) derivation: &'a Derivation,
    /// What the caller has given: the assertions, the tracked ones, and the core.
    pub(crate) premises: [&'a [Term]; 3],
}
