//! Algorithm 7 of the thesis: at most K pivots toward the cell, and the best point on the way.
//!
//! The best point violates the bounds of fewest columns; of equals, the first counts. The simplex
//! stays where the walk ends, so the next check goes on from there.

use super::super::Simplex;
use super::super::pricing::Rule;
use super::super::shadow::Approximation;
use super::super::tableau::Sleep;
use crate::limits::Limits;
use crate::sat::{Theory, Var};
use crate::theory::{Column, Side};

pub(super) struct Walk {
    /// Whether it ended at a row that shows the cell to be empty.
    pub(super) found_conflict: bool,
    pub(super) pivots: u64,
    /// Each move of a variable, with the value that it had before.
    moves: Vec<(Column, Approximation)>,
    /// The number of moves that led to the best point.
    best: usize,
}

impl Walk {
    /// The nonbasic columns are within their bounds, and the shadow is up to date.
    pub(super) fn take(simplex: &mut Simplex, allowance: u64, limits: &Limits) -> Self {
        let (mut pivots, mut moves) = (0, Vec::new());
        let (mut best, mut fewest) = (0, usize::MAX);
        let found_conflict = loop {
            // The search will meet the same limit, and report it.
            if simplex.wake_violated(limits).is_err() || limits.check().is_err() {
                break false;
            }
            let rule = simplex.rule_after(pivots as usize);
            let leaving = simplex.select_leaving(rule);
            // The selection has cleared every suspect that is within its bounds.
            if simplex.suspects.members().len() < fewest {
                (best, fewest) = (moves.len(), simplex.suspects.members().len());
            }
            let Some((row, violated)) = leaving.filter(|_| pivots < allowance) else { break false };
            let Some(position) = simplex.select_entering(row, Side::of(violated), rule) else {
                break true;
            };
            let sleep = if rule == Rule::Bland { Sleep::Unbounded } else { Sleep::Satisfied };
            if simplex.pivot(row, position, violated, sleep, limits).is_err() {
                break false;
            }
            pivots += 1;
            let moved = simplex.shadow.stale.members().iter();
            moves
                .extend(moved.map(|&variable| (variable, simplex.shadow.estimate(variable).value)));
        };
        Self { found_conflict, pivots, moves, best }
    }

    pub(super) fn value_at_best(&self, atom: Var, simplex: &mut Simplex) -> Option<bool> {
        value_before(&self.moves[self.best..], atom, simplex)
    }

    pub(super) fn value_at_start(&self, atom: Var, simplex: &mut Simplex) -> Option<bool> {
        value_before(&self.moves, atom, simplex)
    }
}

/// The atom's value with the last `moves` taken back in the shadow, which is then restored.
fn value_before(
    moves: &[(Column, Approximation)],
    atom: Var,
    simplex: &mut Simplex,
) -> Option<bool> {
    let now: Vec<_> =
        moves.iter().map(|&(moved, _)| simplex.shadow.estimate(moved).value).collect();
    for &(variable, before) in moves.iter().rev() {
        simplex.shadow.set(variable, before);
    }
    let value = simplex.polarity(atom);
    for (&(variable, _), now) in moves.iter().zip(now) {
        simplex.shadow.set(variable, now);
    }
    value
}
