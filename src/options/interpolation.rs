//! Whether interpolants can be asked for, and how strong they are.

use super::{choices, options};

choices! {
    /// What resolution does with an atom that both sides have.
    Labelling {
        /// The strongest interpolants
        McMillan = "mcmillan" | "0",
        /// Symmetric in the two sides
        Pudlak = "pudlak" | "1",
        /// The dual of mcmillan: the weakest
        Dual = "dual" | "2",
    }
}

choices! {
    /// What a lemma of arithmetic contributes.
    Summation {
        /// The weighted sum of the first side's comparisons
        Farkas = "farkas" | "0",
        /// The negated sum of the second side's: weaker
        DualFarkas = "dual" | "2",
        /// A conjunction of independent parts of the first sum: the strongest
        Decomposed = "decomposed" | "4",
        /// The dual of decomposed: the weakest
        DualDecomposed = "dual-decomposed" | "5",
    }
}

options! {
    InterpolationOptions in interpolation {
        /// Keep what get-interpolants needs after unsat
        "produce-interpolants" "" produce: bool = false;
        /// How interpolants are drawn from resolution steps
        "interpolation-bool-algorithm" "NAME" labelling: Labelling = Labelling::McMillan;
        /// How interpolants are drawn from lemmas of arithmetic
        "interpolation-lra-algorithm" "NAME" summation: Summation = Summation::Farkas;
    }
}
