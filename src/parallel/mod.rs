//! One search on many cores: workers that race and share clauses in one process, and parts of the
//! search space for processes that share nothing.

mod partition;
mod portfolio;
mod race;

pub(crate) use partition::Split;
pub(crate) use race::{Helper, Question, Refuted, Team};
