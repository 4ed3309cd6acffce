//! Options on limits and on what an answer comes with.

use std::time::Duration;

use super::options;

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
        /// Print values as decimals with this many digits after the point
        "decimal" "DIGITS" decimal: Option<u64> = None;
        /// Check each answer independently before giving it
        "certify" "" certify: bool = false;
        /// Shrink each unsat core until no member can be left out
        "minimal-cores" "" minimal_cores: bool = false;
    }
}
