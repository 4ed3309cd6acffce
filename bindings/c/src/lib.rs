//! The solver as a C library. The doc comments of the exported items become `include/smt_lra.h`.
//!
//! Invariant: every exported function that can panic runs inside [`boundary::guard`].
//!
//! The functions that take raw pointers all ask the same of their callers: each is null, or is a
//! string that ends in a zero byte, or an array of the stated length.

#![allow(clippy::missing_safety_doc)]

// The header follows this order.
mod boundary;
mod state;

mod solver;
mod terms;

mod results;

mod objectives;

#[cfg(panic = "abort")]
compile_error!("a panic would abort the host: build with `--profile bindings`");
