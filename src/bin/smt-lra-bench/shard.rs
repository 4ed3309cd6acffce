//! One part of a run that is spread over machines.

use std::fmt::{self, Display};
use std::str::FromStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shard {
    /// From 1 to `count`.
    pub index: usize,
    pub count: usize,
}

impl Shard {
    /// Files are dealt in turn, so that each shard gets its share of every family. All runs on a
    /// file stay in one shard, so that unequal machines favour no solver.
    pub fn holds(self, position: usize) -> bool {
        position % self.count + 1 == self.index
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        // Results spell it `2 of 8`, because a spreadsheet takes `2/8` for a date.
        (text.split_once('/').or_else(|| text.split_once(" of ")))
            .and_then(|(i, n)| Some(Self { index: i.parse().ok()?, count: n.parse().ok()? }))
            .filter(|shard| (1..=shard.count).contains(&shard.index))
            .ok_or_else(|| "a shard is I/N with I from 1 to N, as in 2/8".to_owned())
    }
}

impl Display for Shard {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} of {}", self.index, self.count)
    }
}
