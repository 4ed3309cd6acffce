//! Options of bound propagation. The aliases are the names in "Bound Propagation for Arithmetic
//! Reasoning in Vampire".

use std::num::NonZeroU32;

use super::declare::OptionValue;
use super::{Options, TheoryKind, choices, options};

choices! {
    /// Which variable is decided next.
    VariableRule {
        /// Any, all equally likely
        Random = "random",
        /// The first in a fixed order: the minimum-degree order, once a check proves hard
        First = "first",
        /// The one whose bounds are closest
        TightestBound = "tightest-bound" | "tightest_bound",
        /// The one in most conflicts
        Conflicting = "conflicting",
        /// The one in most conflicts and collapsing inequalities
        ConflictingAndCollapsing = "conflicting-and-collapsing" | "conflicting_and_collapsing",
        /// The one in most recent conflicts
        RecentConflicting = "recent-conflicting" | "recent_conflicting",
        /// The one in most recent collapsing inequalities
        RecentCollapsing = "recent-collapsing" | "recent_collapsing",
    }
}

choices! {
    /// Where between its bounds a decided variable goes.
    ValueRule {
        /// A random value
        Random = "random",
        /// The value nearest to zero
        Smallest = "smallest",
        /// The lower and the upper bound in turn
        Alternating = "alternating",
        /// The lower bound
        LowerBound = "lower-bound" | "lower_bound",
        /// The upper bound
        UpperBound = "upper-bound" | "upper_bound",
        /// The middle
        Middle = "middle",
        /// Just inside one of the bounds
        Tight = "tight",
        /// The first midpoint inside, halving from the integers around the bounds
        Binary = "binary-decomposition" | "bmp",
        /// The fraction with the least denominator
        ContinuedFraction = "continued-fraction" | "cf",
    }
}

impl OptionValue for NonZeroU32 {
    fn parse(text: &str) -> Result<Self, String> {
        text.parse().map_err(|_| "a whole number from 1 to 2^32 - 1".into())
    }

    fn show(&self) -> String {
        self.to_string()
    }
}

fn is_chosen(options: &Options) -> bool {
    options.search.theory == TheoryKind::Bpa
}

options! {
    BpaOptions in bpa {
        /// Which variable is decided next
        "bpa-variable" "RULE" variable: VariableRule = VariableRule::Conflicting,
            needs "--theory bpa" if is_chosen;
        /// Where between its bounds a decided variable goes
        "bpa-value" "RULE" value: ValueRule = ValueRule::Binary,
            needs "--theory bpa" if is_chosen;
        /// How often propagation may improve one bound between two decisions
        "bpa-improvement-limit" "K" improvement_limit: NonZeroU32 = NonZeroU32::new(3).unwrap(),
            needs "--theory bpa" if is_chosen;
        /// Propagate with collapsing inequalities too
        "bpa-add-collapsing" "" add_collapsing: bool = true,
            needs "--theory bpa" if is_chosen;
        /// Give a variable one of its earlier values where that fits
        "bpa-conservative" "" conservative: bool = true,
            needs "--theory bpa" if is_chosen;
        /// Search in floating point first, and exactly if its answer fails an exact check
        "bpa-float-first" "" float_first: bool = true,
            needs "--theory bpa" if is_chosen;
    }
}
