//! Options of interval constraint propagation.

use super::{Options, TheoryKind, options, schedules};

impl Options {
    /// Whether a nonlinear formula may go to interval propagation.
    pub(crate) fn allows_icp(&self) -> bool {
        self.search.theory == TheoryKind::Icp || !self.was_given("theory")
    }
}

/// Interval propagation has a search of its own, which the flags of the others do not reach.
pub(super) fn stands_alone(options: &Options) -> bool {
    options.search.theory != TheoryKind::Icp
        || !["search", "polarity", "hardest"].iter().any(|name| options.was_given(name))
}

options! {
    IcpOptions in icp {
        /// Split no real interval that is at most this wide
        "icp-min-width" "WIDTH" min_width: f64 = 1e-9,
            needs "--theory icp, or no --theory" if Options::allows_icp;
        /// Drop a deduced bound that gains less than this, unless it cuts off an eighth of the
        /// interval or settles its sign
        "icp-min-progress" "WIDTH" min_progress: f64 = 1e-3,
            needs "--theory icp, or no --theory" if Options::allows_icp;
        /// Answer unknown after this many narrow boxes that are neither refuted nor proved
        "icp-candidates" "N" candidates: u64 = 500,
            needs "--theory icp, or no --theory" if Options::allows_icp;
        /// Keep intermediate bounds out of the implication graph
        "icp-compression" "" compression: bool = true,
            needs "--theory icp, or no --theory" if Options::allows_icp;
        /// Also try to refute a linear relaxation of a nonlinear formula, by the simplex
        "icp-relaxation" "" relaxation: bool = true,
            needs "--theory icp, or no --theory" if Options::allows_icp;
    }
}

schedules! {
    IcpSchedules {
        /// The learnt clauses at which the worse half is first dropped. Few, because each new bound
        /// visits all the watches of its side.
        icp_first_reduction = 1000, short 16;
        /// How much that number grows at each reduction.
        icp_reduction_step = 50, short 4;
        /// Small deductions on bounded intervals that one check accepts at level 0, where none is
        /// ever undone. They take a second or so on a formula that converges slowly.
        icp_root_deductions = 1 << 23, short 1 << 10;
    }
}
