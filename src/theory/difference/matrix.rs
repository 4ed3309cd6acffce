//! The distances between all pairs of nodes, which give every implied literal of a small graph.
//!
//! A new edge shortens only the paths from the nodes that now get to its head sooner, to those that
//! its tail now gets to sooner (Ausiello, Italiano, Marchetti-Spaccamela and Nanni, "Incremental
//! Algorithms for Minimal Length Paths").
//!
//! Invariant: each finite distance between two nodes has an [`Event`], whose edge, with the paths to
//! and from it as they were before the event, makes a path of that length.

use super::edges::{Edge, Edges, Node, UNREACHABLE};
use crate::index::Id;
use crate::sat::{Lit, Trail};

/// The end of a pair's chain of events.
const NONE: u32 = u32::MAX;

/// An edge has shortened the distance of a pair.
#[derive(Clone, Copy)]
struct Event {
    /// The distance and the event that the pair had before.
    replaced: i64,
    previous: u32,
    pair: u32,
    through: Lit,
}

pub(super) struct Matrix {
    size: usize,
    /// Row by row, as are the other tables of pairs.
    distances: Vec<i64>,
    latest: Vec<u32>,
    events: Vec<Event>,
    /// The events that have been searched for implications.
    scanned: usize,
    /// The literals whose edges join each pair, longest first, and where each pair's list starts.
    literals: Vec<(i64, Lit)>,
    starts: Vec<u32>,
    /// The nodes that a new edge brings nearer to its tail, with their distance from there.
    targets: Vec<(usize, i64)>,
    /// While a path is traced: pairs, each with an event before which its path is wanted.
    pending: Vec<(Node, Node, u32)>,
}

impl Matrix {
    pub(super) fn new(edges: &Edges) -> Self {
        let size = edges.size;
        let mut distances = vec![UNREACHABLE; size * size];
        distances.iter_mut().step_by(size + 1).for_each(|to_itself| *to_itself = 0);
        let entry = |(lit, edge): (Lit, Edge)| {
            (edge.from.index() * size + edge.to.index(), -edge.length, lit)
        };
        let mut entries: Vec<_> = edges.all().map(entry).collect();
        entries.sort_unstable();
        let mut starts = vec![0; size * size + 1];
        entries.iter().for_each(|entry| starts[entry.0 + 1] += 1);
        (1..starts.len()).for_each(|pair| starts[pair] += starts[pair - 1]);
        Self {
            size,
            distances,
            latest: vec![NONE; size * size],
            events: Vec::new(),
            scanned: 0,
            literals: entries.iter().map(|&(_, negated, lit)| (-negated, lit)).collect(),
            starts,
            targets: Vec::new(),
            pending: Vec::new(),
        }
    }

    #[inline]
    fn pair(&self, from: Node, to: Node) -> usize {
        from.index() * self.size + to.index()
    }

    /// The length of the shortest cycle through this edge.
    #[inline]
    pub(super) fn slack(&self, edge: Edge) -> i64 {
        edge.length + self.distances[self.pair(edge.to, edge.from)]
    }

    pub(super) fn mark(&self) -> usize {
        self.events.len()
    }

    pub(super) fn truncate(&mut self, kept: usize) {
        for event in self.events.drain(kept..).rev() {
            self.distances[event.pair as usize] = event.replaced;
            self.latest[event.pair as usize] = event.previous;
        }
        self.scanned = self.scanned.min(kept);
    }

    /// Takes in an edge that closes no negative cycle. Returns the pairs visited.
    pub(super) fn add(&mut self, through: Lit, edge: Edge) -> usize {
        let (size, tail, head) = (self.size, edge.from.index(), edge.to.index());
        let row = |node: usize| &self.distances[node * size..][..size];
        self.targets.clear();
        for (target, (&onwards, &old)) in row(head).iter().zip(row(tail)).enumerate() {
            if (onwards != UNREACHABLE) & (edge.length + onwards < old) {
                self.targets.push((target, edge.length + onwards));
            }
        }
        let mut work = 2 * size;
        for (source, row) in self.distances.chunks_exact_mut(size).enumerate() {
            let to_tail = row[tail];
            if (to_tail == UNREACHABLE) | (to_tail + edge.length >= row[head]) {
                continue;
            }
            work += self.targets.len();
            for &(target, onwards) in &self.targets {
                if to_tail + onwards < row[target] {
                    let pair = source * size + target;
                    let replaced = std::mem::replace(&mut row[target], to_tail + onwards);
                    let previous =
                        std::mem::replace(&mut self.latest[pair], self.events.len() as u32);
                    self.events.push(Event { replaced, previous, pair: pair as u32, through });
                }
            }
        }
        work
    }

    /// Adds the open literals whose edges are no shorter than a path. Returns the pairs visited.
    pub(super) fn imply(&mut self, trail: &Trail, implied: &mut Vec<Lit>) -> usize {
        let first = std::mem::replace(&mut self.scanned, self.events.len());
        for event in &self.events[first..] {
            let pair = event.pair as usize;
            for &(length, lit) in
                &self.literals[self.starts[pair] as usize..self.starts[pair + 1] as usize]
            {
                if length < self.distances[pair] {
                    break;
                }
                if length < event.replaced && !trail.is_assigned(lit.var()) {
                    implied.push(lit);
                }
            }
        }
        self.scanned - first
    }

    /// Puts in the empty `cycle` a literal whose edge has a negative slack, and the rest of a
    /// negative cycle: the oldest path that suffices.
    pub(super) fn explain(&mut self, refuted: Lit, edges: &Edges, cycle: &mut Vec<Lit>) {
        let edge = edges.of(refuted);
        let mut oldest = self.latest[self.pair(edge.to, edge.from)];
        while self.events[oldest as usize].replaced + edge.length < 0 {
            oldest = self.events[oldest as usize].previous;
        }
        cycle.push(refuted);
        self.pending.push((edge.to, edge.from, oldest + 1));
        while let Some((from, to, before)) = self.pending.pop() {
            if from == to {
                continue;
            }
            let mut event = self.latest[self.pair(from, to)];
            while event >= before {
                event = self.events[event as usize].previous;
            }
            let through = self.events[event as usize].through;
            cycle.push(through);
            self.pending
                .extend([(from, edges.of(through).from, event), (edges.of(through).to, to, event)]);
        }
    }
}
