//! Gives the tabu search a share of the effort at each restart, and keeps the schedule it finds.

use super::Differences;
use super::edges::Node;
use super::network::Propagator;
use super::tabu::{Shop, Tabu};
use crate::index::IdVec;
use crate::limits::Limits;
use crate::sat::Lit;

/// In a shop of this many tasks, the tabu search gets about as much time as the SAT core. Its share
/// grows with the size, because clause learning settles small shops quickly either way.
const EVEN_SHARE_TASKS: u64 = 250;

pub(super) enum Guide {
    Untried,
    /// The first try found no bounds, and the next restart was asked for at once.
    Waiting,
    /// `paid` is the propagator's work for which the tabu search has had its share.
    Searching {
        tabu: Box<Tabu>,
        paid: u64,
    },
    /// Atoms are decided by these times until the next restart.
    Found(IdVec<Node, i64>),
    /// This is no job shop, or its schedule broke one of the formula's other constraints.
    Useless,
}

impl Differences {
    #[inline]
    pub(in crate::theory) fn is_tabu_due(&self) -> bool {
        self.network.as_ref().is_some_and(|network| network.work >= self.tabu_due)
    }

    /// Forgets the shop, because the propagator or the assumptions are new.
    pub(super) fn restart_guide(&mut self) {
        let network = self
            .network
            .as_ref()
            .filter(|network| self.techniques.tabu && network.is_propagating());
        self.guide = Guide::Untried;
        self.tabu_due = network.map_or(u64::MAX, |network| {
            network.work + self.schedules.first_tabu * network.edges.variables() as u64
        });
    }

    /// At a restart. The `choices` are the clauses of two literals.
    pub(in crate::theory) fn look_for_schedule(
        &mut self,
        choices: &dyn Fn() -> Vec<[Lit; 2]>,
        limits: &Limits,
    ) {
        if let Guide::Found(_) = self.guide {
            self.guide = Guide::Useless;
        }
        let Some(network) = self.network.as_deref().filter(|_| self.is_tabu_due()) else { return };
        self.tabu_due = u64::MAX;
        let Propagator::Windows(windows) = &network.propagator else { return };
        let next_due = network.work + network.work / 2 + 1;
        if let Guide::Untried | Guide::Waiting = self.guide {
            // The first batch also held decisions, so the restart may have undone all of it. If
            // that happens twice, the root level has no bounds, and more restarts would only delay.
            if network.heard == 0 {
                let was_waiting = matches!(self.guide, Guide::Waiting);
                self.tabu_due = if was_waiting { next_due } else { network.work + 1 };
                self.guide = Guide::Waiting;
                return;
            }
            let (edges, graph) = (&network.edges, &network.graph);
            let Some(shop) = Shop::recognize(&choices(), edges, graph, windows) else { return };
            log::info!(
                "differences: tabu search on a job shop of {} machines",
                shop.machines.len()
            );
            let patience = self.schedules.tabu_patience;
            let tabu = Box::new(Tabu::new(shop, &graph.heights, patience, self.random.u64(..)));
            self.guide = Guide::Searching { tabu, paid: 0 };
        }
        let Guide::Searching { tabu, paid } = &mut self.guide else { return };
        let (work, steps) = (network.work - std::mem::replace(paid, network.work), tabu.steps);
        // The SAT core notices a limit as well.
        let _ = tabu.run(work / EVEN_SHARE_TASKS, limits);
        self.counters.tabu_steps += tabu.steps - steps;
        log::debug!(
            "after {} steps of tabu search, the best schedule is late by {:.1}",
            tabu.steps,
            tabu.least_lateness as f64 * network.edges.unit.to_f64()
        );
        if tabu.least_lateness <= 0 {
            self.counters.tabu_schedules += 1;
            self.guide = Guide::Found(tabu.starts().clone());
        } else {
            self.tabu_due = next_due;
        }
    }
}
