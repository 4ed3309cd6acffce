//! Options for several threads on one check, and for one part of a check; and their schedules.

use std::num::NonZero;

use super::declare::OptionValue;
use super::search::is_cdcl;
use super::{Options, TheoryKind, options, schedules};

const MOST_THREADS: u64 = 1024;
const MOST_PARTS: u64 = 4096;

/// One of so many parts, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Part {
    pub(crate) number: u64,
    pub(crate) parts: u64,
}

impl OptionValue for Part {
    fn parse(text: &str) -> Result<Self, String> {
        let read = |(number, parts): (&str, &str)| {
            Some(Self { number: number.parse().ok()?, parts: parts.parse().ok()? })
        };
        let is_valid = |part: &Self| (1..=part.parts).contains(&part.number);
        let part = text.split_once('/').and_then(read).filter(is_valid);
        part.filter(|part| part.parts <= MOST_PARTS)
            .ok_or_else(|| format!("I/N, with I from 1 to N and N at most {MOST_PARTS}"))
    }

    fn show(&self) -> String {
        format!("{}/{}", self.number, self.parts)
    }
}

/// Whether the search is one that can be divided. A proof or an interpolant needs the whole
/// refutation in one record.
fn is_divisible(options: &Options) -> bool {
    is_cdcl(options) && options.search.theory != TheoryKind::Icp && !options.keeps_resolution()
}

options! {
    ParallelOptions in parallel {
        /// Workers on a check that proves hard; 0 for one on each core
        "threads" "N" threads: u64 = 1,
            needs "a number up to 1024, and above 1 a run without proofs, interpolants, \
                   --search cells or --theory icp"
            if |o| o.parallel.threads == 1 || o.parallel.threads <= MOST_THREADS && is_divisible(o);
        /// Search only the I-th of N parts. The formula is sat if any part is, and unsat if all are
        "partition" "I/N" partition: Option<Part> = None,
            needs "a run without proofs, interpolants, --minimal-cores, --search cells or \
                   --theory icp"
            if |options| is_divisible(options) && !options.run.minimal_cores;
    }
}

impl ParallelOptions {
    pub(crate) fn workers(&self) -> usize {
        match self.threads {
            0 => std::thread::available_parallelism().map_or(1, NonZero::get),
            threads => threads as usize,
        }
    }
}

schedules! {
    ParallelSchedules {
        /// The looks at the limits for which a search stays on one thread. There is one for each
        /// conflict, and about one for each pivot.
        solo_polls = 1000, short 0;
        /// In one of so many races the first worker only waits, so that tests see the others win.
        wait_every = u32::MAX as u64, short 2;
        /// The highest glue of a learnt clause that is shared.
        shared_glue = 6, short 3;
        /// The most literals in such a clause.
        shared_length = 30, short 8;
        /// The most literals in a lemma of the theory that is shared.
        shared_lemma_length = 4, short 4;
        /// The most atoms that a worker makes because a shared clause has them.
        foreign_atoms = 1000, short 3;
        /// The looks at the limits for which a formula is searched whole, before it is split.
        scouting_polls = 3000, short 0;
        /// The variables that lookahead tries for each split.
        lookahead_candidates = 32, short 3;
        /// More cubes make parts more alike, but each repeats much of the others' work.
        cubes_per_part = 1, short 2;
    }
}
