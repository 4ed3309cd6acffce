//! SMT-LIB's commands: symbols, scopes, options and replies.
//!
//! A [`Context`] is all that outlives one input. A [`Session`] runs one input against it.

mod benchmark;
mod budget;
mod channels;
mod commands;
mod context;
mod elaborate;
mod operators;
mod overrun;
mod print;
mod problem;
mod progress;
mod queries;
mod session;
mod settings;
mod symbols;

pub(crate) use channels::Channels;
pub(crate) use context::{Context, NOT_LINEAR};
pub(crate) use operators::Operator;
pub(crate) use session::{Failure, Session};
