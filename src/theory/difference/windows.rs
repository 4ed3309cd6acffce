//! Time windows: the distance of each node from one hub, and to it.
//!
//! In a schedule nearly every negative cycle runs through the start or the deadline. Measured from
//! there, the two distances are a task's latest and earliest time, and an edge that does not fit the
//! windows of its ends is false. That finds the implications which matter at the cost of two
//! single-source searches, each of which visits only the nodes whose window shrinks.
//!
//! Invariant: after each batch of edges the distances are the shortest in the graph, and each has
//! an [`Event`] whose edge leads on to a node that was near enough to the hub by the same batch.

use std::collections::VecDeque;

use super::edges::{Edge, Edges, Neighbour, Node, UNREACHABLE};
use super::graph::{Graph, POLL_PERIOD};
use crate::index::IdVec;
use crate::limits::{Limits, UnknownReason};
use crate::sat::{Lit, Trail, Var};

/// The end of a node's chain of events.
const NONE: u32 = u32::MAX;

/// A batch of edges has brought a node nearer to the hub.
#[derive(Clone, Copy)]
struct Event {
    distance: i64,
    node: Node,
    /// The node's own edge on the shortest path, and that edge's other end.
    through: Lit,
    parent: Node,
    /// The node's event before this one.
    previous: u32,
}

/// Shortest paths in one direction.
#[derive(Default)]
struct Paths {
    distances: IdVec<Node, i64>,
    latest: IdVec<Node, u32>,
    events: Vec<Event>,
    /// The events that have been searched for implications.
    scanned: usize,
    queue: VecDeque<(Node, i64)>,
}

impl Paths {
    fn new(size: usize, hub: Node) -> Self {
        let mut paths = Self::default();
        paths.distances.resize(size, UNREACHABLE);
        paths.latest.resize(size, NONE);
        paths.distances[hub] = 0;
        paths
    }

    /// Offers a node a path through `parent`. The batch's events begin at `first`.
    #[inline]
    fn relax(&mut self, parent: Node, distance: i64, edge: Neighbour, first: usize) {
        let (node, distance) = (edge.node, distance + edge.length);
        if distance >= self.distances[node] {
            return;
        }
        self.distances[node] = distance;
        self.queue.push_back((node, distance));
        let previous = self.latest[node];
        let event = Event { distance, node, through: edge.lit, parent, previous };
        if previous != NONE && previous as usize >= first {
            let same_batch = &mut self.events[previous as usize];
            *same_batch = Event { previous: same_batch.previous, ..event };
        } else {
            self.latest[node] = self.events.len() as u32;
            self.events.push(event);
        }
    }

    /// Takes in new edges, each with its end that is nearer to the hub. Returns the edges visited.
    fn extend(
        &mut self,
        new: impl Iterator<Item = (Node, Neighbour)>,
        neighbours: &IdVec<Node, Vec<Neighbour>>,
        limits: &Limits,
    ) -> Result<usize, UnknownReason> {
        let (first, mut work) = (self.events.len(), 0);
        self.queue.clear();
        for (parent, edge) in new {
            if self.distances[parent] != UNREACHABLE {
                self.relax(parent, self.distances[parent], edge, first);
            }
        }
        for step in 1.. {
            let Some((node, distance)) = self.queue.pop_front() else { break };
            if step % POLL_PERIOD == 0 {
                limits.check()?;
            }
            if distance == self.distances[node] {
                work += neighbours[node].len();
                neighbours[node].iter().for_each(|&edge| self.relax(node, distance, edge, first));
            }
        }
        Ok(work)
    }

    fn truncate(&mut self, kept: usize) {
        for index in (kept..self.events.len()).rev() {
            let Event { node, previous, .. } = self.events[index];
            self.latest[node] = previous;
            let earlier = self.events.get(previous as usize);
            self.distances[node] = earlier.map_or(UNREACHABLE, |event| event.distance);
        }
        self.events.truncate(kept);
        self.scanned = self.scanned.min(kept);
    }

    /// The oldest event that put a node within `most` of the hub. Older edges were asserted on
    /// lower levels, so they make better learnt clauses than the shortest path would.
    #[inline]
    fn oldest_within(&self, node: Node, most: i64) -> &Event {
        let mut event = &self.events[self.latest[node] as usize];
        debug_assert!(event.distance <= most);
        while let Some(earlier) = self.events.get(event.previous as usize)
            && earlier.distance <= most
        {
            event = earlier;
        }
        event
    }
}

pub(super) struct Windows {
    hub: Node,
    from_hub: Paths,
    to_hub: Paths,
    /// The edges of all literals, asserted or not, that leave each node. Shortest first, because
    /// the refutation of a short edge has the most room for old reasons.
    leaving: IdVec<Node, Vec<Neighbour>>,
    /// For each refuted edge, the distance that its head had to the hub then.
    returns: IdVec<Var, i64>,
    /// While a cycle is traced: one more than each node's place in it, or zero.
    places: IdVec<Node, u32>,
}

impl Windows {
    pub(super) fn new(hub: Node, edges: &Edges) -> Self {
        let mut leaving: IdVec<Node, Vec<Neighbour>> =
            (0..edges.size).map(|_| Vec::new()).collect();
        for (lit, edge) in edges.all() {
            leaving[edge.from].push(Neighbour { node: edge.to, lit, length: edge.length });
        }
        leaving.iter_mut().for_each(|list| list.sort_by_key(|edge| edge.length));
        Self {
            hub,
            from_hub: Paths::new(edges.size, hub),
            to_hub: Paths::new(edges.size, hub),
            leaving,
            returns: (0..edges.variables()).map(|_| 0).collect(),
            places: (0..edges.size).map(|_| 0).collect(),
        }
    }

    /// The length of the shortest cycle through the hub and this edge.
    #[inline]
    pub(super) fn slack(&self, edge: Edge) -> i64 {
        self.from_hub.distances[edge.from] + edge.length + self.to_hub.distances[edge.to]
    }

    /// A node's least and greatest height above the hub.
    pub(super) fn of(&self, node: Node) -> (i64, i64) {
        (-self.to_hub.distances[node], self.from_hub.distances[node])
    }

    pub(super) fn mark(&self) -> [usize; 2] {
        [self.from_hub.events.len(), self.to_hub.events.len()]
    }

    pub(super) fn truncate(&mut self, mark: [usize; 2]) {
        self.from_hub.truncate(mark[0]);
        self.to_hub.truncate(mark[1]);
    }

    /// Takes in the graph's edges from `first` on. Returns the edges visited.
    pub(super) fn extend(
        &mut self,
        first: usize,
        graph: &Graph,
        edges: &Edges,
        limits: &Limits,
    ) -> Result<usize, UnknownReason> {
        let new = graph.added[first..].iter().map(|&lit| (lit, edges.of(lit)));
        let seen_from = |near, node, lit, length| (near, Neighbour { node, lit, length });
        let forwards = new.clone().map(|(lit, e)| seen_from(e.from, e.to, lit, e.length));
        let backwards = new.map(|(lit, e)| seen_from(e.to, e.from, lit, e.length));
        Ok(self.from_hub.extend(forwards, &graph.outgoing, limits)?
            + self.to_hub.extend(backwards, &graph.incoming, limits)?)
    }

    /// Adds the negations of the open edges that no longer fit. Returns the edges visited.
    pub(super) fn imply(&mut self, trail: &Trail, implied: &mut Vec<Lit>) -> usize {
        let mut work = 0;
        for event in &self.from_hub.events[self.from_hub.scanned..] {
            work += self.leaving[event.node].len();
            for edge in &self.leaving[event.node] {
                let back = self.to_hub.distances[edge.node];
                if (event.distance + edge.length + back < 0) & !trail.is_assigned(edge.lit.var()) {
                    self.returns[edge.lit.var()] = back;
                    implied.push(!edge.lit);
                }
            }
        }
        // The edges that enter a node are the negations of those that leave it.
        for event in &self.to_hub.events[self.to_hub.scanned..] {
            work += self.leaving[event.node].len();
            for edge in self.leaving[event.node].iter().rev() {
                let there = self.from_hub.distances[edge.node];
                if (there + event.distance <= edge.length) & !trail.is_assigned(edge.lit.var()) {
                    self.returns[edge.lit.var()] = event.distance;
                    implied.push(edge.lit);
                }
            }
        }
        [self.from_hub.scanned, self.to_hub.scanned] = self.mark();
        work
    }

    /// Puts in the empty `cycle` a literal whose edge [`Windows::imply`] has refuted, and the rest
    /// of a negative cycle.
    pub(super) fn explain(&mut self, refuted: Lit, edges: &Edges, cycle: &mut Vec<Lit>) {
        self.trace(refuted, self.returns[refuted.var()], edges, cycle);
    }

    /// The same for an edge whose slack is negative now.
    pub(super) fn explain_now(&mut self, refuted: Lit, edges: &Edges, cycle: &mut Vec<Lit>) {
        self.trace(refuted, self.to_hub.distances[edges.of(refuted).to], edges, cycle);
    }

    /// `back` is a length within which the edge's head is known to reach the hub.
    fn trace(&mut self, refuted: Lit, back: i64, edges: &Edges, cycle: &mut Vec<Lit>) {
        let edge = edges.of(refuted);
        let (mut node, mut most) = (edge.from, -1 - edge.length - back);
        cycle.push(refuted);
        self.places[node] = 1;
        while node != self.hub {
            let event = self.from_hub.oldest_within(node, most);
            cycle.push(event.through);
            (node, most) = (event.parent, most - edges.of(event.through).length);
            self.places[node] = cycle.len() as u32;
        }
        // Where the way back meets the way there, the loop through the hub is left out. Its
        // edges are consistent, so the rest is negative without it.
        let there = cycle.len();
        (node, most) = (edge.to, most + back);
        while self.places[node] == 0 {
            let event = self.to_hub.oldest_within(node, most);
            cycle.push(event.through);
            (node, most) = (event.parent, most - edges.of(event.through).length);
        }
        let meeting = self.places[node] as usize;
        cycle[..there].iter().for_each(|&lit| self.places[edges.of(lit).from] = 0);
        cycle.drain(meeting..there);
    }
}
