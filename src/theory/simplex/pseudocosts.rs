//! Pseudocosts: how much branching on each side of a disjunction has cost the objective so far,
//! for each unit that the branch moved the point. They predict what the next branch will gain
//! (Achterberg, Koch and Martin, "Branching Rules Revisited").

use crate::index::{Id, IdVec};
use crate::sat::Lit;

/// The average over all literals counts as this many observations of each.
const PRIOR: f64 = 0.1;

/// No branch is predicted to be quite free, so that its distance and its other side still count.
const LEAST_COST: f64 = 1e-9;

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: f64,
}

impl Mean {
    fn add(&mut self, value: f64) {
        *self = Self { sum: self.sum + value, count: self.count + 1.0 };
    }
}

/// A branch whose effect has not been seen yet.
struct Pending {
    lit: Lit,
    /// How far the point was from satisfying the literal, as a share of the disjunction's width.
    distance: f64,
    /// How far the objective was from the cutoff.
    gap: f64,
}

#[derive(Default)]
pub(super) struct Pseudocosts {
    by_literal: IdVec<Lit, Mean>,
    overall: Mean,
    pending: Option<Pending>,
}

impl Pseudocosts {
    pub(super) fn begin(&mut self, lit: Lit, distance: f64, gap: f64) {
        self.pending = Some(Pending { lit, distance, gap });
    }

    /// Takes the gap that is left after the last branch: zero if it led to a conflict.
    pub(super) fn observe(&mut self, gap: f64) {
        let Some(branch) = self.pending.take() else { return };
        let cost = (branch.gap - gap).max(0.0) / branch.distance;
        if self.by_literal.len() <= branch.lit.index() {
            self.by_literal.resize(branch.lit.index() + 1, Mean::default());
        }
        self.by_literal[branch.lit].add(cost);
        self.overall.add(cost);
    }

    /// The expected cost of a branch that moves the point so far. A literal that has not been
    /// tried is taken to be average.
    pub(super) fn predict(&self, lit: Lit, distance: f64) -> f64 {
        let own = self.by_literal.get(lit.index()).copied().unwrap_or_default();
        let average = self.overall.sum / self.overall.count.max(1.0);
        distance * ((own.sum + PRIOR * average) / (own.count + PRIOR)).max(LEAST_COST)
    }
}
