//! The edge that each literal over a difference stands for.
//!
//! The bound `x - y <= c` is an edge of length `c` from `y` to `x`, and a bound on a variable is one
//! on its difference from an origin. Lengths are integers, in a unit so small that one of them can
//! stand for δ.
//!
//! Invariant: a cycle that visits no node twice has a negative length exactly if its literals
//! conflict. A literal and its negation are opposite edges whose lengths add up to -1.

use crate::index::{Id, IdVec, id_type};
use crate::number::Rational;
use crate::sat::{Lit, Var};
use crate::theory::{Atoms, Column};

/// No path without a cycle is longer than this, so sums of a few lengths cannot overflow.
pub(super) const FARTHEST: i64 = 1 << 59;

/// The distance where there is no path. It stays positive when two lengths are added to it.
pub(super) const UNREACHABLE: i64 = 4 * FARTHEST;

id_type! {
    /// A variable, or the origin, which comes first.
    Node
}

/// `to - from <= length`.
#[derive(Clone, Copy, Default)]
pub(super) struct Edge {
    pub(super) from: Node,
    pub(super) to: Node,
    pub(super) length: i64,
}

/// An edge as one of its ends lists it.
#[derive(Clone, Copy)]
pub(super) struct Neighbour {
    pub(super) node: Node,
    pub(super) lit: Lit,
    pub(super) length: i64,
}

pub(super) struct Edges {
    /// The node of each variable, and the origin for each slack variable.
    pub(super) nodes: IdVec<Column, Node>,
    pub(super) size: usize,
    /// A literal that is no difference has a loop at the origin.
    edges: IdVec<Lit, Edge>,
    /// What a length of 1 stands for.
    pub(super) unit: Rational,
}

/// Whether the column is a variable or a difference of two.
#[inline]
pub(super) fn is_difference(column: Column, atoms: &Atoms) -> bool {
    atoms.is_variable(column) || atoms.as_difference(column).is_some()
}

impl Edges {
    /// Nothing if the lengths do not fit machine words.
    pub(super) fn new(atoms: &Atoms) -> Option<Self> {
        let (origin, mut size) = (Node::default(), 1);
        let node = |column| {
            size += usize::from(atoms.is_variable(column));
            if atoms.is_variable(column) { Node::from_index(size - 1) } else { origin }
        };
        let nodes: IdVec<Column, Node> = atoms.columns().map(node).collect();
        let vars = (0..atoms.mark().vars).map(Var::from_index);
        let bound = |var: Var| {
            let column = atoms.column_of(var).filter(|&column| is_difference(column, atoms));
            column.map(|_| atoms.bound(var.positive()))
        };
        let mut grid = Rational::ONE;
        for bound in vars.clone().filter_map(bound) {
            grid = Some(grid.gcd(&bound.value.real)).filter(|grid| grid.as_small().is_some())?;
        }
        // A cycle has at most `size` edges, so its δs add up to less than a step of the grid.
        let unit = grid / Rational::from(size as i64 + 1);
        let mut edges = IdVec::default();
        for bound in vars.map(bound) {
            let Some(bound) = bound else {
                edges.extend([Edge::default(); 2]);
                continue;
            };
            let [x, y] = (atoms.as_difference(bound.column))
                .map_or([nodes[bound.column], origin], |pair| pair.map(|x| nodes[x]));
            let length = (&bound.value.real / &unit + &bound.value.delta).as_i64();
            let length = length.filter(|length| length.abs() < FARTHEST / size as i64 - 1)?;
            edges.push(Edge { from: y, to: x, length });
            edges.push(Edge { from: x, to: y, length: -length - 1 });
        }
        Some(Self { nodes, size, edges, unit })
    }

    pub(super) fn variables(&self) -> usize {
        self.edges.len() / 2
    }

    /// The edge of a literal that has one.
    #[inline]
    pub(super) fn of(&self, lit: Lit) -> Edge {
        self.edges[lit]
    }

    #[inline]
    pub(super) fn get(&self, lit: Lit) -> Option<Edge> {
        self.edges.get(lit.index()).copied().filter(|edge| edge.from != edge.to)
    }

    pub(super) fn all(&self) -> impl Iterator<Item = (Lit, Edge)> {
        self.edges.ids().filter_map(|lit| Some((lit, self.get(lit)?)))
    }
}
