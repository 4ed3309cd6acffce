//! First-UIP learning over bounds.
//!
//! A premise may be weaker than the node that implies it. The clause negates only what was needed,
//! so it excludes more than the box in which it was learnt.

use std::collections::BTreeMap;

use super::Search;
use super::graph::Graph;
use crate::icp::network::Bound;

/// The nodes that together are a conflict, each with the tightest bound that is needed of it.
#[derive(Default)]
struct Cut(BTreeMap<usize, Bound>);

impl Cut {
    fn extend(&mut self, premises: &[Bound], graph: &Graph) {
        for &premise in premises.iter().filter(|&&premise| !graph.root.entails(premise)) {
            let needed = self.0.entry(graph.source(premise)).or_insert(premise);
            *needed = Bound::new(premise.side, needed.end().tighter(premise.end()));
        }
    }

    /// Whether older nodes of the cut imply this one, which is no decision, in one step.
    fn is_redundant(&self, node: usize, graph: &Graph) -> bool {
        let is_decision = node == 0 || graph.nodes[node - 1].level < graph.nodes[node].level;
        !is_decision
            && graph.premises(node).iter().all(|&premise| {
                graph.root.entails(premise)
                    || (self.0.get(&graph.source(premise)))
                        .is_some_and(|needed| needed.end().is_within(premise.end()))
            })
    }
}

impl Search<'_> {
    /// Learns from the conflict in `self.premises`, jumps back and asserts the clause. False if the
    /// conflict depends on no decision.
    pub(super) fn learn(&mut self) -> bool {
        let graph = &self.graph;
        let level = |node: usize| graph.nodes[node].level;
        let (mut cut, mut involved) = (Cut::default(), Vec::new());
        cut.extend(&self.premises, graph);
        // A contraction that was put off may show a conflict that an earlier level already had.
        let unique_point = loop {
            let Some((node, needed)) = cut.0.pop_last() else { return false };
            involved.push(needed.side.var());
            if cut.0.last_key_value().is_none_or(|(&next, _)| level(next) < level(node)) {
                break needed;
            }
            cut.extend(graph.premises(node), graph);
        };

        let mut clause = vec![!unique_point];
        let mut sides = hashbrown::HashSet::<_>::from([unique_point.side]);
        let mut target = 0;
        for (&node, &needed) in cut.0.iter().rev() {
            involved.push(needed.side.var());
            // Of two bounds on one side, the later implies the earlier.
            if !cut.is_redundant(node, graph) && sides.insert(needed.side) {
                target = target.max(level(node));
                clause.push(!needed);
            }
        }
        involved.sort_unstable();
        involved.dedup();
        self.order.bump_all(&involved);
        self.counters.learnt_literals += clause.len() as u64;

        self.backtrack(target);
        if clause.len() > 1 {
            self.clauses.add(&clause, true);
        }
        self.premises.clear();
        self.premises.extend(clause[1..].iter().map(|&literal| !literal));
        self.assign(clause[0]);
        true
    }
}
