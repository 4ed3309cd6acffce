//! Optimises a difference over difference constraints, by one search for a shortest path.
//!
//! The bound `x - y <= c` is an edge from `y` to `x`, and a bound on a variable is one on its
//! difference from an origin. At a feasible point each edge has some slack, which is not negative.
//! So Dijkstra's algorithm finds by how much a difference can grow: by the least slack of a path.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Atoms, Column, Extremum, Side};
use crate::index::{Id, IdVec};
use crate::limits::{Limits, UnknownReason};
use crate::number::{DeltaRational, Rational};
use crate::sat::Lit;

pub(super) struct Paths {
    /// The node of the origin, which follows the columns.
    origin: Column,
    /// Each variable's value is its height above the origin. The heights satisfy every edge.
    heights: IdVec<Column, DeltaRational>,
    outgoing: IdVec<Column, Vec<(Column, Lit)>>,
}

impl Paths {
    /// Every column must be a variable or a difference, and the point must satisfy the literals.
    pub(super) fn new(
        atoms: &Atoms,
        literals: &[Lit],
        mut point: IdVec<Column, DeltaRational>,
    ) -> Self {
        let origin = point.add(DeltaRational::ZERO);
        let outgoing = point.ids().map(|_| Vec::new()).collect();
        let mut paths = Self { origin, heights: point, outgoing };
        for &lit in literals {
            let bound = atoms.bound(lit);
            let [from, to] = paths.ends(bound.column, bound.side, atoms);
            paths.outgoing[from].push((to, lit));
        }
        paths
    }

    /// `[from, to]`, such that a column moves towards this side as `to - from` grows.
    fn ends(&self, column: Column, side: Side, atoms: &Atoms) -> [Column; 2] {
        debug_assert!(atoms.is_variable(column) || atoms.as_difference(column).is_some());
        let [x, y] = atoms.as_difference(column).unwrap_or([column, self.origin]);
        if side == Side::Upper { [y, x] } else { [x, y] }
    }

    /// Moves the point as far towards one side of `objective` as the literals allow.
    pub(super) fn extremize(
        &mut self,
        objective: Column,
        towards: Side,
        atoms: &Atoms,
        limits: &Limits,
    ) -> Result<Extremum, UnknownReason> {
        let [source, target] = self.ends(objective, towards, atoms);
        let mut distances: IdVec<Column, Option<DeltaRational>> =
            self.heights.ids().map(|_| None).collect();
        let mut queue = BinaryHeap::from([Reverse((DeltaRational::ZERO, source))]);
        while let Some(Reverse((distance, node))) = queue.pop() {
            if node == target {
                // The nodes that are nearer to the source sink with it.
                for (height, nearer) in self.heights.iter_mut().zip(distances.iter()) {
                    if let Some(nearer) = nearer {
                        *height = &(&*height + nearer) - &distance;
                    }
                }
                let [y, x] = self.ends(objective, Side::Upper, atoms);
                return Ok(Extremum::At(&self.heights[x] - &self.heights[y]));
            }
            if distances[node].is_none() {
                let reach = &distance + &self.heights[node];
                distances[node] = Some(distance);
                for &(next, lit) in self.outgoing[node].iter().filter(|e| distances[e.0].is_none())
                {
                    let bound = atoms.bound(lit);
                    let end = match bound.side {
                        Side::Upper => &reach + bound.value,
                        Side::Lower => &reach - bound.value,
                    };
                    queue.push(Reverse((&end - &self.heights[next], next)));
                }
                limits.check()?;
            }
        }
        // No edge leaves the nodes that were reached, so they can sink together for ever.
        let sinks = |node: Column| i64::from(distances[node].is_some());
        let rates = atoms.columns().filter(|&column| atoms.is_variable(column));
        let ray = rates.map(|x| (x, Rational::from(sinks(self.origin) - sinks(x))));
        Ok(Extremum::Unbounded(ray.filter(|rate| !rate.1.is_zero()).collect()))
    }

    /// The value of each variable. The entries of slacks mean nothing.
    pub(super) fn point(&self) -> IdVec<Column, DeltaRational> {
        let heights = self.heights.iter().take(self.origin.index());
        heights.map(|height| height - &self.heights[self.origin]).collect()
    }
}
