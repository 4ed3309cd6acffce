//! `smt-lra-bench` as a user sees it, with shell scripts standing in for solvers.

#![cfg(all(unix, feature = "cli"))]

mod compare;
mod disguise;
mod extract;
mod generate;
mod inputs;
mod lab;
mod optima;
mod paper;
mod report;
mod resume;
mod run;
mod shapes;
