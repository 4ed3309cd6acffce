//! Which row leaves the basis, and which column enters it.

use std::ops::Range;

use super::Simplex;
use super::occurrences::RowId;
use super::row::Slot;
use super::tableau::Place;
use crate::index::Id;
use crate::sat::Lit;
use crate::theory::Side;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rule {
    /// The row with the fewest words and the shortest column, which keep the tableau sparse but can cycle.
    Sparsest,
    /// The row whose violation is largest for its length, and the shortest column.
    Steepest,
    /// The oldest columns, which cannot cycle.
    Bland,
}

impl Simplex {
    /// The rule for the next pivot, when the check has made so many.
    pub(super) fn rule_after(&self, pivots: usize) -> Rule {
        if pivots >= self.schedules.bland_after as usize + self.tableau.nonbasic.len() {
            Rule::Bland
        } else if pivots >= self.schedules.steepest_after as usize {
            Rule::Steepest
        } else {
            Rule::Sparsest
        }
    }

    /// A row and the bound that its basic column violates. Drops from the suspects those that it
    /// finds within their bounds.
    pub(super) fn select_leaving(&mut self, rule: Rule) -> Option<(RowId, Lit)> {
        let sample = self.schedules.pricing_sample as usize;
        let most = sample.max(self.schedules.sample_pricing_above as usize);
        while rule != Rule::Bland && self.suspects.members().len() > most {
            let start = self.random.usize(..self.suspects.members().len() - sample);
            // With this many rows awake, the fill-in of steepest edge costs more than it saves.
            let best = self.best_suspect(start..start + sample, Rule::Sparsest);
            if best.is_some() {
                return best;
            }
        }
        self.best_suspect(0..usize::MAX, rule)
    }

    fn best_suspect(&mut self, positions: Range<usize>, rule: Rule) -> Option<(RowId, Lit)> {
        let mut best: Option<(f64, RowId, Lit)> = None;
        let mut index = positions.start;
        while index < positions.end
            && let Some(&column) = self.suspects.members().get(index)
        {
            let violation = match self.tableau.places[column] {
                Place::Row(id) => {
                    let row = &self.tableau.rows[id];
                    self.bounds
                        .violated(column, |lit| row.compare(self.atoms.bound(lit).value))
                        .map(|lit| (id, row, lit))
                }
                _ => None,
            };
            let Some((id, row, lit)) = violation else {
                self.suspects.remove_at(index);
                continue;
            };
            index += 1;
            let cost = match rule {
                Rule::Sparsest => row.weight() as f64,
                Rule::Steepest => {
                    let (value, bound) = (row.approximate_value(), self.bounds.approximation(lit));
                    let distance = value[0] - bound[0] + (value[1] - bound[1]) * 1e-6;
                    -distance * distance / row.norm()
                }
                Rule::Bland => column.index() as f64,
            };
            // A row in which no slot can move is a conflict, and ends the check at once. Of
            // several, the shortest gives the strongest clause.
            let helps =
                |(at, &slot)| self.can_move(slot, Side::of(lit).flip_if(row.is_positive(at)));
            let cost =
                match self.techniques.early_conflicts && !row.slots.iter().enumerate().any(helps) {
                    true => f64::MIN / row.len() as f64,
                    false => cost,
                };
            if best.is_none_or(|best| cost < best.0) {
                best = Some((cost, id, lit));
            }
        }
        best.map(|(_, row, lit)| (row, lit))
    }

    /// The position of a slot that can move the row's basic column back from beyond `side`.
    pub(super) fn select_entering(&mut self, id: RowId, side: Side, rule: Rule) -> Option<usize> {
        let row = &self.tableau.rows[id];
        let (mut best, mut least, mut ties) = (None, usize::MAX, 0);
        for (position, &slot) in row.slots.iter().enumerate() {
            let cost = match rule {
                Rule::Bland => self.tableau.nonbasic[slot].index(),
                _ => self.tableau.occurrences.counts[slot] as usize,
            };
            if cost <= least && self.can_move(slot, side.flip_if(row.is_positive(position))) {
                ties = if cost < least { 1 } else { ties + 1 };
                least = cost;
                if ties == 1 || self.random.u32(..ties) == 0 {
                    best = Some(position);
                }
            }
        }
        best
    }

    #[inline]
    pub(super) fn can_move(&self, slot: Slot, towards: Side) -> bool {
        let (column, value) = (self.tableau.nonbasic[slot], &self.tableau.values[slot]);
        !self.bounds.is_at(column, towards, value, &self.atoms)
    }
}
