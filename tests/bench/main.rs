//! `smt-lra-bench` as a user sees it, with shell scripts standing in for solvers.

#![cfg(all(unix, feature = "cli"))]

mod inputs;
mod lab;
mod resume;
mod run;
