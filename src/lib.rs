//! An exact, fast SMT solver for quantifier-free linear real arithmetic.

mod index;
mod limits;
mod number;
mod options;
mod statistics;
mod term;
