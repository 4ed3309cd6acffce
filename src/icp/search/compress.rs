//! Implication graph compression (Scheibler and Becker, "Implication Graph Compression inside the
//! SMT Solver iSAT3", figure 6).
//!
//! A deduced bound narrows the box at once, but its node is held back, and a tighter bound of the
//! same side replaces it. The nodes are written when a clause propagates or deduction ends.
//!
//! Invariant: the premises of a held bound follow from nodes of the graph, because each premise
//! that was itself held has been resolved away.

use super::graph::{self, Graph};
use crate::icp::IcpCounters;
use crate::icp::network::Bound;
use crate::index::IdVec;
use crate::sat::Lit;

#[derive(Clone, Default)]
struct Held {
    premises: Vec<Bound>,
    /// What its node would have taken without compression. Zero if no bound is held.
    plain_bytes: usize,
}

pub(super) struct Compressor {
    held: IdVec<Lit, Held>,
    /// The sides that have a bound held.
    sides: Vec<Lit>,
    resolvent: Vec<Bound>,
    /// Where each side may be in the resolvent. Stale entries are harmless.
    positions: IdVec<Lit, u32>,
}

impl Compressor {
    pub(super) fn new(sides: usize) -> Self {
        Self {
            held: (0..sides).map(|_| Held::default()).collect(),
            sides: Vec::new(),
            resolvent: Vec::new(),
            positions: (0..sides).map(|_| 0).collect(),
        }
    }

    /// Holds back the node for a side's new bound. Returns the number of its premises.
    #[inline]
    pub(super) fn hold(
        &mut self,
        side: Lit,
        premises: &[Bound],
        graph: &Graph,
        counters: &mut IcpCounters,
    ) -> usize {
        self.resolvent.clear();
        for premise in premises {
            let recorded = match graph.has_recorded(*premise) {
                true => std::slice::from_ref(premise),
                false => &self.held[premise.side].premises,
            };
            for &bound in recorded {
                let position = &mut self.positions[bound.side];
                match self.resolvent.get_mut(*position as usize) {
                    Some(known) if known.side == bound.side => {
                        *known = Bound::new(bound.side, known.end().tighter(bound.end()));
                    }
                    _ => {
                        *position = self.resolvent.len() as u32;
                        self.resolvent.push(bound);
                    }
                }
            }
        }
        let held = &mut self.held[side];
        std::mem::swap(&mut held.premises, &mut self.resolvent);
        match std::mem::replace(&mut held.plain_bytes, graph::bytes(1, premises.len())) {
            0 => self.sides.push(side),
            replaced => {
                counters.icp_removed_nodes += 1;
                counters.icp_saved_bytes += replaced as u64;
            }
        }
        held.premises.len()
    }

    /// Writes the held bounds into the graph.
    pub(super) fn release(&mut self, graph: &mut Graph, counters: &mut IcpCounters) {
        for side in self.sides.drain(..) {
            let held = &mut self.held[side];
            graph.record(side, &held.premises);
            let plain = std::mem::take(&mut held.plain_bytes);
            counters.icp_added_bytes +=
                graph::bytes(1, held.premises.len()).saturating_sub(plain) as u64;
        }
    }
}
