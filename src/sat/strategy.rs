//! A second strategy for a search that drags on.
//!
//! No polarity suits every formula: the theory's point can lead the search away from all models,
//! where a constant polarity finds one at once. So after its first few fresh starts (`reorder.rs`), a
//! search gives every other slice to an *excursion* with another polarity and a fresh order. The
//! main strategy goes on after each with the activities and phases that it had, which a refutation
//! needs. All learnt clauses are shared.

use super::cases::Cases;
use super::first_fail::FirstFail;
use super::order::Order;
use super::{Phases, Sat};
use crate::options::Polarity;

/// Those of the excursions, in turn.
const POLARITIES: [Polarity; 4] =
    [Polarity::False, Polarity::Saved, Polarity::Pivot, Polarity::Random];

#[derive(Default)]
pub(super) struct Strategy {
    /// The conflicts, the restarts and the fresh starts in this check.
    pub(super) conflicts: u64,
    pub(super) restarts: u64,
    slices: u64,
    /// Where the counter of the theory's conflicts stood before this check.
    earlier_theory_conflicts: u64,
    /// During an excursion, the state of the main strategy.
    parked: Option<(Order, Phases)>,
    pub(super) cases: Option<Cases>,
    pub(super) first_fail: Option<FirstFail>,
}

impl Sat {
    /// Whether the theory has found at most this percentage of the check's conflicts.
    pub(super) fn theory_share_is_within(&self, percent: u64) -> bool {
        let found = self.counters.theory_conflicts - self.strategy.earlier_theory_conflicts;
        100 * found <= percent.saturating_mul(self.strategy.conflicts)
    }

    /// Conflicts in the shortest run between restarts. Frequent ones suit the main strategy's
    /// refutation, and rare ones let an excursion get to a model.
    pub(super) fn restart_unit(&self) -> u64 {
        let is_long = self.strategy.conflicts >= self.schedules.long_search;
        match is_long && self.strategy.parked.is_none() {
            true => self.schedules.long_restart_unit,
            false => self.schedules.restart_unit,
        }
    }

    /// After a fresh start, which has `forgotten` this order and these phases.
    pub(super) fn change_strategy(&mut self, forgotten: (Order, Phases)) {
        self.strategy.slices += 1;
        if let Some((order, phases)) = self.strategy.parked.take() {
            self.order.resume(&order);
            self.phases = phases;
            self.phases.resize(self.variables());
            self.polarity = Polarity::Pivot;
        } else if self.techniques.excursions
            && self.polarity == Polarity::Pivot
            && self.strategy.slices > self.schedules.fresh_starts
        {
            self.polarity = POLARITIES[self.counters.excursions as usize % POLARITIES.len()];
            self.counters.excursions += 1;
            self.strategy.parked = Some(forgotten);
            log::info!("the search drags on: trying polarity {:?}", self.polarity);
        }
    }

    /// At the end of a check. The next one starts with the main polarity.
    pub(crate) fn end_strategy(&mut self) {
        if std::mem::take(&mut self.strategy).parked.is_some() {
            self.polarity = Polarity::Pivot;
        }
        self.strategy.earlier_theory_conflicts = self.counters.theory_conflicts;
    }
}
