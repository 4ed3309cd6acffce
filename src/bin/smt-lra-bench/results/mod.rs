//! The record of one run, and the CSV files that hold such records.

mod columns;
mod journal;
mod merge;
mod read;
mod record;
mod roster;

pub use journal::Journal;
pub use merge::merge;
pub use record::{Answer, Outcome, Provenance, Record, Setting, Stats, parse_stats};
pub use roster::Roster;
