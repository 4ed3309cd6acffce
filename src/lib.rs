//! An exact, fast SMT solver for quantifier-free linear real arithmetic.
//!
//! A [`Solver`] takes formulas that are built from [`Real`] and [`Bool`] terms, or SMT-LIB text
//! through [`Solver::run`]. Values come back as exact rationals.
//!
//! ```
//! use smt_lra::{Answer, BigRational, Solver};
//!
//! let mut solver = Solver::new();
//! let (x, y) = (solver.new_real(), solver.new_real());
//! solver.assert((&x + &y).equals(1) & (&x - 2 * &y).equals(0))?;
//! assert_eq!(solver.check()?, Answer::Sat);
//! assert_eq!(solver.value(&x)?, BigRational::new(2.into(), 3.into()));
//!
//! solver.push();
//! solver.assert(y.less_than(0) | y.greater_than(1))?;
//! assert_eq!(solver.check()?, Answer::Unsat);
//! solver.pop()?;
//! assert_eq!(solver.check()?, Answer::Sat);
//! # Ok::<(), smt_lra::Error>(())
//! ```
//!
//! The default feature `cli` only builds the binaries: a library user can turn it off.

mod alethe;
mod api;
mod cells;
mod certify;
mod encode;
mod engine;
mod hash;
mod icp;
mod index;
mod input;
mod interpolate;
mod interpreter;
mod limits;
mod literal;
mod number;
mod optimize;
mod options;
mod parallel;
mod piecewise;
mod proof;
mod sat;
mod simplify;
mod solver;
mod statistics;
mod term;
mod theory;

pub use api::Proof;
pub use api::{
    Bool, Error, ErrorKind, Interrupter, Objective, Optimum, OptionInfo, Options, Real, Script,
    Solver,
};
pub use api::{Expression, Goal, Operator, Shape};
pub use input::{Format, Origin};
pub use limits::UnknownReason;
pub use num_rational::BigRational;
pub use solver::Answer;
pub use statistics::Statistics;

/// Runs the examples of the manual as tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;
