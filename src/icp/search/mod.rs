//! Conflict-driven clause learning over bounds, with interval contraction as part of propagation
//! and splits as decisions: the iSAT algorithm, as Scheibler and Becker describe it.
//!
//! Invariant: until a candidate is set aside, every learnt clause follows from the network.

mod analyze;
mod clauses;
mod compress;
mod decide;
mod explain;
mod graph;
mod propagate;

use clauses::Clauses;
use compress::Compressor;
pub(super) use graph::Ends;
use graph::Graph;
use propagate::Agenda;

use super::IcpCounters;
use super::network::{Bound, Domain, Network};
use crate::limits::{Limits, UnknownReason};
use crate::options::{IcpOptions, IcpSchedules, Options};
use crate::sat::{Order, Phases, Restarts};

/// Watches visited in the time of one contraction, roughly.
const TICKS_PER_CONTRACTION: u64 = 32;

/// Why propagation ended early.
enum PropagationError {
    Conflict,
    Limit(UnknownReason),
}

impl From<UnknownReason> for PropagationError {
    fn from(reason: UnknownReason) -> Self {
        Self::Limit(reason)
    }
}

/// Where [`Search::run`] stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    /// No box is left.
    Exhausted,
    /// Every Boolean variable has a value, and the box is too narrow to split.
    Candidate,
    /// The work is used up. If `complete`, every Boolean variable has a value.
    Paused { complete: bool },
}

pub(super) struct Search<'a> {
    network: Network,
    options: &'a IcpOptions,
    schedules: &'a IcpSchedules,
    limits: &'a Limits,
    pub(super) counters: &'a mut IcpCounters,
    graph: Graph,
    compressor: Compressor,
    clauses: Clauses,
    agenda: Agenda,
    order: Order,
    phases: Phases,
    restarts: Restarts,
    random: fastrand::Rng,
    /// The reason of the bound that is being set, or the conflict.
    premises: Vec<Bound>,
    is_exhausted: bool,
    /// Whether to ignore the saved phases until splitting resumes. They would keep the search in a
    /// Boolean case that splitting cannot decide, even if another case has a model.
    wanders: bool,
    /// Whether the search has got past the Boolean variables since the last restart.
    reached_numbers: bool,
    /// The contractions that earlier checks added to the counters.
    earlier_contractions: u64,
    /// The boxes that were set aside without a refutation.
    pub(super) candidates: u64,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        mut network: Network,
        options: &'a Options,
        limits: &'a Limits,
        counters: &'a mut IcpCounters,
    ) -> Result<Self, UnknownReason> {
        let (clauses, sides) = (std::mem::take(&mut network.clauses), 2 * network.domains.len());
        let mut order = Order::new(options.run.seed);
        for var in network.domains.ids() {
            limits.check()?;
            order.add(var, false);
        }
        let mut phases = Phases::default();
        phases.resize(network.domains.len());
        let mut search = Self {
            options: &options.icp,
            schedules: &options.search.schedules.icp,
            limits,
            earlier_contractions: counters.icp_contractions,
            counters,
            graph: Graph::new(&network.ranges),
            agenda: Agenda::new(&network, limits)?,
            compressor: Compressor::new(sides),
            clauses: Clauses::new(sides, &options.search.schedules.icp),
            network,
            order,
            phases,
            restarts: Restarts::new(options),
            random: fastrand::Rng::with_seed(options.run.seed),
            premises: Vec::new(),
            is_exhausted: false,
            wanders: false,
            reached_numbers: false,
            candidates: 0,
        };
        for clause in clauses {
            limits.check()?;
            search.add_clause(clause);
        }
        Ok(search)
    }

    fn add_clause(&mut self, mut literals: Vec<Bound>) {
        let root = &self.graph.root;
        literals.retain(|&literal| !root.entails(!literal));
        literals.sort_unstable_by_key(|literal| literal.side);
        literals.dedup();
        match literals[..] {
            _ if literals.iter().any(|&literal| root.entails(literal)) => {}
            [] => self.is_exhausted = true,
            [unit] => self.assign(unit),
            _ => self.clauses.add(&literals, false),
        }
    }

    pub(super) fn ends(&self) -> &Ends {
        &self.graph.current
    }

    /// A measure of time that repeats from run to run, in contractions.
    pub(super) fn work(&self) -> u64 {
        self.counters.icp_contractions - self.earlier_contractions
            + self.clauses.ticks / TICKS_PER_CONTRACTION
    }

    /// Pauses before a split once [`Search::work`] has reached `soon`, and before any decision once
    /// it has reached `late`.
    pub(super) fn run(&mut self, soon: u64, late: u64) -> Result<Outcome, UnknownReason> {
        while !self.is_exhausted {
            self.limits.check()?;
            match self.propagate() {
                Err(PropagationError::Limit(reason)) => return Err(reason),
                Err(PropagationError::Conflict) => {
                    self.counters.conflicts += 1;
                    self.restarts.count_conflict();
                    self.is_exhausted = !self.learn();
                }
                Ok(()) if self.restarts.due() => self.restart(),
                Ok(()) => {
                    let decision = match self.next_boolean() {
                        Some(_) if self.work() >= late => {
                            return Ok(Outcome::Paused { complete: false });
                        }
                        Some(literal) => literal,
                        None if self.work() >= soon => {
                            return Ok(Outcome::Paused { complete: true });
                        }
                        None => {
                            let Some(half) = self.next_split() else {
                                return Ok(Outcome::Candidate);
                            };
                            self.counters.icp_splits += 1;
                            (self.reached_numbers, self.wanders) = (true, false);
                            half
                        }
                    };
                    self.decide(decision);
                }
            }
        }
        Ok(Outcome::Exhausted)
    }

    /// Learns that the current box holds no solution.
    pub(super) fn exclude(&mut self) {
        self.premises = self.graph.decisions().collect();
        self.is_exhausted = !self.learn();
    }

    /// Leaves a candidate as though it were a conflict, to look for a better one.
    pub(super) fn set_aside(&mut self) {
        self.candidates += 1;
        self.counters.icp_candidates += 1;
        self.exclude();
        self.reached_numbers = true;
        // The boxes next to it would be undecided too, so search elsewhere.
        if self.graph.level() > 0 {
            self.restart();
        }
    }

    fn restart(&mut self) {
        self.counters.restarts += 1;
        if self.restarts.due() {
            self.restarts.advance();
        }
        self.wanders = std::mem::take(&mut self.reached_numbers);
        self.backtrack(0);
        self.clauses.reduce(&self.graph.root, self.schedules);
    }

    fn backtrack(&mut self, level: u32) {
        self.graph.backtrack(level, |bound| {
            if self.network.domains[bound.side.var()] == Domain::Boolean {
                // An upper bound makes a Boolean variable false.
                self.phases.save(!bound.side);
                self.order.insert(bound.side.var());
            }
        });
    }
}
