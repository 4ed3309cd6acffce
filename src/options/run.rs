//! Options on limits and on what an answer comes with.

use std::time::Duration;

use super::{TheoryKind, choices, options};

/// The most digits that a value is printed with.
pub(crate) const MOST_DECIMALS: u64 = 100_000;

choices! {
    /// Whose reading of SMT-LIB counts where they differ.
    Dialect {
        /// SMT-LIB as it is specified
        Standard = "standard",
        /// Z3's options, replies and leniencies, for tools that were written for it
        Z3 = "z3",
        /// Like z3, without the line break after values, which pySMT takes for the next reply
        PySmt = "pysmt",
    }
}

options! {
    RunOptions in run {
        /// Answer unknown when a check has taken this long. Reading the commands that lead up to
        /// it counts too; waiting for them does not
        "timeout" "SECONDS" timeout: Option<Duration> = None;
        /// Answer unknown when the process holds this much memory
        "memory-limit" "MB" memory_limit: Option<u64> = None;
        /// The same seed, flags and input give the same search
        "seed" "N" seed: u64 = 0;
        /// Print the model after each sat
        "model" "" model: bool = false;
        /// Print values as decimals, cut after this many digits and then marked with ?
        "decimal" "DIGITS" decimal: Option<u64> = None,
            needs "at most 100000 digits" if |options| options.run.decimal <= Some(MOST_DECIMALS);
        /// Check each answer independently before giving it
        "certify" "" certify: bool = false;
        /// Keep what is needed to give a proof in Alethe after unsat
        "produce-proofs" "" produce_proofs: bool = false,
            needs "a --theory other than icp"
            if |options| !options.run.produce_proofs || options.search.theory != TheoryKind::Icp;
        /// Shrink each unsat core until no member can be left out
        "minimal-cores" "" minimal_cores: bool = false;
        /// After each answer, print the N conjunctions that cost the theory most, as SMT-LIB
        "hardest" "N" hardest: u64 = 0;
        /// Whose reading of SMT-LIB counts where they differ
        "dialect" "NAME" dialect: Dialect = Dialect::Standard;
        /// Warn on standard error where the input is probably a mistake
        "warnings" "" warnings: bool = true;
        /// Above 0, print lines of progress on standard error; above 1, ten times as often
        "verbosity" "LEVEL" verbosity: u64 = 0;
    }
}
