//! The resolution graph: the clauses that refutations have needed, and what each comes from.
//!
//! Its literals are the terms that the SAT core's literals stand for. Selectors of scopes are
//! left out: they are never resolved on.

use hashbrown::HashSet;

use super::log::Origin;
use crate::index::{IdVec, id_type};
use crate::number::Rational;
use crate::term::Term;

id_type! {
    /// A clause of the graph. Numbers say nothing about which is derived from which.
    NodeId
}

/// How much the record holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Detail {
    /// Only which conjuncts each clause rests on. That is enough for cores.
    Conjuncts,
    /// Every clause with its literals, and every inference with its whole argument.
    Resolution,
}

#[derive(Clone, Debug)]
pub(crate) enum Rule {
    Input(Origin),
    /// The negations of the literals, times these Farkas coefficients, add up to a contradiction.
    Lemma(Vec<Rational>),
    /// Resolving the first of these with each of the others in turn, on the one variable in which
    /// they clash, leaves some or all of the literals.
    Resolvent(Vec<NodeId>),
}

#[derive(Clone, Debug)]
pub(crate) struct Clause {
    pub(crate) literals: Vec<Term>,
    pub(crate) rule: Rule,
}

impl Clause {
    pub(crate) fn antecedents(&self) -> &[NodeId] {
        match &self.rule {
            Rule::Resolvent(antecedents) => antecedents,
            Rule::Input(_) | Rule::Lemma(_) => &[],
        }
    }
}

#[derive(Default)]
pub(crate) struct Graph {
    pub(crate) clauses: IdVec<NodeId, Clause>,
    /// Whether resolvents have been merged to save memory. They may then seem to rest on conjuncts
    /// that they do not need, also of closed scopes.
    pub(crate) is_collapsed: bool,
}

impl Graph {
    /// The clauses that `root` comes from, each after its antecedents, and `root` last.
    pub(crate) fn postorder(&self, root: NodeId) -> Vec<NodeId> {
        let (mut order, mut seen) = (Vec::new(), HashSet::new());
        let mut path = vec![(root, self.clauses[root].antecedents().iter())];
        while let Some((node, antecedents)) = path.last_mut() {
            match antecedents.find(|&&antecedent| seen.insert(antecedent)) {
                Some(&next) => path.push((next, self.clauses[next].antecedents().iter())),
                None => {
                    order.push(*node);
                    path.pop();
                }
            }
        }
        order
    }

    /// The conjuncts whose clauses `root` comes from.
    pub(crate) fn conjuncts(&self, root: NodeId) -> Vec<Term> {
        let conjunct = |node| match self.clauses[node].rule {
            Rule::Input(Origin::Conjunct(conjunct)) => Some(conjunct),
            _ => None,
        };
        self.postorder(root).into_iter().filter_map(conjunct).collect()
    }

    /// Whether every clause below `root` is what its [`Rule`] says, arithmetic aside.
    pub(crate) fn is_well_formed(&self, root: NodeId) -> bool {
        self.postorder(root).into_iter().all(|node| {
            let Clause { literals, rule } = &self.clauses[node];
            match rule {
                Rule::Input(_) => true,
                Rule::Lemma(weights) => weights.is_empty() || weights.len() == literals.len(),
                Rule::Resolvent(chain) => self
                    .resolve(chain)
                    .is_some_and(|left| left.iter().all(|literal| literals.contains(literal))),
            }
        })
    }

    /// The literals that a chain leaves, if each of its steps has exactly one pivot.
    fn resolve(&self, chain: &[NodeId]) -> Option<HashSet<Term>> {
        let (&first, rest) = chain.split_first()?;
        let mut left: HashSet<Term> = self.clauses[first].literals.iter().copied().collect();
        for &next in rest {
            let mut pivots = 0;
            for &literal in &self.clauses[next].literals {
                match left.remove(&!literal) {
                    true => pivots += 1,
                    false => drop(left.insert(literal)),
                }
            }
            if pivots != 1 {
                return None;
            }
        }
        Some(left)
    }
}
