//! Finds the blocks: sets of conjuncts with variables that occur nowhere else.

use crate::simplify::conjuncts;
use crate::term::{Node, Relation, Sort, Term, Terms};

/// Conjuncts, and the real variables that only they mention.
pub(super) struct Block {
    pub(super) conjuncts: Vec<Term>,
    /// Sorted.
    pub(super) locals: Vec<Term>,
}

/// Which conjuncts with Boolean structure lie above a node.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Owner {
    None,
    One(usize),
    /// Several do, or the node is used other than through `and`, `or` and `not`.
    Shared,
}

impl Owner {
    fn join(&mut self, other: Self) {
        if *self == Self::None {
            *self = other;
        } else if other != Self::None && *self != other {
            *self = Self::Shared;
        }
    }
}

/// Disjoint sets of nodes.
struct Partition(Vec<u32>);

impl Partition {
    fn find(&mut self, mut node: usize) -> usize {
        while self.0[node] as usize != node {
            self.0[node] = self.0[self.0[node] as usize];
            node = self.0[node] as usize;
        }
        node
    }
}

/// The blocks, the conjuncts outside them, and whether each node has a local below it.
pub(super) fn find(all: &[Term], terms: &Terms) -> (Vec<Block>, Vec<Term>, Vec<bool>) {
    let uses = conjuncts::count_uses(all, terms);
    let mut owners = vec![Owner::None; uses.len()];
    for (index, &conjunct) in all.iter().enumerate() {
        let is_convex = matches!(terms.node(conjunct), Node::Atom(atom)
            if atom.relation != Relation::Equal || !conjunct.is_negated());
        if !is_convex {
            owners[conjunct.index()].join(Owner::One(index));
        }
    }
    for node in conjuncts::used(&uses).rev() {
        let owner = match terms.node(node) {
            Node::Xor(..) | Node::Ite(..) => Owner::Shared,
            _ => owners[node.index()],
        };
        terms.arguments(node).iter().for_each(|argument| owners[argument.index()].join(owner));
    }

    let mut has_local = vec![false; uses.len()];
    let mut partition = Partition((0..uses.len() as u32).collect());
    let mut locals = Vec::new();
    for node in conjuncts::used(&uses) {
        if matches!(terms.node(node), Node::Variable(_))
            && terms.sort(node) == Sort::Real
            && owners[node.index()] != Owner::Shared
        {
            has_local[node.index()] = true;
            locals.push(node);
        }
        for argument in terms.arguments(node) {
            if has_local[argument.index()] {
                has_local[node.index()] = true;
                let root = partition.find(argument.index());
                partition.0[root] = node.index() as u32;
            }
        }
    }

    let mut numbers = hashbrown::HashMap::new();
    let (mut blocks, mut rest) = (Vec::<Block>::new(), Vec::new());
    for &conjunct in all {
        if !has_local[conjunct.index()] {
            rest.push(conjunct);
            continue;
        }
        let number = *numbers.entry(partition.find(conjunct.index())).or_insert(blocks.len());
        if number == blocks.len() {
            blocks.push(Block { conjuncts: Vec::new(), locals: Vec::new() });
        }
        blocks[number].conjuncts.push(conjunct);
    }
    for local in locals {
        blocks[numbers[&partition.find(local.index())]].locals.push(local);
    }
    (blocks, rest, has_local)
}
