//! Difference constraints as a graph, after Cotton and Maler, "Fast and Flexible Difference
//! Constraint Propagation for DPLL(T)". It does the checks when every form is `x - y`.
//!
//! The bound `x - y <= c` is an edge of length `c` from `y` to `x`, and a bound on a variable is one
//! on its difference from an origin. The bounds conflict exactly if a cycle has a negative length.
//! Lengths are integers, in a unit so small that one of them can stand for δ.
//!
//! Invariants: the edges are the oldest changes of the bounds, and the heights satisfy them all.

use std::collections::VecDeque;

use super::bounds::Bounds;
use crate::index::{Id, IdVec, id_type};
use crate::limits::{Limits, UnknownReason};
use crate::number::{DeltaRational, Rational};
use crate::sat::{CheckError, Conflict, Lit};
use crate::theory::{Atoms, Column, Side};

/// No path is longer than this, and no height is further from zero before an edge is added. So
/// sums of a few such numbers cannot overflow.
const FARTHEST: i64 = 1 << 59;

/// So many new edges at once are worth a rehearsal.
const MANY_EDGES: usize = if cfg!(test) { 4 } else { 1000 };

/// Nodes visited between two looks at the limits.
const POLL_PERIOD: usize = 1024;

id_type! {
    /// A variable, or the origin, which comes first.
    Node
}

/// `to - from <= length`.
#[derive(Clone, Copy, Default)]
struct Edge {
    from: Node,
    to: Node,
    length: i64,
}

/// How far a node must drop, and the edge that demands it. Zero between searches.
#[derive(Clone, Copy, Default)]
struct Visit {
    drop: i64,
    through: Lit,
}

#[derive(Default)]
pub(super) struct Graph {
    nodes: IdVec<Column, Node>,
    edges: IdVec<Lit, Edge>,
    /// What a length of 1 stands for.
    unit: Rational,
    heights: IdVec<Node, i64>,
    /// Heights only fall. Whether one has fallen so far that they must start again from zero.
    has_sunk: bool,
    /// For each node, a stack of the edges from it: head, literal and length.
    outgoing: IdVec<Node, Vec<(Node, Lit, i64)>>,
    added: Vec<Lit>,
    visits: IdVec<Node, Visit>,
    visited: Vec<Node>,
    /// Nodes with the drop that they had then. First in, first out measures faster than a heap.
    queue: VecDeque<(Node, i64)>,
}

impl Graph {
    /// Nothing unless every form is a difference, and the lengths fit machine words.
    pub(super) fn new(atoms: &Atoms) -> Option<Self> {
        let mut graph = Self::default();
        let origin = graph.heights.add(0);
        for column in atoms.columns() {
            graph.nodes.push(match atoms.is_variable(column) {
                true => graph.heights.add(0),
                false => atoms.as_difference(column).map(|_| origin)?,
            });
        }
        let size = graph.heights.len();
        let literals = (0..2 * atoms.mark().vars).map(Lit::from_index);
        let bound = |lit: Lit| atoms.column_of(lit.var()).map(|_| atoms.bound(lit));
        let mut grid = Rational::ONE;
        for bound in literals.clone().filter_map(bound) {
            grid = Some(grid.gcd(&bound.value.real)).filter(|grid| grid.as_small().is_some())?;
        }
        // A cycle has at most `size` edges, so its δs add up to less than a step of the grid.
        graph.unit = grid / Rational::from(size as i64 + 1);
        for lit in literals {
            let Some(bound) = bound(lit) else {
                graph.edges.push(Edge::default());
                continue;
            };
            let [x, y] = (atoms.as_difference(bound.column))
                .map_or([graph.nodes[bound.column], origin], |pair| pair.map(|x| graph.nodes[x]));
            let length = (&bound.value.real / &graph.unit + &bound.value.delta).as_i64();
            let length = length.filter(|length| length.abs() < FARTHEST / size as i64)?;
            graph.edges.push(match bound.side {
                Side::Upper => Edge { from: y, to: x, length },
                Side::Lower => Edge { from: x, to: y, length: -length },
            });
        }
        graph.visits.resize(size, Visit::default());
        graph.outgoing.resize(size, Vec::new());
        Some(graph)
    }

    /// Whether a literal holds at the heights.
    #[inline]
    pub(super) fn holds(&self, lit: Lit) -> bool {
        self.excess(lit) <= 0
    }

    #[inline]
    fn excess(&self, lit: Lit) -> i64 {
        let Edge { from, to, length } = self.edges[lit];
        self.heights[to] - self.heights[from] - length
    }

    pub(super) fn model(&self) -> IdVec<Column, DeltaRational> {
        let value = |&node| Rational::from(self.heights[node] - self.heights[Node::default()]);
        self.nodes.iter().map(|node| (value(node) * &self.unit).into()).collect()
    }

    /// Keeps the oldest edges.
    pub(super) fn truncate(&mut self, kept: usize) {
        for lit in self.added.drain(kept.min(self.added.len())..) {
            self.outgoing[self.edges[lit].from].pop();
        }
    }

    /// Adds the bounds that are new.
    pub(super) fn check(
        &mut self,
        bounds: &Bounds,
        lemma: &mut Conflict,
        limits: &Limits,
    ) -> Result<(), CheckError> {
        let new = &bounds.history()[self.added.len()..];
        if new.len() >= MANY_EDGES {
            self.rehearse(new.iter().map(|change| change.lit).collect(), lemma, limits)?;
        }
        loop {
            if std::mem::take(&mut self.has_sunk) {
                // From zero, no height falls further than the longest path.
                self.truncate(0);
                self.heights.fill(0);
            }
            let Some(change) = bounds.history().get(self.added.len()) else { return Ok(()) };
            self.add(change.lit, lemma, limits)?;
        }
    }

    /// Finds heights for many edges, and keeps none of the edges. In the order of the input, each
    /// link of a chain may move all the links before it. In a random order it moves few.
    fn rehearse(
        &mut self,
        mut edges: Vec<Lit>,
        lemma: &mut Conflict,
        limits: &Limits,
    ) -> Result<(), CheckError> {
        let kept = self.added.len();
        fastrand::Rng::with_seed(0).shuffle(&mut edges);
        let result = edges.into_iter().try_for_each(|lit| match self.has_sunk {
            true => Ok(()),
            false => self.add(lit, lemma, limits),
        });
        self.truncate(kept);
        result
    }

    #[inline]
    fn add(&mut self, lit: Lit, lemma: &mut Conflict, limits: &Limits) -> Result<(), CheckError> {
        if !self.holds(lit) {
            self.make_room(lit, lemma, limits)?;
        }
        let Edge { from, to, length } = self.edges[lit];
        self.outgoing[from].push((to, lit, length));
        self.added.push(lit);
        Ok(())
    }

    /// Lowers the head of a violated edge and all that must follow, or else changes no height.
    fn make_room(
        &mut self,
        lit: Lit,
        lemma: &mut Conflict,
        limits: &Limits,
    ) -> Result<(), CheckError> {
        let result = match self.closes_cycle(lit, limits) {
            Ok(false) => Ok(()),
            Ok(true) => {
                self.explain_cycle(lit, lemma);
                Err(CheckError::Conflict)
            }
            Err(reason) => Err(reason.into()),
        };
        self.queue.clear();
        for node in self.visited.drain(..) {
            let drop = std::mem::take(&mut self.visits[node].drop);
            if result.is_ok() {
                self.heights[node] -= drop;
                self.has_sunk |= self.heights[node] < -FARTHEST;
            }
        }
        result
    }

    /// Finds how far each node must drop for a violated edge. If its own tail must, the edge
    /// closes a negative cycle.
    fn closes_cycle(&mut self, lit: Lit, limits: &Limits) -> Result<bool, UnknownReason> {
        let (Edge { from: tail, to: head, .. }, drop) = (self.edges[lit], self.excess(lit));
        self.visits[head] = Visit { drop, through: lit };
        self.visited.push(head);
        self.queue.push_back((head, drop));
        for step in 0.. {
            let Some((node, drop)) = self.queue.pop_front() else { break };
            if step % POLL_PERIOD == 0 {
                limits.check()?;
            }
            if drop < self.visits[node].drop {
                continue;
            }
            let height = self.heights[node] - drop;
            for &(next, through, length) in &self.outgoing[node] {
                let drop = self.heights[next] - height - length;
                if drop > self.visits[next].drop {
                    if self.visits[next].drop == 0 {
                        self.visited.push(next);
                    }
                    self.visits[next] = Visit { drop, through };
                    self.queue.push_back((next, drop));
                }
            }
            if self.visits[tail].drop > 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The differences around a cycle add up to zero, so each Farkas coefficient is 1.
    fn explain_cycle(&self, closing: Lit, lemma: &mut Conflict) {
        lemma.clear();
        let before = |lit: &Lit| self.visits[self.edges[*lit].from].through;
        let cycle = std::iter::successors(Some(closing), |lit| {
            Some(before(lit)).filter(|&before| before != closing)
        });
        lemma.literals.extend(cycle);
        lemma.weights.resize(lemma.literals.len(), Rational::ONE);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sat::Var;

    /// Two tasks that overtake each other sink by far more than a machine word holds.
    #[test]
    fn heights_start_again_before_they_overflow() {
        let mut atoms = Atoms::default();
        let (x, y) = (atoms.add_variable(), atoms.add_variable());
        let gap = atoms.add_slack([(x, Rational::ONE), (y, Rational::MINUS_ONE)]);
        let [ahead, behind] = [0, 1].map(Var::from_index);
        atoms.add_atom(ahead, gap, (-1 << 54).into(), false);
        atoms.add_atom(behind, gap, (1 << 54).into(), false);
        let (mut graph, mut bounds) = (Graph::new(&atoms).unwrap(), Bounds::default());
        bounds.resize(&atoms);
        for lit in [ahead.positive(), !behind.positive()].repeat(200) {
            bounds.assert(lit, &atoms);
            assert_eq!(graph.check(&bounds, &mut Conflict::default(), &Limits::default()), Ok(()));
            let value = atoms.evaluate(gap, &graph.model());
            assert_eq!(bounds.violated(gap, |lit| value.cmp(atoms.bound(lit).value)), None);
            bounds.backtrack(0, |_| {});
            graph.truncate(0);
        }
    }
}
