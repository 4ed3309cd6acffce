//! Options of conflict resolution. The aliases are the abbreviations of "Implementing Conflict
//! Resolution".

use super::{Options, TheoryKind, choices, options};

choices! {
    /// Which pair of crossing bounds is resolved.
    ConflictRule {
        /// The greatest lower and the least upper bound
        MaximalOverlap = "maximal-overlap" | "MO",
        /// The pair whose resolvent is furthest from the point
        Relaxation = "relaxation" | "RM",
        /// The oldest pair
        First = "first" | "FC",
        /// Any pair, all equally likely
        Random = "random" | "RC",
    }
}

choices! {
    /// Where between its bounds a variable goes.
    ValueRule {
        /// The lower bound
        Minimum = "minimum" | "MIN",
        /// The upper bound
        Maximum = "maximum" | "MAX",
        /// The upper and the lower bound in turn
        Swap = "swap" | "SW",
        /// A random value
        Random = "random" | "RA",
        /// The middle
        Middle = "middle" | "MP",
        /// The shortest binary fraction, nearest to the middle
        BinaryMiddle = "binary-middle" | "BMP",
    }
}

choices! {
    /// The order of the variables.
    OrderRule {
        /// Variables of short constraints lowest
        Length = "length" | "LO",
        /// Variables that share constraints with the fewest others highest
        Degree = "degree",
        /// Shuffled by the seed
        Random = "random" | "RO",
        /// Variables that the solver met first lowest
        Input = "input",
    }
}

choices! {
    /// Which resolvents join the system.
    Resolvents {
        /// Every one
        All = "all",
        /// Only the last of a cascade of conflicts
        Backjump = "backjump" | "BJ",
    }
}

choices! {
    /// The width given to an interval that lacks an end.
    HalfBounded {
        /// 1, then twice as much at each return to the level
        Doubling = "doubling" | "pow2",
        /// Always 10
        Constant = "constant" | "const10",
    }
}

choices! {
    /// How resolvents are kept short.
    Reduce {
        /// Divide by the greatest common divisor of the coefficients
        Gcd = "common-divisor" | "gcd",
        /// Leave them as they are, up to thousands of bits
        Never = "none",
    }
}

choices! {
    /// Which variables are eliminated before the search.
    Preprocess {
        /// No variable
        Off = "none",
        /// Those that are bounded from one side only
        HalfBounded = "half-bounded",
        /// Also those that are fixed, or have only a constant bound on one side
        UnitHalfBounded = "unit-half-bounded" | "prep",
    }
}

fn is_chosen(options: &Options) -> bool {
    options.search.theory == TheoryKind::Cra
}

options! {
    CraOptions in cra {
        /// Which pair of crossing bounds is resolved
        "cra-conflict" "RULE" conflict: ConflictRule = ConflictRule::MaximalOverlap,
            needs "--theory cra" if is_chosen;
        /// Where between its bounds a variable goes
        "cra-value" "RULE" value: ValueRule = ValueRule::BinaryMiddle,
            needs "--theory cra" if is_chosen;
        /// The order of the variables
        "cra-order" "RULE" order: OrderRule = OrderRule::Degree,
            needs "--theory cra" if is_chosen;
        /// Which resolvents join the system
        "cra-resolvents" "RULE" resolvents: Resolvents = Resolvents::Backjump,
            needs "--theory cra" if is_chosen;
        /// The width given to an interval that lacks an end
        "cra-half-bounded" "RULE" half_bounded: HalfBounded = HalfBounded::Doubling,
            needs "--theory cra" if is_chosen;
        /// How resolvents are kept short
        "cra-reduce" "RULE" reduce: Reduce = Reduce::Gcd,
            needs "--theory cra" if is_chosen;
        /// Which variables are eliminated before the search
        "cra-preprocess" "RULE" preprocess: Preprocess = Preprocess::UnitHalfBounded,
            needs "--theory cra" if is_chosen;
    }
}
