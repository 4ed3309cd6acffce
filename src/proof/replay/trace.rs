//! Builds the resolution graph from the unit propagations that confirm each clause.

use super::propagation::{Cause, ClauseId, Propagator};
use crate::index::{Id, IdVec};
use crate::literal::{Lit, Var};
use crate::proof::graph::{Clause, Detail, Graph, NodeId, Rule};
use crate::proof::{Conflict, Origin};
use crate::term::Term;

/// Why a clause is claimed to hold.
pub(super) enum Basis {
    Input(Origin),
    Farkas(Box<Conflict>),
    Propagation,
    /// It has been checked.
    Confirmed,
}

pub(super) struct Tracer {
    pub(super) graph: Graph,
    pub(super) detail: Detail,
    /// The node of each clause of the core. Under [`Detail::Conjuncts`], those that rest on no
    /// conjunct have none.
    pub(super) nodes: IdVec<ClauseId, Option<NodeId>>,
    /// The node of the unit clause of each fixed variable that has been traced.
    units: IdVec<Var, Option<NodeId>>,
    /// What the positive literal of each variable stands for; nothing for a selector.
    meanings: IdVec<Var, Option<Term>>,
    /// The node of the empty clause, once the clauses contradict each other.
    pub(super) contradiction: Option<NodeId>,
    /// Antecedents added since the graph was last collapsed.
    pub(super) edges: usize,
}

impl Tracer {
    pub(super) fn new(detail: Detail) -> Self {
        let (graph, nodes, units, meanings) = Default::default();
        Self { graph, detail, nodes, units, meanings, contradiction: None, edges: 0 }
    }

    pub(super) fn name(&mut self, lit: Lit, meaning: Option<Term>) {
        self.meanings.resize(lit.var().index(), None);
        self.meanings.push(meaning.map(|term| term.negate_if(!lit.is_positive())));
    }

    pub(super) fn unit(&self, lit: Lit) -> Option<NodeId> {
        self.units[lit.var()]
    }

    fn add(&mut self, literals: impl Iterator<Item = Lit>, rule: Rule) -> NodeId {
        let meaning = |lit: Lit| Some(self.meanings[lit.var()]?.negate_if(!lit.is_positive()));
        let literals = match self.detail {
            Detail::Conjuncts => Vec::new(),
            Detail::Resolution => literals.filter_map(meaning).collect(),
        };
        self.graph.clauses.add(Clause { literals, rule })
    }

    /// Gives a clause that has entered the core its node. A resolvent's antecedents follow when it
    /// is checked.
    pub(super) fn recruit(&mut self, clause: ClauseId, literals: &[Lit], basis: &Basis) {
        let (literals, is_full) = (literals.iter().copied(), self.detail == Detail::Resolution);
        self.nodes[clause] = match basis {
            Basis::Confirmed => return,
            Basis::Propagation => Some(self.add(literals, Rule::Resolvent(Vec::new()))),
            &Basis::Input(origin) if is_full || matches!(origin, Origin::Conjunct(_)) => {
                Some(self.add(literals, Rule::Input(origin)))
            }
            Basis::Farkas(conflict) if is_full => {
                let rule = Rule::Lemma(conflict.weights.clone());
                Some(self.add(conflict.literals.iter().map(|&lit| !lit), rule))
            }
            Basis::Input(_) | Basis::Farkas(_) => None,
        };
    }

    /// Turns what the propagator has followed since the last call into nodes. If that began at a
    /// conflict, it derives the `checked` clause, or else the empty one. The recruits have nodes.
    pub(super) fn trace(&mut self, clauses: &mut Propagator, checked: Option<ClauseId>) {
        let Some((conflict, mut implied)) = clauses.take_causes() else { return };
        self.units.resize(clauses.variables(), None);
        // The trail is back at the root, so what is still true is fixed.
        let fixed = implied.partition_point(|&(lit, _)| clauses.is_true(lit));
        for (lit, reason) in implied.drain(..fixed) {
            let chain = self.chain(&[reason], Some(lit), clauses);
            self.units[lit.var()] = match chain[..] {
                [] => None,
                [only] => Some(only),
                _ => Some(self.add([lit].into_iter(), Rule::Resolvent(chain))),
            };
        }
        let chain = match conflict {
            None => return,
            // Assumptions that contradict each other leave a clause with a literal and its negation.
            Some(Cause::Fixed(lit)) if !clauses.is_true(lit) => {
                let meaning = self.meanings.get(lit.var().index()).copied().flatten();
                let rule = |gate| Rule::Input(Origin::Gate { gate, part: gate });
                meaning
                    .map(|gate| self.add([lit, !lit].into_iter(), rule(gate)))
                    .into_iter()
                    .collect()
            }
            Some(Cause::Fixed(lit)) => self.unit(lit).into_iter().collect(),
            Some(Cause::Clause(conflict)) => {
                let reasons = implied.iter().rev().map(|pair| pair.1);
                self.chain(
                    &[conflict].into_iter().chain(reasons).collect::<Vec<_>>(),
                    None,
                    clauses,
                )
            }
        };
        match checked.and_then(|clause| self.nodes[clause]) {
            Some(node) => self.graph.clauses[node].rule = Rule::Resolvent(chain),
            None => self.contradiction = Some(self.add([].into_iter(), Rule::Resolvent(chain))),
        }
    }

    /// The nodes of the clauses, and then of the units that remove their fixed literals.
    fn chain(&mut self, used: &[ClauseId], kept: Option<Lit>, clauses: &Propagator) -> Vec<NodeId> {
        let literals = used.iter().flat_map(|&clause| clauses.literals(clause));
        let mut fixed: Vec<Lit> =
            literals.copied().filter(|&lit| Some(lit) != kept && clauses.is_true(!lit)).collect();
        fixed.sort_unstable();
        fixed.dedup();
        let units = fixed.into_iter().map(|lit| self.unit(lit));
        let nodes = used.iter().map(|&clause| self.nodes[clause]).chain(units);
        let chain: Vec<NodeId> = nodes.flatten().collect();
        self.edges += chain.len();
        chain
    }

    /// Frees a graph of [`Detail::Conjuncts`]: every resolvent comes to rest on all the conjuncts
    /// that have been needed so far. Cores stay right, and may grow.
    pub(super) fn collapse(&mut self) {
        debug_assert_eq!(self.detail, Detail::Conjuncts);
        let old = std::mem::take(&mut self.graph).clauses;
        let all = self.add([].into_iter(), Rule::Resolvent(Vec::new()));
        let renumber = |clause: &Clause| match clause.rule {
            Rule::Input(_) => self.graph.clauses.add(clause.clone()),
            _ => all,
        };
        let new: IdVec<NodeId, NodeId> = old.iter().map(renumber).collect();
        self.graph.clauses[all].rule = Rule::Resolvent(self.graph.clauses.ids().skip(1).collect());
        let held = self.nodes.iter_mut().chain(self.units.iter_mut());
        held.chain([&mut self.contradiction]).flatten().for_each(|node| *node = new[*node]);
        (self.edges, self.graph.is_collapsed) = (0, true);
    }
}
