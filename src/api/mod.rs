//! The public API. `lib.rs` exports it.

mod error;
mod expression;
mod lower;
mod operators;
mod options;
mod script;
mod solver;

pub use error::{Error, ErrorKind};
pub use expression::{Bool, Real};
pub use options::{OptionInfo, Options};
pub use script::Script;
pub use solver::{Interrupter, Solver};
