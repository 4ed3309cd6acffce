//! Chronological backtracking (Nadel and Ryvchin, "Chronological Backtracking").
//!
//! A long backjump undoes decisions that mostly have nothing to do with the conflict, and that the
//! search would make again. So only the conflict's level is undone. The learnt clause still implies
//! its literal on the lower level, which puts the trail out of order.

use super::{Lit, Sat};

impl Sat {
    /// The level to go back to, for a learnt clause that implies its literal on level `implied`.
    pub(super) fn backjump_target(&mut self, implied: u32) -> u32 {
        let level = self.trail.level();
        let is_short = u64::from(level - implied) <= self.schedules.longest_jump;
        if !self.techniques.chrono || implied == 0 || is_short {
            return implied;
        }
        self.counters.short_backtracks += 1;
        level - 1
    }

    /// The literals from `position` on were just implied by `cause`. If that belongs to a lower
    /// level than the current one, each of them gets the highest level in its reason.
    #[inline]
    pub(super) fn lower_implied(&mut self, cause: Lit, position: usize) {
        if self.trail.level_of(cause.var()) == self.trail.level() {
            return;
        }
        for position in position..self.trail.literals.len() {
            let var = self.trail.literals[position].var();
            let level = self.trail.highest_level(self.trail.reason(var).antecedents(&self.clauses));
            self.trail.set_level(var, level);
        }
    }
}
