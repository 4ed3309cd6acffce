//! The current box, and the implication graph that says how each of its bounds came about.
//!
//! Invariants: no interval is empty. A node's premises follow from older nodes. A premise that
//! holds at level 0 is left out.

use crate::icp::contract::Places;
use crate::icp::interval::{End, Interval};
use crate::icp::network::Bound;
use crate::index::IdVec;
use crate::sat::{Lit, Var};

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub(super) bound: Bound,
    pub(super) level: u32,
    /// The node of the same side that this one tightens.
    previous: u32,
    first_premise: usize,
}

/// A box, as the upper end of each variable and of its negative.
#[derive(Clone)]
pub(in crate::icp) struct Ends(IdVec<Lit, End>);

impl Ends {
    #[inline]
    pub(super) fn end(&self, side: Lit) -> End {
        self.0[side]
    }

    #[inline]
    pub(in crate::icp) fn interval(&self, side: Lit) -> Interval {
        Interval { low: -self.0[!side], high: self.0[side] }
    }

    #[inline]
    pub(super) fn places(&self, [result, x, y]: [Lit; 3]) -> Places {
        [self.interval(result), self.interval(x), self.interval(y)]
    }

    #[inline]
    pub(in crate::icp) fn entails(&self, bound: Bound) -> bool {
        self.0[bound.side].is_within(bound.end())
    }
}

pub(super) struct Graph {
    /// May be ahead of the nodes, by the bounds that compression holds back.
    pub(super) current: Ends,
    /// The box at level 0.
    pub(super) root: Ends,
    pub(super) nodes: Vec<Node>,
    premises: Vec<Bound>,
    latest: IdVec<Lit, u32>,
    /// The node of each decision.
    decisions: Vec<usize>,
}

impl Graph {
    pub(super) fn new(ranges: &IdVec<Var, Interval>) -> Self {
        let root = Ends(ranges.iter().flat_map(|range| [range.high, -range.low]).collect());
        Self {
            current: root.clone(),
            latest: root.0.iter().map(|_| NONE).collect(),
            root,
            nodes: Vec::new(),
            premises: Vec::new(),
            decisions: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn level(&self) -> u32 {
        self.decisions.len() as u32
    }

    /// The next node will be a decision.
    pub(super) fn open_level(&mut self) {
        self.decisions.push(self.nodes.len());
    }

    pub(super) fn decisions(&self) -> impl Iterator<Item = Bound> {
        self.decisions.iter().map(|&node| self.nodes[node].bound)
    }

    /// Narrows the box. A node must follow before the next decision, analysis or backtrack.
    #[inline]
    pub(super) fn narrow(&mut self, bound: Bound) {
        debug_assert!(!self.current.entails(bound) && !self.current.entails(!bound));
        self.current.0[bound.side] = bound.end();
        if self.decisions.is_empty() {
            self.root.0[bound.side] = bound.end();
        }
    }

    /// Adds the node for a side's current bound.
    #[inline]
    pub(super) fn record(&mut self, side: Lit, premises: &[Bound]) {
        let previous = std::mem::replace(&mut self.latest[side], self.nodes.len() as u32);
        let (bound, level) = (Bound::new(side, self.current.end(side)), self.level());
        self.nodes.push(Node { bound, level, previous, first_premise: self.premises.len() });
        self.premises.extend_from_slice(premises);
    }

    pub(super) fn premises(&self, node: usize) -> &[Bound] {
        let end = self.nodes.get(node + 1).map_or(self.premises.len(), |next| next.first_premise);
        &self.premises[self.nodes[node].first_premise..end]
    }

    /// Whether the bound follows from a node, as opposed to a bound that is held back.
    #[inline]
    pub(super) fn has_recorded(&self, bound: Bound) -> bool {
        self.implies(self.latest[bound.side], bound)
    }

    /// The oldest node that implies a recorded bound.
    pub(super) fn source(&self, bound: Bound) -> usize {
        debug_assert!(self.has_recorded(bound));
        let mut node = self.latest[bound.side] as usize;
        while self.implies(self.nodes[node].previous, bound) {
            node = self.nodes[node].previous as usize;
        }
        node
    }

    #[inline]
    fn implies(&self, node: u32, bound: Bound) -> bool {
        node != NONE && self.nodes[node as usize].bound.end().is_within(bound.end())
    }

    /// Undoes the levels above this one, and shows each bound that goes.
    pub(super) fn backtrack(&mut self, level: u32, mut undone: impl FnMut(Bound)) {
        let Some(&kept) = self.decisions.get(level as usize) else { return };
        for index in (kept..self.nodes.len()).rev() {
            let Node { bound, previous, .. } = self.nodes[index];
            self.latest[bound.side] = previous;
            self.current.0[bound.side] = match previous {
                NONE => self.root.end(bound.side),
                _ => self.nodes[previous as usize].bound.end(),
            };
            undone(bound);
        }
        self.premises.truncate(self.nodes[kept].first_premise);
        self.nodes.truncate(kept);
        self.decisions.truncate(level as usize);
    }

    pub(super) fn bytes(&self) -> usize {
        bytes(self.nodes.len(), self.premises.len())
    }
}

/// The memory that so many nodes and premises take.
pub(super) fn bytes(nodes: usize, premises: usize) -> usize {
    nodes * size_of::<Node>() + premises * size_of::<Bound>()
}
