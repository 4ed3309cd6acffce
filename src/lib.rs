//! An exact, fast SMT solver for quantifier-free linear real arithmetic.

mod encode;
mod index;
mod limits;
mod number;
mod options;
mod sat;
mod solver;
mod statistics;
mod term;
mod theory;
