//! An exact, fast SMT solver for quantifier-free linear real arithmetic.

mod api;
mod certify;
mod encode;
mod index;
mod input;
mod interpreter;
mod limits;
mod number;
mod options;
mod sat;
mod simplify;
mod solver;
mod statistics;
mod term;
mod theory;

pub use api::{Error, ErrorKind, Interrupter, OptionInfo, Options, Script, Solver};
pub use input::{Format, Origin};
pub use limits::UnknownReason;
pub use statistics::Statistics;
