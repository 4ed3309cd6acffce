//! The bound propagation algorithm of Korovin and Voronkov, with the heuristics of Dragan, Korovin,
//! Kovács and Voronkov, "Bound Propagation for Arithmetic Reasoning in Vampire".
//!
//! One [`Search`] runs in either of two kinds of [`Numbers`](numbers::Numbers). Nothing that it
//! finds in floating point is believed: a solution is checked exactly, a refutation is rebuilt
//! exactly, and if that fails the exact search takes over.

mod agenda;
mod collapse;
mod exact;
mod float;
mod guide;
mod numbers;
mod propagate;
mod reconstruct;
mod runs;
mod search;
#[cfg(test)]
mod tests;
mod trail;
mod value;

use super::conjunction::{Method, SolveError, System};
use crate::limits::Limits;
use crate::options::Options;
use crate::statistics::Statistics;
use agenda::Agenda;
use exact::Exact;
use float::Float;
use guide::{BpaCounters, Guide};
use search::{Search, SearchError};
use value::Values;

/// The floating-point pass is left out while it has failed in more than one of so many checks,
/// as it does on long chains of equalities.
const CHECKS_PER_FAILURE: u64 = 32;
/// Successful checks that it is credited with at the start, so that early failures do not end it.
const GRACE: u64 = 4 * CHECKS_PER_FAILURE;
/// A pass that goes astray after so many conflicts was unlucky rather than unfit, and the exact
/// search would be slow too.
const CONFLICTS_WORTH_A_RETRY: u64 = 200;
/// The most passes in one check.
const FLOAT_ATTEMPTS: usize = 4;

pub(crate) struct Bpa {
    float: Search<Float>,
    exact: Search<Exact>,
    guide: Guide,
    checks: u64,
}

impl Method for Bpa {
    fn new(options: &Options) -> Self {
        let guide = Guide {
            options: options.bpa.clone(),
            agenda: Agenda::new(options.bpa.variable),
            values: Values::default(),
            random: fastrand::Rng::with_seed(options.run.seed),
            counters: BpaCounters::default(),
        };
        Self { float: Search::default(), exact: Search::default(), guide, checks: 0 }
    }

    fn solve(&mut self, system: &mut System, limits: &Limits) -> Result<(), SolveError> {
        self.guide.agenda.start(system);
        self.checks += 1;
        let failures = self.guide.counters.bpa_exact_restarts;
        if self.guide.options.float_first && failures * CHECKS_PER_FAILURE < self.checks + GRACE {
            if self.solve_in_floats(system, limits)? {
                return Ok(());
            }
            log::debug!("bpa: searching exactly: the floating-point result was not confirmed");
            self.guide.counters.bpa_exact_restarts += 1;
        }
        self.exact.run(system, &mut self.guide, limits).map_err(|error| match error {
            SearchError::Limit(reason) => reason.into(),
            SearchError::Refuted(contradiction) => {
                SolveError::Refuted(Box::new((*contradiction).clone()))
            }
            SearchError::Inexact | SearchError::Lost => {
                unreachable!("exact arithmetic has no rounding errors")
            }
        })
    }

    fn retract(&mut self, kept: usize) {
        self.float.retract(kept);
        self.exact.retract(kept);
    }

    fn resize(&mut self, columns: usize) {
        self.float.resize(columns);
        self.exact.resize(columns);
        self.guide.agenda.resize(columns);
        self.guide.values.resize(columns);
    }

    fn report(&self, statistics: &mut Statistics) {
        self.guide.counters.report(statistics);
    }
}

impl Bpa {
    /// Says whether the point has become an exact solution.
    fn solve_in_floats(
        &mut self,
        system: &mut System,
        limits: &Limits,
    ) -> Result<bool, SolveError> {
        for _ in 0..FLOAT_ATTEMPTS {
            let before = self.guide.counters.bpa_conflicts;
            let verdict = self.float.run(system, &mut self.guide, limits);
            let was_long = self.guide.counters.bpa_conflicts - before >= CONFLICTS_WORTH_A_RETRY;
            match verdict {
                Ok(()) => return Ok(true),
                Err(SearchError::Limit(reason)) => return Err(reason.into()),
                Err(SearchError::Refuted(row)) => {
                    reconstruct::refute(&row.premises, system, limits)?
                }
                // The exact search has little left to do from here.
                Err(SearchError::Inexact) if was_long => break,
                Err(SearchError::Inexact | SearchError::Lost) => {}
            }
            // The values that the pass leaves behind are long, or far out.
            self.guide.agenda.involved().for_each(|variable| self.guide.values.forget(variable));
            system.point.roll_back();
            self.guide.agenda.start(system);
            if !was_long {
                break;
            }
        }
        Ok(false)
    }
}
