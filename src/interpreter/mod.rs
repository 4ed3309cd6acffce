//! SMT-LIB's commands: symbols, options, dialects and replies.
//!
//! A [`Session`] runs one input against a solver. What outlives the input, apart from the solver,
//! is the [`Environment`]. `run` is the loop; it calls `commands`, which calls
//! `declarations`, `queries`, `values` and `settings`; those have `elaborate` build their terms.

mod backlog;
mod benchmark;
mod budget;
mod channels;
mod commands;
mod declarations;
mod elaborate;
mod environment;
mod error;
mod formula;
mod interpolants;
mod literals;
mod load;
mod objectives;
mod overrun;
mod print;
mod problem;
mod progress;
mod proofs;
mod queries;
mod run;
mod session;
mod settings;
mod sorts;
mod symbols;
mod terms;
mod transcribe;
mod values;
mod variables;
mod z3;

pub(crate) use channels::Channels;
pub(crate) use environment::Environment;
pub(crate) use error::ScriptError;
pub(crate) use session::Session;
