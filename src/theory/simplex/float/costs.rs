//! The reduced costs that the dual simplex's ratio test works with.

/// The reduced cost of each slot, drawn when a check first needs it.
pub(super) struct Costs {
    /// By slot: the check that drew the cost, and the cost.
    pub(super) values: Vec<(u64, f64)>,
    pub(super) check: u64,
    /// The entries of the row that can enter.
    pub(super) candidates: Vec<(u32, f64)>,
}

impl Costs {
    pub(super) fn new(slots: usize) -> Self {
        Self { values: vec![(0, 0.0); slots], check: 1, candidates: Vec::new() }
    }
}
