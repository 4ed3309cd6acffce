//! Options of the optimiser, and its schedules.

use super::{choices, options, schedules};

choices! {
    /// How several objectives combine.
    Priority {
        /// In their order: each among the models that are best for those before it
        Lex = "lex",
        /// Each by itself
        Box = "box",
        /// One more point of the Pareto front at each check
        Pareto = "pareto",
    }
}

options! {
    OptimizeOptions in optimize {
        /// Optimise the objective of an MPS file, over its linear relaxation. Print the objectives
        /// after each answer but unsat
        "optimize" "" optimize: bool = false;
        /// How several objectives combine
        "priority" "KIND" priority: Priority = Priority::Lex;
        /// After a run of improvements, ask for as much again
        "leap" "" leap: bool = true;
        /// Shrink each core of soft constraints by short searches
        "shrink-cores" "" shrink_cores: bool = true;
    }
}

schedules! {
    OptimizeSchedules {
        /// Improvements in a row after which the search leaps.
        leap_after = 3, short 1;
        /// The least number of conflicts that a leap may take.
        leap_conflicts = 200, short 2;
        /// The conflicts that an attempt to drop a member from a core may take.
        shrink_conflicts = 200, short 3;
    }
}
