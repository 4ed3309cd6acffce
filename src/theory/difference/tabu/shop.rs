//! Reads a job shop off the asserted edges and the clauses that order two tasks.
//!
//! The shop only proposes a point, so it may leave constraints out. It keeps the time windows, the
//! edges that put one task strictly after another, and the machines.

use super::super::edges::{Edges, Node};
use super::super::graph::Graph;
use super::super::windows::Windows;
use crate::index::{Id, IdVec};
use crate::sat::{Lit, Var};

/// One task starts at least `lag` after another. Lags are positive.
#[derive(Clone, Copy)]
pub(super) struct Precedence {
    pub(super) task: Node,
    pub(super) lag: i64,
}

#[derive(Clone, Default)]
pub(super) struct Task {
    pub(super) earliest: i64,
    pub(super) latest: i64,
    /// How long it occupies its machine.
    pub(super) duration: i64,
    /// The least lag of any task that follows it directly.
    pub(super) least_lag: i64,
    pub(super) before: Vec<Precedence>,
    pub(super) after: Vec<Precedence>,
}

pub(in super::super) struct Shop {
    pub(super) tasks: IdVec<Node, Task>,
    /// Sets of tasks of which no two may overlap. No task is in two of them.
    pub(in super::super) machines: Vec<Vec<Node>>,
}

impl Shop {
    /// Nothing unless most of the `clauses` order two tasks, and those fall into machines.
    pub(in super::super) fn recognize(
        clauses: &[[Lit; 2]],
        edges: &Edges,
        graph: &Graph,
        windows: &Windows,
    ) -> Option<Self> {
        let task = |node| {
            let (earliest, latest) = windows.of(node);
            Task { earliest, latest, least_lag: i64::MAX, ..Task::default() }
        };
        let mut tasks: IdVec<Node, Task> = graph.heights.ids().map(task).collect();
        let mut rivals: IdVec<Node, Vec<Node>> = tasks.iter().map(|_| Vec::new()).collect();
        let mut is_choice: IdVec<Var, bool> = (0..edges.variables()).map(|_| false).collect();
        let mut orderings = 0;
        for &[a, b] in clauses {
            if let (Some(one), Some(other)) = (edges.get(a), edges.get(b))
                && (one.from, one.to) == (other.to, other.from)
                && one.length.max(other.length) < 0
            {
                orderings += 1;
                (is_choice[a.var()], is_choice[b.var()]) = (true, true);
                for edge in [one, other] {
                    rivals[edge.to].push(edge.from);
                    tasks[edge.to].duration = tasks[edge.to].duration.max(-edge.length);
                    tasks[edge.to].least_lag = tasks[edge.to].duration;
                }
            }
        }
        if 2 * orderings <= clauses.len() {
            return None;
        }
        let machines = machines(&rivals)?;
        for &lit in graph.added.iter().filter(|lit| !is_choice[lit.var()]) {
            let (edge, lag) = (edges.of(lit), -edges.of(lit).length);
            if lag > 0 {
                tasks[edge.from].before.push(Precedence { task: edge.to, lag });
                tasks[edge.to].after.push(Precedence { task: edge.from, lag });
                tasks[edge.to].least_lag = tasks[edge.to].least_lag.min(lag);
            }
        }
        Some(Self { tasks, machines })
    }
}

/// The connected sets of rivals, if in each of them most pairs are rivals.
fn machines(rivals: &IdVec<Node, Vec<Node>>) -> Option<Vec<Vec<Node>>> {
    let mut is_placed = vec![false; rivals.len()];
    let mut machines = Vec::new();
    for first in rivals.ids() {
        if rivals[first].is_empty() || std::mem::replace(&mut is_placed[first.index()], true) {
            continue;
        }
        let (mut machine, mut next, mut pairs) = (vec![first], 0, 0);
        while let Some(&task) = machine.get(next) {
            next += 1;
            pairs += rivals[task].len();
            let is_new = |rival: &&Node| !std::mem::replace(&mut is_placed[rival.index()], true);
            machine.extend(rivals[task].iter().filter(is_new));
        }
        if 4 * pairs < 3 * machine.len() * (machine.len() - 1) {
            return None;
        }
        machines.push(machine);
    }
    Some(machines)
}
