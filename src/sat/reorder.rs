//! Fresh starts: now and then the search forgets its activities and phases, and keeps its clauses.
//!
//! On satisfiable formulas, an unlucky start can hold the search in a hard region for a hundred
//! times longer than a lucky one needs, and an ordinary restart leads straight back there.

use super::order::Order;
use super::{Phases, Sat, Theory};

/// Conflicts before the first fresh start, and by which each gap is longer than the last.
const GAP: u64 = if cfg!(test) { 6 } else { 1000 };

impl Sat {
    pub(super) fn is_reorder_due(&self) -> bool {
        let next = self.counters.reorders + 1;
        self.techniques.reorder && self.counters.conflicts >= GAP * next * (next + 1) / 2
    }

    /// Undoes the decisions above the `assumed` levels, and shuffles the order of the input a little.
    pub(super) fn reorder<T: Theory + ?Sized>(&mut self, assumed: u32, theory: &mut T) {
        self.counters.reorders += 1;
        self.backtrack(assumed, theory);
        self.order = Order::new(self.random.u64(1..));
        self.is_atom.ids().for_each(|var| self.order.add(var, self.is_atom[var]));
        self.phases = Phases::default();
        self.phases.resize(self.variables());
    }
}
