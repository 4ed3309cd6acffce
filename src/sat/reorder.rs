//! Fresh starts: now and then the search forgets its activities and phases, and keeps its clauses.
//!
//! On satisfiable formulas, an unlucky start can hold the search in a hard region for a hundred
//! times longer than a lucky one needs, and an ordinary restart leads straight back there.

use std::mem::replace;

use super::order::Order;
use super::{Phases, Sat, Theory};

impl Sat {
    pub(super) fn is_reorder_due(&self) -> bool {
        let next = self.counters.reorders + 1;
        let due = self.schedules.reorder_gap.saturating_mul(next * (next + 1) / 2);
        self.techniques.reorder && self.counters.conflicts >= due
    }

    /// Undoes the decisions above the `assumed` levels, and shuffles the order of the input a little.
    pub(super) fn reorder<T: Theory + ?Sized>(&mut self, assumed: u32, theory: &mut T) {
        self.counters.reorders += 1;
        log::debug!("activities and phases forgotten after {} conflicts", self.counters.conflicts);
        self.backtrack(assumed, theory);
        let mut order = Order::new(self.random.u64(1..));
        self.is_atom.ids().for_each(|var| order.add(var, self.is_atom[var]));
        let mut phases = Phases::default();
        phases.resize(self.variables());
        let forgotten = (replace(&mut self.order, order), replace(&mut self.phases, phases));
        self.change_strategy(forgotten);
    }
}
