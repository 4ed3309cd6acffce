//! What the first release wrote, accepted and compiled must keep working.
//!
//! The files in `fixtures/` come from the binaries and the source of commit 879f3ea. Never
//! regenerate or edit them: a test that fails here has found a broken promise.

#![cfg(all(unix, feature = "cli"))]

mod examples;
mod fixture;
mod runner;
mod solver;
