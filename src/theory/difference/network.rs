//! The graph and a propagator, kept in step with a stack of bounds while the atoms stay the same.
//!
//! Bounds come in batches. Within a batch the order is free, and edges that others make redundant
//! are left out, so a batch is undone as a whole even if only its last bound is retracted.
//!
//! Invariant: the graph's edges imply every difference among the first `heard` bounds.

use super::edges::{Edge, Edges, Node};
use super::graph::Graph;
use super::matrix::Matrix;
use super::windows::Windows;
use crate::limits::Limits;
use crate::sat::{CheckError, Lit, Trail};

pub(super) enum Propagator {
    None,
    Windows(Windows),
    Matrix(Matrix),
}

/// The sizes before a batch.
#[derive(Clone, Copy)]
struct Batch {
    heard: usize,
    edges: usize,
    events: [usize; 2],
}

pub(super) struct Network {
    pub(super) edges: Edges,
    pub(super) graph: Graph,
    pub(super) propagator: Propagator,
    /// The propagator takes no more edges, and only explains what it has implied.
    pub(super) is_retired: bool,
    pub(super) heard: usize,
    batches: Vec<Batch>,
    /// The propagator's effort, in edges or pairs visited.
    pub(super) work: u64,
}

impl Network {
    pub(super) fn new(edges: Edges) -> Self {
        let (graph, propagator) = (Graph::new(edges.size), Propagator::None);
        Self { edges, graph, propagator, is_retired: false, heard: 0, batches: Vec::new(), work: 0 }
    }

    pub(super) fn is_propagating(&self) -> bool {
        !self.is_retired && !matches!(self.propagator, Propagator::None)
    }

    pub(super) fn retire(&mut self) {
        self.is_retired = true;
    }

    /// Starts the first propagator: windows if there is a hub. All bounds must be heard again.
    pub(super) fn start_propagating(&mut self, hub: Option<Node>) {
        debug_assert!(matches!(self.propagator, Propagator::None));
        self.backtrack(0);
        self.propagator = match hub {
            Some(hub) => Propagator::Windows(Windows::new(hub, &self.edges)),
            None => Propagator::Matrix(Matrix::new(&self.edges)),
        };
    }

    /// Keeps at most the first `kept` bounds.
    #[inline]
    pub(super) fn backtrack(&mut self, kept: usize) {
        let mut oldest = None;
        while self.heard > kept {
            let batch = self.batches.pop().expect("each bound came in a batch");
            (self.heard, oldest) = (batch.heard, Some(batch));
        }
        let Some(batch) = oldest else { return };
        self.graph.truncate(batch.edges, &self.edges);
        match &mut self.propagator {
            Propagator::None => {}
            Propagator::Windows(windows) => windows.truncate(batch.events),
            Propagator::Matrix(matrix) => matrix.truncate(batch.events[0]),
        }
    }

    /// Takes in the bounds up to `heard`, which these literals imply. On an error it changes
    /// nothing but heights; a negative cycle is put in the empty `cycle`.
    pub(super) fn hear(
        &mut self,
        heard: usize,
        literals: &[Lit],
        cycle: &mut Vec<Lit>,
        limits: &Limits,
    ) -> Result<(), CheckError> {
        let events = match &self.propagator {
            Propagator::None => [0; 2],
            Propagator::Windows(windows) => windows.mark(),
            Propagator::Matrix(matrix) => [matrix.mark(), 0],
        };
        let batch = Batch { heard: self.heard, edges: self.graph.added.len(), events };
        self.batches.push(batch);
        self.heard = heard;
        let result = self.add_all(literals, cycle, limits);
        if result.is_err() {
            self.backtrack(batch.heard);
        }
        result
    }

    fn add_all(
        &mut self,
        literals: &[Lit],
        cycle: &mut Vec<Lit>,
        limits: &Limits,
    ) -> Result<(), CheckError> {
        let first = self.graph.added.len();
        for &lit in literals {
            let Some(edge) = self.edges.get(lit) else { continue };
            if self.is_refuted(self.edges.of(!lit)) {
                continue;
            }
            if self.is_refuted(edge) {
                match &mut self.propagator {
                    Propagator::Windows(windows) => windows.explain_now(lit, &self.edges, cycle),
                    _ => self.explain(lit, cycle),
                }
                return Err(CheckError::Conflict);
            }
            self.graph.add(lit, &self.edges, cycle, limits)?;
            if let Propagator::Matrix(matrix) = &mut self.propagator
                && !self.is_retired
            {
                self.work += matrix.add(lit, edge) as u64;
                limits.check()?;
            }
        }
        if let Propagator::Windows(windows) = &mut self.propagator
            && !self.is_retired
        {
            self.work += windows.extend(first, &self.graph, &self.edges, limits)? as u64;
        }
        Ok(())
    }

    /// Whether the propagator knows of a negative cycle through this edge.
    #[inline]
    fn is_refuted(&self, edge: Edge) -> bool {
        match &self.propagator {
            Propagator::None => false,
            Propagator::Windows(windows) => windows.slack(edge) < 0,
            Propagator::Matrix(matrix) => matrix.slack(edge) < 0,
        }
    }

    /// Adds the open literals that the batches since the last call imply.
    pub(super) fn imply(&mut self, trail: &Trail, implied: &mut Vec<Lit>) {
        self.work += match &mut self.propagator {
            Propagator::None => 0,
            Propagator::Windows(windows) => windows.imply(trail, implied),
            Propagator::Matrix(matrix) => matrix.imply(trail, implied),
        } as u64;
    }

    /// Puts in the empty `cycle` the negation of an implied literal, and the literals behind it.
    pub(super) fn explain(&mut self, refuted: Lit, cycle: &mut Vec<Lit>) {
        match &mut self.propagator {
            Propagator::None => unreachable!("only a propagator implies"),
            Propagator::Windows(windows) => windows.explain(refuted, &self.edges, cycle),
            Propagator::Matrix(matrix) => matrix.explain(refuted, &self.edges, cycle),
        }
    }

    /// Whether these edges make a cycle of negative length that visits no node twice.
    pub(super) fn is_negative_cycle(&self, cycle: &[Lit]) -> bool {
        let edges = || cycle.iter().map(|&lit| self.edges.of(lit));
        let (mut tails, mut heads): (Vec<_>, Vec<_>) = edges().map(|e| (e.from, e.to)).unzip();
        tails.sort_unstable();
        heads.sort_unstable();
        tails == heads
            && tails.is_sorted_by(|a, b| a < b)
            && edges().map(|edge| edge.length).sum::<i64>() < 0
    }
}
