//! Finds the blocks: sets of conjuncts with variables that occur nowhere else.

use crate::simplify::batch::Frozen;
use crate::simplify::conjuncts;
use crate::simplify::pace::{Pace, PassError};
use crate::term::{Node, Relation, Sort, Term, Terms};

/// Conjuncts, and the real variables that only they mention.
#[derive(Default)]
pub(super) struct Block {
    pub(super) conjuncts: Vec<Term>,
    /// Sorted.
    pub(super) locals: Vec<Term>,
    /// How many nodes have one of the locals below them.
    pub(super) nodes: usize,
}

/// Which conjuncts with Boolean structure lie above a node.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Owner {
    None,
    One(u32),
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

/// Which conjuncts lie above each node. Those that are convex do not count: they add no case.
fn owners(all: &[Term], uses: &[u32], terms: &Terms) -> Vec<Owner> {
    let mut owners = vec![Owner::None; uses.len()];
    for (&conjunct, index) in all.iter().zip(0..) {
        let is_convex = matches!(terms.node(conjunct), Node::Atom(atom)
            if atom.relation != Relation::Equal || !conjunct.is_negated());
        if !is_convex {
            owners[conjunct.index()].join(Owner::One(index));
        }
    }
    for node in conjuncts::used(uses).rev() {
        let owner = match terms.node(node) {
            Node::Xor(..) | Node::Ite(..) | Node::Distinct(_) => Owner::Shared,
            _ => owners[node.index()],
        };
        terms.arguments(node).iter().for_each(|argument| owners[argument.index()].join(owner));
    }
    owners
}

/// The conjuncts, sorted into blocks.
pub(super) struct Blocks {
    pub(super) blocks: Vec<Block>,
    pub(super) outside: Vec<Term>,
    /// For each node, whether it has a local below it.
    pub(super) has_local: Vec<bool>,
}

pub(super) fn find(
    all: &[Term],
    frozen: &Frozen,
    terms: &Terms,
    pace: &mut Pace<'_>,
) -> Result<Blocks, PassError> {
    let uses = conjuncts::count_uses(all, terms);
    let owners = owners(all, &uses, terms);
    let is_local = |node: Term| {
        terms.sort(node) == Sort::Real
            && owners[node.index()] != Owner::Shared
            && !frozen.contains(node)
            && matches!(terms.node(node), Node::Variable(_))
    };
    let Some(oldest) = conjuncts::used(&uses).find(|&node| is_local(node)) else {
        return Ok(Blocks { blocks: Vec::new(), outside: all.to_vec(), has_local: Vec::new() });
    };
    let mut has_local = vec![false; uses.len()];
    let mut partition = Partition((0..uses.len() as u32).collect());
    for node in conjuncts::used(&uses).skip_while(|&node| node < oldest) {
        has_local[node.index()] = is_local(node);
        for argument in terms.arguments(node) {
            if has_local[argument.index()] {
                has_local[node.index()] = true;
                let root = partition.find(argument.index());
                partition.0[root] = node.index() as u32;
            }
        }
        pace.poll(1 + terms.arguments(node).len())?;
    }

    // The block of each root of the partition.
    let mut numbers = vec![None::<u32>; uses.len()];
    let (mut blocks, mut outside) = (Vec::<Block>::new(), Vec::new());
    for &conjunct in all {
        if !has_local[conjunct.index()] {
            outside.push(conjunct);
            continue;
        }
        let number = *numbers[partition.find(conjunct.index())].get_or_insert_with(|| {
            blocks.push(Block::default());
            blocks.len() as u32 - 1
        });
        blocks[number as usize].conjuncts.push(conjunct);
        pace.poll(1)?;
    }
    for node in conjuncts::used(&uses).filter(|node| has_local[node.index()]) {
        let number = numbers[partition.find(node.index())].expect("a used node is in a conjunct");
        let block = &mut blocks[number as usize];
        block.nodes += 1;
        if terms.arguments(node).is_empty() {
            block.locals.push(node);
        }
        pace.poll(1)?;
    }
    Ok(Blocks { blocks, outside, has_local })
}
