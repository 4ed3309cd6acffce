//! Options that choose the search and its decision heuristic.

use super::{choices, options};

choices! {
    /// The back end that decides conjunctions of atoms.
    TheoryKind {
        /// The general simplex
        Simplex = "simplex",
        /// Conflict resolution
        Cra = "cra",
        /// Bound propagation with collapsing inequalities
        Bpa = "bpa",
        /// Fourier-Motzkin elimination
        FourierMotzkin = "fm" | "fourier-motzkin",
        /// Fourier-Motzkin elimination with Chernikov's rules against redundancy
        Chernikov = "chernikov",
    }
}

choices! {
    /// How a decided atom gets its value.
    Polarity {
        /// Always false
        False = "false",
        /// The value that it had last
        Saved = "saved",
        /// A coin toss
        Random = "random",
        /// The value that it has at the theory's current point
        Pivot = "pivot",
    }
}

options! {
    SearchOptions in search {
        /// The back end for arithmetic
        "theory" "NAME" theory: TheoryKind = TheoryKind::Simplex;
        /// How a decided atom gets its value
        "polarity" "RULE" polarity: Polarity = Polarity::Pivot;
    }
}
