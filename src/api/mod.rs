//! The public API. `lib.rs` exports it.

mod counting;
mod error;
mod expression;
mod goal;
mod interpolants;
mod lower;
mod names;
mod operators;
mod optimize;
mod options;
mod proof;
mod raise;
mod script;
mod simplify;
mod solver;
mod typed;

pub use error::{Error, ErrorKind};
pub use expression::{Expression, Operator, Shape};
pub use goal::Goal;
pub use optimize::{Objective, Optimum};
pub use options::{OptionInfo, Options};
pub use proof::Proof;
pub use script::Script;
pub use solver::{Interrupter, Solver};
pub use typed::{Bool, Real};
