//! One switch for each pass of simplification, to measure what it is worth.

use super::search::is_simplex;
use super::{Options, options};

pub(super) fn simplifies(options: &Options) -> bool {
    is_simplex(options) && options.simplify.simplify
}

options! {
    SimplifyOptions in simplify {
        /// Rewrite the assertions before they are encoded. Without it the atoms are those of the input
        "simplify" "" simplify: bool = true, needs "--theory simplex" if is_simplex;
        /// Compare reals that have one of a few values by those values
        "finite-values" "" finite_values: bool = true,
            needs "--theory simplex and --simplify" if simplifies;
        /// Project away real variables that are local to one disjunction
        "project" "" project: bool = true,
            needs "--theory simplex and --simplify" if simplifies;
        /// Solve an equation under a guard for a variable that matters only under that guard
        "solve-guarded" "" solve_guarded: bool = true,
            needs "--theory simplex and --simplify" if simplifies;
        /// Lift a real ite out of the atoms that compare it
        "lift-ite" "" lift_ite: bool = true,
            needs "--theory simplex and --simplify" if simplifies;
        /// Turn tables over Boolean variables, and sums of ite over constants, into linear terms
        "linearize" "" linearize: bool = true,
            needs "--theory simplex and --simplify" if simplifies;
        /// Simplify the assertions with those that are literals
        "propagate-facts" "" propagate_facts: bool = true,
            needs "--theory simplex and --simplify" if simplifies;
        /// Solve asserted equations and substitute the solutions
        "solve-equations" "" solve_equations: bool = true,
            needs "--theory simplex and --simplify" if simplifies;
    }
}
