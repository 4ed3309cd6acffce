//! One switch for each technique for difference constraints; and their schedules.

use super::search::is_cdcl_with_simplex;
use super::{Options, Polarity, options, schedules};

fn has_graph(options: &Options) -> bool {
    is_cdcl_with_simplex(options) && options.simplex.graph && !options.search.is_lazy()
}

impl Options {
    pub(crate) fn propagates_differences(&self) -> bool {
        self.difference.propagate && has_graph(self)
    }
}

options! {
    DifferenceOptions in difference {
        /// Assign the atoms that the asserted differences imply
        "propagate-differences" "" propagate: bool = true,
            needs "--search cdcl, --theory simplex, --graph and an eager --theory-check"
            if |o| has_graph(o) || !o.difference.propagate;
        /// In a job shop, look for a schedule by tabu search, and decide by it
        "tabu" "" tabu: bool = true, needs "--propagate-differences and --polarity pivot"
            if |o| o.propagates_differences() && o.search.polarity == Polarity::Pivot
                || !o.difference.tabu;
    }
}

schedules! {
    DifferenceSchedules {
        /// Conflicts of the theory after which a propagator is first considered. Each later
        /// census takes twice as many.
        first_census = 16, short 1;
        /// The least percentage of the negative cycles that must pass through a hub.
        hub_percent = 50, short 50;
        /// Backtracks after which a propagator is first judged. Each later term is twice as long.
        first_review = 200, short 8;
        /// The propagator's work, for each literal, before the tabu search first gets its share.
        first_tabu = 100, short 1;
        /// Steps without a better schedule, after which the tabu search goes back to the best.
        tabu_patience = 20_000, short 10;
        /// So many new edges at once are added in a random order.
        shuffled_batch = 1000, short 4;
    }
}
