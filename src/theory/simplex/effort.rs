//! The record from which the simplex decides when another engine should take over.

#[derive(Default)]
pub(super) struct Effort {
    /// The tableau's work when the cost of its pivots was last judged.
    pub(super) work: u64,
    /// The number of pivots at that time.
    pub(super) pivots: u64,
    /// How often the floating-point simplex has failed. Each failure doubles the work that the
    /// tableau does before the next attempt, so failing takes a shrinking share of the time.
    pub(super) failures: u32,
    /// The same for presolve, less one for each of its successes.
    pub(super) presolve_failures: u32,
    /// The work at which the graph of differences is tried. None if it has been in this search.
    pub(super) graph_due: Option<u64>,
    /// How many graphs have been built and dropped.
    pub(super) graphs: u32,
}
