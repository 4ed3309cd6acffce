//! Restarts on the Luby schedule.

use super::{Sat, Theory};
use crate::limits::Limits;
use crate::options::Options;

pub(crate) struct Restarts {
    /// Knuth's reluctant doubling: the second number runs through 1, 1, 2, 1, 1, 2, 4, …
    luby: (u64, u64),
    conflicts: u64,
    /// Conflicts in the shortest run.
    unit: u64,
}

impl Restarts {
    pub(crate) fn new(options: &Options) -> Self {
        Self { luby: (1, 1), conflicts: 0, unit: options.search.schedules.cdcl.restart_unit }
    }

    pub(crate) fn count_conflict(&mut self) {
        self.conflicts += 1;
    }

    /// Whether there has been no conflict since the last restart.
    pub(super) fn is_fresh(&self) -> bool {
        self.conflicts == 0
    }

    pub(crate) fn due(&self) -> bool {
        self.conflicts >= self.unit * self.luby.1
    }

    pub(crate) fn advance(&mut self) {
        let (u, v) = self.luby;
        self.luby = if u & u.wrapping_neg() == v { (u + 1, 1) } else { (u, 2 * v) };
        self.conflicts = 0;
    }
}

impl Sat {
    /// Undoes the decisions above the `assumed` levels.
    pub(super) fn restart<T: Theory + ?Sized>(
        &mut self,
        assumed: u32,
        theory: &mut T,
        limits: &Limits,
    ) {
        self.counters.restarts += 1;
        log::debug!(
            "restart {} after {} conflicts, from level {}",
            self.counters.restarts,
            self.counters.conflicts,
            self.trail.level()
        );
        if self.restarts.due() {
            self.restarts.advance();
            self.restarts.unit = self.restart_unit();
        }
        self.backtrack(assumed, theory);
        self.strategy.restarts += 1;
        self.plan_first_fail();
        theory.restart(&|| self.goals.pairs(&self.trail), limits);
    }
}
