//! Wraps a back end, and keeps the conjunctions whose checks cost it most.
//!
//! Effort is the growth of the back end's own statistics, all added up, so it repeats from run to
//! run as time would not.
//!
//! Invariant: every call is passed on unchanged, so the search is the one without a recorder.

mod script;

use super::wrapper::Wrapper;
use super::{Arithmetic, Mark};
use crate::limits::Limits;
use crate::sat::{CheckError, Lit};
use crate::statistics::Statistics;

struct Record {
    effort: u64,
    status: &'static str,
    /// Written at once, because the atoms may be forgotten.
    constraints: String,
}

pub(crate) struct Recorder {
    theory: Box<dyn Arithmetic>,
    asserted: Vec<Lit>,
    /// The back end's effort up to the end of the last check.
    spent: u64,
    /// Distinct conjunctions, hardest first, and the earlier of two that are equally hard.
    hardest: Vec<Record>,
    capacity: usize,
}

impl Recorder {
    pub(crate) fn new(theory: Box<dyn Arithmetic>, capacity: u64) -> Self {
        let capacity = usize::try_from(capacity).unwrap_or(usize::MAX);
        Self { theory, asserted: Vec::new(), spent: 0, hardest: Vec::new(), capacity }
    }

    fn effort_since_last_check(&mut self) -> u64 {
        let mut statistics = Statistics::default();
        self.theory.report(&mut statistics);
        let total: u64 = statistics.iter().map(|(_, figure)| figure as u64).sum();
        total.saturating_sub(std::mem::replace(&mut self.spent, total))
    }

    fn record(&mut self, effort: u64, status: &'static str) {
        let rank = self.hardest.partition_point(|record| record.effort >= effort);
        if effort == 0 || rank >= self.capacity || self.asserted.is_empty() {
            return;
        }
        let constraints = script::constraints(self.theory.atoms(), &self.asserted);
        match self.hardest.iter().position(|record| record.constraints == constraints) {
            Some(twin) if twin < rank => return,
            Some(twin) => drop(self.hardest.remove(twin)),
            None => self.hardest.truncate(self.capacity - 1),
        }
        self.hardest.insert(rank, Record { effort, status, constraints });
    }
}

impl Wrapper for Recorder {
    type Inner = dyn Arithmetic;

    fn inner(&self) -> &Self::Inner {
        &*self.theory
    }

    fn inner_mut(&mut self) -> &mut Self::Inner {
        &mut *self.theory
    }

    fn on_assert(&mut self, lit: Lit) -> Result<(), CheckError> {
        self.asserted.push(lit);
        self.theory.assert(lit)
    }

    fn on_check(&mut self, complete: bool, limits: &Limits) -> Result<(), CheckError> {
        let result = self.theory.check(complete, limits);
        let status = match result {
            Err(CheckError::Conflict) => "unsat",
            Ok(()) if complete => "sat",
            // A partial check may overlook a conflict.
            Ok(()) | Err(CheckError::Limit(_)) => "unknown",
        };
        let effort = self.effort_since_last_check();
        self.record(effort, status);
        result
    }

    fn on_backtrack(&mut self, kept: usize) {
        self.asserted.truncate(kept);
        self.theory.backtrack(kept);
    }

    fn on_forget(&mut self, mark: Mark) {
        self.theory.forget(mark);
        // Clearing up after a scope is no part of the next conjunction.
        self.effort_since_last_check();
    }

    fn on_take_hardest(&mut self) -> Vec<String> {
        let write =
            |record: Record| script::whole(record.effort, record.status, &record.constraints);
        self.hardest.drain(..).map(write).collect()
    }
}
