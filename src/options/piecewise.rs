//! The switches and schedules of the searches over the inputs of piecewise-linear definitions.

use super::cdcl::may_add_atoms;
use super::{Options, options, schedules};

impl Options {
    pub(crate) fn searches_inputs(&self) -> bool {
        (self.piecewise.local_search || self.piecewise.bound_definitions) && may_add_atoms(self)
    }
}

options! {
    PiecewiseOptions in piecewise {
        /// Where a few inputs define all other variables, look for a model by changing the inputs
        "local-search" "" local_search: bool = true,
            needs "--search cdcl, --theory simplex and --simplify" if may_add_atoms;
        /// Carry the bounds of inputs through ite and definitions, and halve their ranges
        "bound-definitions" "" bound_definitions: bool = true,
            needs "--search cdcl, --theory simplex and --simplify" if may_add_atoms;
    }
}

schedules! {
    PiecewiseSchedules {
        /// The fewest reals with a choice of values for which the searches over inputs start.
        fewest_choices = 16, short 1;
        /// The fewest such reals for each input. Branch and bound takes half as many, and does not
        /// count the inputs that it can halve.
        choices_per_input = 2, short 0;
        /// With so many monomials for each column, they start before the SAT core does.
        dense_monomials = 3, short 0;
        /// Otherwise they wait until the SAT core has spent so many ticks for each variable and
        /// each monomial.
        waiting_ticks = 20_000, short 0;
        /// The fewest ticks in their first turn.
        first_ticks = 1 << 20, short 20_000;
    }
}
