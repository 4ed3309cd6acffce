//! The heuristics and counters that the floating-point search and the exact search share.

use super::agenda::Agenda;
use super::value::Values;
use crate::options::bpa::BpaOptions;
use crate::statistics::counters;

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

pub(super) struct Guide {
    pub(super) options: BpaOptions,
    pub(super) agenda: Agenda,
    pub(super) values: Values,
    pub(super) random: fastrand::Rng,
    pub(super) counters: BpaCounters,
}
