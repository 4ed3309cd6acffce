//! The asserted edges, and heights of the nodes that satisfy them (Cotton and Maler, "Fast and
//! Flexible Difference Constraint Propagation for DPLL(T)").
//!
//! Invariant: the heights satisfy every edge, so there is no negative cycle. Retracting an edge
//! leaves them as they are.

use std::collections::VecDeque;

use super::edges::{Edge, Edges, FARTHEST, Neighbour, Node};
use crate::index::IdVec;
use crate::limits::{Limits, UnknownReason};
use crate::sat::{CheckError, Lit};

/// Nodes visited between two looks at the limits.
pub(super) const POLL_PERIOD: usize = 1024;

/// How far a node must drop, and the edge that demands it. Zero between searches.
#[derive(Clone, Copy, Default)]
struct Visit {
    drop: i64,
    through: Lit,
}

#[derive(Default)]
pub(super) struct Graph {
    /// Within `FARTHEST` of zero between additions.
    pub(super) heights: IdVec<Node, i64>,
    /// For each node, a stack of the edges from it.
    pub(super) outgoing: IdVec<Node, Vec<Neighbour>>,
    pub(super) incoming: IdVec<Node, Vec<Neighbour>>,
    /// Oldest first.
    pub(super) added: Vec<Lit>,
    visits: IdVec<Node, Visit>,
    visited: Vec<Node>,
    /// Nodes with the drop that they had then. First in, first out measures faster than a heap.
    queue: VecDeque<(Node, i64)>,
}

impl Graph {
    pub(super) fn new(size: usize) -> Self {
        let mut graph = Self::default();
        graph.heights.resize(size, 0);
        graph.visits.resize(size, Visit::default());
        graph.outgoing.resize(size, Vec::new());
        graph.incoming.resize(size, Vec::new());
        graph
    }

    /// By how much the heights violate an edge.
    #[inline]
    fn excess(&self, edge: Edge) -> i64 {
        self.heights[edge.to] - self.heights[edge.from] - edge.length
    }

    /// Keeps the oldest edges.
    pub(super) fn truncate(&mut self, kept: usize, edges: &Edges) {
        for lit in self.added.drain(kept..) {
            self.outgoing[edges.of(lit).from].pop();
            self.incoming[edges.of(lit).to].pop();
        }
    }

    /// Adds a literal's edge. If that closes a negative cycle, it changes nothing, and puts the
    /// cycle's literals in `cycle`.
    #[inline]
    pub(super) fn add(
        &mut self,
        lit: Lit,
        edges: &Edges,
        cycle: &mut Vec<Lit>,
        limits: &Limits,
    ) -> Result<(), CheckError> {
        let edge = edges.of(lit);
        let has_sunk = self.excess(edge) > 0 && self.make_room(lit, edges, cycle, limits)?;
        self.outgoing[edge.from].push(Neighbour { node: edge.to, lit, length: edge.length });
        self.incoming[edge.to].push(Neighbour { node: edge.from, lit, length: edge.length });
        self.added.push(lit);
        if has_sunk {
            self.start_from_zero(edges);
        }
        Ok(())
    }

    /// Heights only fall, so in the end they would overflow. From zero, none falls further than
    /// the longest path.
    #[cold]
    fn start_from_zero(&mut self, edges: &Edges) {
        let added = self.added.clone();
        self.truncate(0, edges);
        self.heights.fill(0);
        for lit in added {
            let result = self.add(lit, edges, &mut Vec::new(), &Limits::default());
            result.expect("these edges had heights before");
        }
    }

    /// Lowers the head of a violated edge and all that must follow, or else changes no height.
    /// Returns whether a height has left its range.
    fn make_room(
        &mut self,
        lit: Lit,
        edges: &Edges,
        cycle: &mut Vec<Lit>,
        limits: &Limits,
    ) -> Result<bool, CheckError> {
        let mut result = match self.closes_cycle(lit, edges.of(lit), limits) {
            Ok(false) => Ok(false),
            Ok(true) => {
                let before = |lit: &Lit| self.visits[edges.of(*lit).from].through;
                cycle.extend(std::iter::successors(Some(lit), |later| {
                    Some(before(later)).filter(|&before| before != lit)
                }));
                Err(CheckError::Conflict)
            }
            Err(reason) => Err(reason.into()),
        };
        self.queue.clear();
        for node in self.visited.drain(..) {
            let drop = std::mem::take(&mut self.visits[node].drop);
            if let Ok(has_sunk) = &mut result {
                self.heights[node] -= drop;
                *has_sunk |= self.heights[node] < -FARTHEST;
            }
        }
        result
    }

    /// Finds how far each node must drop for a violated edge. If its own tail must, the edge
    /// closes a negative cycle.
    fn closes_cycle(
        &mut self,
        lit: Lit,
        edge: Edge,
        limits: &Limits,
    ) -> Result<bool, UnknownReason> {
        let drop = self.excess(edge);
        self.visits[edge.to] = Visit { drop, through: lit };
        self.visited.push(edge.to);
        self.queue.push_back((edge.to, drop));
        for step in 1.. {
            let Some((node, drop)) = self.queue.pop_front() else { break };
            if step % POLL_PERIOD == 0 {
                limits.check()?;
            }
            if drop < self.visits[node].drop {
                continue;
            }
            let height = self.heights[node] - drop;
            for &Neighbour { node: next, lit: through, length } in &self.outgoing[node] {
                let drop = self.heights[next] - height - length;
                if drop > self.visits[next].drop {
                    if self.visits[next].drop == 0 {
                        self.visited.push(next);
                    }
                    self.visits[next] = Visit { drop, through };
                    self.queue.push_back((next, drop));
                }
            }
            if self.visits[edge.from].drop > 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::index::Id;
    use crate::number::Rational;
    use crate::sat::Var;
    use crate::theory::Atoms;

    /// Two tasks that overtake each other sink by far more than a machine word holds.
    #[test]
    fn heights_start_again_before_they_overflow() {
        let mut atoms = Atoms::default();
        let (x, y) = (atoms.add_variable(), atoms.add_variable());
        let gap = atoms.add_slack([(x, Rational::ONE), (y, Rational::MINUS_ONE)]);
        let [ahead, behind] = [0, 1].map(Var::from_index);
        atoms.add_atom(ahead, gap, (-1 << 54).into(), false);
        atoms.add_atom(behind, gap, (1 << 54).into(), false);
        let edges = Edges::new(&atoms).unwrap();
        let mut graph = Graph::new(edges.size);
        for lit in [ahead.positive(), !behind.positive()].repeat(200) {
            assert_eq!(graph.add(lit, &edges, &mut Vec::new(), &Limits::default()), Ok(()));
            assert!(graph.excess(edges.of(lit)) <= 0);
            assert!(graph.heights.iter().all(|height| height.abs() <= FARTHEST));
            graph.truncate(0, &edges);
        }
    }
}
