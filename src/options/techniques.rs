//! One switch for each technique of the default configuration, to measure what it is worth.

use super::options;

options! {
    Techniques in techniques {
        /// Keep the decisions that a restart would repeat
        "reuse-trail" "" reuse_trail: bool = true;
        /// Keep no row for a form that is within its bounds
        "sleep-satisfied" "" sleep_satisfied: bool = true;
    }
}
