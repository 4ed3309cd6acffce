//! One switch for each technique of the simplex, to measure what it is worth; and its schedules.

use super::search::{is_cdcl_with_simplex, is_simplex};
use super::{Options, options, schedules};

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
        /// In integer programs, minimise the objective and branch on fractional values
        "dive" "" dive: bool = true,
            needs "--search cdcl, --theory simplex and an eager --theory-check"
            if |o| is_cdcl_with_simplex(o) && !o.search.is_lazy() || !o.simplex.dive;
        /// In integer programs, tighten the relaxation with cuts on the 0/1 variables
        "cutting-planes" "" cutting_planes: bool = true,
            needs "--search cdcl, --theory simplex and an eager --theory-check"
            if |o| is_cdcl_with_simplex(o) && !o.search.is_lazy() || !o.simplex.cutting_planes;
        /// Look for a conflict in other violated rows before each pivot
        "early-conflicts" "" early_conflicts: bool = true, needs "--theory simplex" if is_simplex;
        /// Explain a conflict by the loosest bounds that suffice
        "weaken" "" weaken: bool = true, needs "--theory simplex" if is_simplex;
        /// Keep no row for a slack variable that is within its bounds
        "sleep-satisfied" "" sleep_satisfied: bool = true, needs "--theory simplex" if is_simplex;
        /// Solve chains and trees of constraints by moving values, without pivots
        "presolve" "" presolve: bool = true,
            needs "--theory simplex and an eager --theory-check"
            if |o| is_simplex(o) && (!o.search.is_lazy() || !o.simplex.presolve);
        /// Solve a floating-point basis exactly by p-adic lifting, not by rational elimination
        "p-adic" "" lifting: bool = true, needs "--theory simplex" if is_simplex;
        /// With far more constraints than variables, pivot on the most violated ones only
        "lazy-rows" "" lazy_rows: bool = true, needs "--theory simplex" if is_simplex;
    }
}

impl Options {
    pub(crate) fn adds_cutting_planes(&self) -> bool {
        self.simplex.cutting_planes
            && is_cdcl_with_simplex(self)
            && !self.search.is_lazy()
            && self.invents_atoms()
    }
}

schedules! {
    SimplexSchedules {
        /// Exact work, in coefficients computed, over which the cost of a pivot is averaged.
        pivot_cost_window = 1_000_000, short 20;
        /// What a floating-point pivot is taken to cost in that unit, whatever the size.
        float_pivot_cost = 1500, short 0;
        /// What each variable adds to that cost.
        float_pivot_cost_per_variable = 8, short 1;
        /// Pivots in one check before the leaving row is chosen by steepest edge, which takes
        /// fewer pivots but fills the tableau in.
        steepest_after = 20, short 2;
        /// Pivots in one check, beyond one for each variable, before Bland's rule takes over.
        bland_after = 1000, short 0;
        /// Steps towards one optimum after which floating point takes over, however cheap they are.
        primal_float_after = 100, short 3;
        /// Steps in a row that bring the optimum no nearer, before Bland's rule takes over.
        primal_bland_after = 200, short 1;
        /// With more rows than this in doubt, looking at each would cost far more than the pivot,
        /// so the leaving row is chosen from a sample.
        sample_pricing_above = 256, short 4;
        /// The rows in such a sample.
        pricing_sample = 32, short 2;
        /// The most lines in the index from slots to rows. Each costs a bit for every row.
        occurrence_lines = 8192, short 4;
        /// Presolve is tried when one check has taken this much work, and more for each entry.
        presolve_cost = 20_000, short 150;
        /// What each column and each coefficient adds to that work.
        presolve_cost_per_entry = 10, short 0;
        /// Beyond so many unknowns, the part of a basis that is not triangular is solved by lifting.
        lift_above = 12, short 2;
        /// Rows are added lazily when a pivot changes this many columns, and more for each variable.
        lazy_rows_above = 1000, short 0;
        /// What each variable adds to that number.
        lazy_rows_per_variable = 8, short 2;
        /// Conflicts before cutting planes are first looked for.
        cutting_planes_after = 200, short 1;
    }
}
