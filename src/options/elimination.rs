//! Options of Fourier–Motzkin elimination and Chernikov's variant.

use super::{Options, TheoryKind, options};

fn is_chosen(options: &Options) -> bool {
    matches!(options.search.theory, TheoryKind::FourierMotzkin | TheoryKind::Chernikov)
}

options! {
    EliminationOptions in elimination {
        /// Answer unknown when an elimination leaves more constraints than this
        "fm-limit" "N" limit: u64 = 1_000_000,
            needs "--theory fm or --theory chernikov" if is_chosen;
    }
}
