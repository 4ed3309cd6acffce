//! Difference constraints, `x - y <= c`, as a weighted graph. They conflict exactly if a cycle has
//! a negative length, and they imply an edge if a path is no longer than it.
//!
//! The simplex owns this theory and tells it the bounds. Where every slack variable is a difference
//! the graph does the checks alone. Otherwise it serves the differences, ahead of the tableau.
//! The differences around a cycle add up to zero, so each Farkas coefficient is 1.
//!
//! Invariant: a [`Network`] is dropped only when none of its implications can be asked about again.

mod control;
mod edges;
mod graph;
mod guide;
mod matrix;
mod network;
mod plan;
mod tabu;
mod windows;

use super::{Atoms, Column};
use crate::index::IdVec;
use crate::limits::Limits;
use crate::number::{DeltaRational, Rational};
use crate::options::{DifferenceOptions, DifferenceSchedules, Options, Polarity};
use crate::sat::{CheckError, Conflict, Lit, Trail, Var};
use crate::statistics::counters;
use edges::{Edges, FARTHEST, Node, is_difference};
use guide::Guide;
use network::{Network, Propagator};
use plan::{Census, Plan};

counters! {
    DifferenceCounters {
        /// Conflicts that the graph found.
        negative_cycles,
        /// Literals implied by time windows, and by the distances between all pairs.
        window_implications,
        path_implications,
        /// Steps of the tabu search, and the feasible schedules that it found.
        tabu_steps,
        tabu_schedules,
    }
}

pub(super) struct Differences {
    network: Option<Box<Network>>,
    /// Whether the network has an edge for every literal.
    is_complete: bool,
    /// The lengths do not fit machine words, so until the atoms change there is no network.
    is_unfit: bool,
    plan: Plan,
    census: Census,
    /// The conflicts after which the census chooses a plan.
    census_size: u64,
    /// The backtracks after which the plan is judged.
    review_size: u64,
    /// The conflicts since the last network was built. They pay for the next, so that a series of
    /// easy checks does not build one each.
    credit: u64,
    /// The point of the last network, from which the next one starts.
    last_point: IdVec<Node, f64>,
    guide: Guide,
    /// The propagator's work at which the tabu search asks for a restart.
    tabu_due: u64,
    random: fastrand::Rng,
    batch: Vec<Lit>,
    techniques: DifferenceOptions,
    schedules: DifferenceSchedules,
    pub(super) counters: DifferenceCounters,
}

impl Differences {
    pub(super) fn new(options: &Options) -> Self {
        let schedules = options.search.schedules.difference.clone();
        let mut techniques = options.difference.clone();
        techniques.propagate &= options.propagates_differences();
        techniques.tabu &= options.search.polarity == Polarity::Pivot;
        Self {
            network: None,
            is_complete: false,
            is_unfit: false,
            plan: Plan::Nothing,
            census: Census::default(),
            census_size: schedules.first_census,
            review_size: schedules.first_review,
            credit: 0,
            last_point: IdVec::default(),
            guide: Guide::Untried,
            tabu_due: u64::MAX,
            random: fastrand::Rng::with_seed(options.run.seed),
            batch: Vec::new(),
            techniques,
            schedules,
            counters: DifferenceCounters::default(),
        }
    }

    /// Whether there is a graph that does the checks alone.
    #[inline]
    pub(super) fn decides(&self) -> bool {
        self.network.is_some() && self.is_complete
    }

    #[inline]
    pub(super) fn is_propagating(&self) -> bool {
        self.network.as_ref().is_some_and(|network| network.is_propagating())
    }

    /// How many bounds the graph has been told, if there is one.
    #[inline]
    pub(super) fn heard(&self) -> Option<usize> {
        self.network.as_ref().map(|network| network.heard)
    }

    /// Builds the graph if it can do the checks alone.
    pub(super) fn start_if_complete(&mut self, atoms: &Atoms) {
        if self.network.is_none() && atoms.columns().all(|column| is_difference(column, atoms)) {
            self.start(atoms);
        }
    }

    fn start(&mut self, atoms: &Atoms) {
        let Some(edges) = (!self.is_unfit).then(|| Edges::new(atoms)).flatten() else {
            self.is_unfit = true;
            return;
        };
        self.is_complete = atoms.columns().all(|column| is_difference(column, atoms));
        self.credit = 0;
        let mut network = Network::new(edges);
        let unit = network.edges.unit.to_f64();
        for (height, value) in network.graph.heights.iter_mut().zip(self.last_point.iter()) {
            *height = ((value / unit).round() as i64).clamp(-FARTHEST / 2, FARTHEST / 2);
        }
        self.network = Some(Box::new(network));
    }

    /// Before a search. Says whether the graph can go on, as it does if there is no new atom.
    pub(super) fn resume(&mut self, atoms: &Atoms) -> bool {
        let mark = atoms.mark();
        let is_current = self.network.as_ref().is_some_and(|network| {
            (network.edges.nodes.len(), network.edges.variables()) == (mark.columns, mark.vars)
                && !network.is_retired
        });
        if is_current {
            self.restart_guide();
        }
        is_current
    }

    /// Drops the graph, because its unit of length depends on all the atoms. Says whether there
    /// was one.
    pub(super) fn stop(&mut self) -> bool {
        self.is_unfit = false;
        let Some(network) = self.network.take() else { return false };
        self.restart_guide();
        let (heights, unit) = (&network.graph.heights, network.edges.unit.to_f64());
        let value = |height| (height - heights[Node::default()]) as f64 * unit;
        self.last_point = heights.iter().map(value).collect();
        true
    }

    /// Tells the graph the bounds up to `heard`, which the `new` literals imply.
    pub(super) fn hear(
        &mut self,
        heard: usize,
        new: impl Iterator<Item = Lit>,
        conflict: &mut Conflict,
        limits: &Limits,
    ) -> Result<(), CheckError> {
        let Some(network) = &mut self.network else { return Ok(()) };
        self.batch.clear();
        self.batch.extend(new);
        // In the order of the input, each link of a chain may move all the links before it. In a
        // random order it moves few.
        if self.batch.len() as u64 >= self.schedules.shuffled_batch {
            fastrand::Rng::with_seed(0).shuffle(&mut self.batch);
        }
        conflict.clear();
        let result = network.hear(heard, &self.batch, &mut conflict.literals, limits);
        if result == Err(CheckError::Conflict) {
            debug_assert!(network.is_negative_cycle(&conflict.literals));
            self.counters.negative_cycles += 1;
            conflict.weights.resize(conflict.literals.len(), Rational::ONE);
        }
        result
    }

    /// Keeps at most the first `kept` bounds.
    #[inline]
    pub(super) fn backtrack(&mut self, kept: usize) {
        self.census.backtracks += 1;
        if let Some(network) = &mut self.network {
            network.backtrack(kept);
        }
    }

    /// Adds the open literals that the bounds heard since the last call imply.
    #[inline]
    pub(super) fn imply(&mut self, trail: &Trail, implied: &mut Vec<Lit>) {
        let Some(network) = self.network.as_mut().filter(|network| network.is_propagating()) else {
            return;
        };
        let before = implied.len();
        network.imply(trail, implied);
        *match network.propagator {
            Propagator::Windows(_) => &mut self.counters.window_implications,
            _ => &mut self.counters.path_implications,
        } += (implied.len() - before) as u64;
    }

    pub(super) fn explain(&mut self, implied: Lit, explanation: &mut Conflict) {
        let network = self.network.as_mut().expect("the network outlives its implications");
        self.census.explanations += 1;
        network.explain(!implied, &mut explanation.literals);
        debug_assert!(network.is_negative_cycle(&explanation.literals));
        explanation.weights.resize(explanation.literals.len(), Rational::ONE);
    }

    /// An atom's value in the schedule that guides the search, or else at the graph's point if the
    /// graph does the checks.
    #[inline]
    pub(super) fn polarity(&self, atom: Var) -> Option<bool> {
        let network = self.network.as_ref()?;
        let edge = network.edges.get(atom.positive())?;
        let point = match &self.guide {
            Guide::Found(starts) => starts,
            _ if self.is_complete => &network.graph.heights,
            _ => return None,
        };
        Some(point[edge.to] - point[edge.from] <= edge.length)
    }

    /// The graph's point, if the graph does the checks.
    pub(super) fn model(&self) -> Option<IdVec<Column, DeltaRational>> {
        let network = self.network.as_ref().filter(|_| self.is_complete)?;
        let heights = &network.graph.heights;
        let value = |&node| Rational::from(heights[node] - heights[Node::default()]);
        Some(
            network
                .edges
                .nodes
                .iter()
                .map(|node| (value(node) * &network.edges.unit).into())
                .collect(),
        )
    }
}
