//! The schedule of restarts within a check. A restart lets the heuristic choose the first
//! variables anew.

/// Conflicts in the first run.
const FIRST_RUN: u64 = 50;
/// Each run is longer than the one before by one part in so many.
const GROWTH: u64 = 8;
/// One run in so many adds no collapsing inequalities, for the sake of termination.
const QUIET_PERIOD: u64 = 16;

pub(super) struct Runs {
    pub(super) conflicts: u64,
    pub(super) restarts: u64,
    length: u64,
    end: u64,
}

impl Default for Runs {
    fn default() -> Self {
        Self { conflicts: 0, restarts: 0, length: FIRST_RUN, end: FIRST_RUN }
    }
}

impl Runs {
    pub(super) fn may_add(&self) -> bool {
        self.restarts % QUIET_PERIOD != QUIET_PERIOD - 1
    }

    pub(super) fn restart_if_due(&mut self) -> bool {
        let is_due = self.conflicts >= self.end;
        if is_due {
            self.restarts += 1;
            self.length += self.length / GROWTH;
            self.end = self.conflicts + self.length;
        }
        is_due
    }
}
