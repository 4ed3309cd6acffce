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
mod numbers;
mod propagate;
mod reconstruct;
mod runs;
mod search;
#[cfg(test)]
mod tests;
mod trail;
mod value;

use super::conjunction::{Failure, Method, System};
use crate::limits::Limits;
use crate::options::Options;
use crate::options::bpa::BpaOptions;
use crate::statistics::{Statistics, counters};
use agenda::Agenda;
use exact::Exact;
use float::Float;
use search::{End, Search};
use value::Values;

counters! {
    BpaCounters {
        bpa_decisions,
        /// Bounds that propagation derived.
        bpa_bounds,
        bpa_conflicts,
        /// Steps towards collapsing inequalities.
        bpa_resolutions,
        bpa_collapsing_added,
        bpa_restarts,
        /// Searches in floating point whose answer did not hold up.
        bpa_exact_restarts,
    }
}

/// What the two searches share.
struct Guide {
    options: BpaOptions,
    agenda: Agenda,
    values: Values,
    random: fastrand::Rng,
    counters: BpaCounters,
}

pub(crate) struct Bpa {
    float: Search<Float>,
    exact: Search<Exact>,
    guide: Guide,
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
        Self { float: Search::default(), exact: Search::default(), guide }
    }

    fn solve(&mut self, system: &mut System, limits: &Limits) -> Result<(), Failure> {
        self.guide.agenda.start(system);
        if self.guide.options.float_first {
            match self.float.run(system, &mut self.guide, limits) {
                Ok(()) => return Ok(()),
                Err(End::GaveUp(reason)) => return Err(reason.into()),
                Err(End::Refuted(row)) => reconstruct::refute(&row.premises, system, limits)?,
                Err(End::Lost) => {}
            }
            self.guide.counters.bpa_exact_restarts += 1;
        }
        self.exact.run(system, &mut self.guide, limits).map_err(|end| match end {
            End::GaveUp(reason) => reason.into(),
            End::Refuted(contradiction) => Failure::Refuted(Box::new((*contradiction).clone())),
            End::Lost => unreachable!("exact arithmetic does not lose its way"),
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
