//! One switch for each technique of the simplex, to measure what it is worth; and its schedules.

use super::search::{is_cdcl_with_simplex, is_simplex};
use super::{options, schedules};

options! {
    SimplexOptions in simplex {
        /// Pivot in floating point where that is cheaper, and confirm each result exactly
        "float" "" float: bool = true,
            needs "--theory simplex and an eager --theory-check"
            if |o| is_simplex(o) && (!o.search.is_lazy() || !o.simplex.float);
        /// Where every form is a difference, look for negative cycles instead of pivoting
        "graph" "" graph: bool = true,
            needs "--theory simplex and an eager --theory-check"
            if |o| is_simplex(o) && (!o.search.is_lazy() || !o.simplex.graph);
        /// In integer programs, minimise the budget and branch on fractional values
        "dive" "" dive: bool = true,
            needs "--search cdcl, --theory simplex and an eager --theory-check"
            if |o| is_cdcl_with_simplex(o) && !o.search.is_lazy() || !o.simplex.dive;
        /// Look for a conflict in other violated rows before each pivot
        "early-conflicts" "" early_conflicts: bool = true, needs "--theory simplex" if is_simplex;
        /// Explain a conflict by the loosest bounds that suffice
        "weaken" "" weaken: bool = true, needs "--theory simplex" if is_simplex;
        /// Keep no row for a form that is within its bounds
        "sleep-satisfied" "" sleep_satisfied: bool = true, needs "--theory simplex" if is_simplex;
    }
}

schedules! {
    SimplexSchedules {
        /// Exact work, in coefficients computed, over which the cost of a pivot is averaged.
        pivot_cost_window = 1_000_000, short 20;
    }
}
