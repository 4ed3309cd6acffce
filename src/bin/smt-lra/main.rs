//! The solver's command line.

fn main() {}
