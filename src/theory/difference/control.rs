//! Starts and retires the propagator, as the census of the conflicts advises.

use super::Differences;
use super::edges::Node;
use super::plan::{Plan, fits_matrix};
use crate::index::Id;
use crate::sat::Conflict;
use crate::theory::Atoms;

impl Differences {
    /// Only so many columns remain.
    pub(in crate::theory) fn forget(&mut self, columns: usize) {
        self.census.forget(columns);
        if matches!(self.plan, Plan::Windows(Some(hub)) if hub.index() >= columns) {
            self.plan = Plan::Nothing;
        }
    }

    /// Takes note of a conflict, whichever engine found it.
    pub(in crate::theory) fn observe(&mut self, conflict: &Conflict, atoms: &Atoms) {
        if !self.techniques.propagate {
            return;
        }
        self.credit += 1;
        self.census.count(&conflict.literals, atoms);
        if self.plan == Plan::Nothing && self.census.conflicts >= self.census_size {
            self.plan = std::mem::take(&mut self.census).choose(self.schedules.hub_percent, atoms);
            self.census_size *= 2;
        }
    }

    /// Retires the propagator unless its implications take part in conflicts.
    fn review_plan(&mut self) {
        self.review_size *= 2;
        if !std::mem::take(&mut self.census).justifies_propagator() {
            log::info!("differences: no more propagation: few conflicts use it");
            self.plan = Plan::Nothing;
            self.census_size = self.census_size.max(self.review_size);
            self.network.iter_mut().for_each(|network| network.retire());
        }
    }

    /// Starts the propagator that the plan calls for, unless there is one. Says whether it did.
    #[inline]
    pub(in crate::theory) fn follow_plan(&mut self, atoms: &Atoms) -> bool {
        if self.plan == Plan::Nothing {
            return false;
        }
        if self.census.backtracks >= self.review_size {
            self.review_plan();
            return false;
        }
        let is_affordable = self.network.is_some() || self.credit >= self.schedules.first_census;
        is_affordable && !self.is_propagating() && self.start_propagator(atoms)
    }

    fn start_propagator(&mut self, atoms: &Atoms) -> bool {
        if self.plan == Plan::Matrix && !fits_matrix(atoms) {
            self.plan = Plan::Nothing;
            return false;
        }
        if self.network.is_none() {
            self.start(atoms);
        }
        let Some(network) = &mut self.network else {
            self.plan = Plan::Nothing;
            return false;
        };
        if network.is_retired {
            self.plan = Plan::Nothing;
            return false;
        }
        log::info!("differences: propagating by {:?} over {} nodes", self.plan, network.edges.size);
        network.start_propagating(match self.plan {
            Plan::Windows(hub) => Some(hub.map_or(Node::default(), |hub| network.edges.nodes[hub])),
            _ => None,
        });
        self.restart_guide();
        true
    }
}
