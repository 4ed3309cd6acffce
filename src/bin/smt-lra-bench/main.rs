//! Runs solvers side by side.

fn main() {}
