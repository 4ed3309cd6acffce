//! Traversal of the arrangement of the atoms' hyperplanes: Algorithms 5 and 6 of Goldwasser, "A
//! Theory-Based Decision Heuristic for Disjunctive Linear Arithmetic", with a stack of splits in
//! place of the recursion.
//!
//! A step draws hyperplanes that cut the current cell, and visits the cells that they cut it into,
//! a side of one hyperplane at a time. In each of those it adds all implications and takes the
//! next step. When every atom has a value, the Boolean variables that are left are split too.
//!
//! No clause is learnt. A dead cell only yields its *blame*: the splits and assumptions behind the
//! conflict. That gives cores and proofs, and skips the cells that would die of the same cause.
//!
//! Invariant: the levels of the trail are the assumptions, and then one for each split.

mod plunge;
#[cfg(test)]
mod tests;

use std::ops::Range;

use crate::index::Id;
use crate::limits::{Limits, UnknownReason};
use crate::options::Options;
use crate::sat::{CheckError, Lit, Outcome, Sat, Var};
use crate::statistics::{Statistics, counters};
use crate::theory::Arithmetic;
use plunge::Plunger;

/// Moves between reports of progress. A move may plunge every atom, so they are few.
const MOVES_BETWEEN_PAUSES: usize = 16;

counters! {
    TraversalCounters {
        /// Steps that drew hyperplanes.
        arrangements,
        /// Cells that were not empty and survived unit propagation, and so were plunged.
        cells,
    }
}

/// A hyperplane, or a Boolean variable, with the side that is being visited.
struct Split {
    side: Lit,
    /// The blame of the other side, once that is exhausted.
    exhausted: Option<Vec<Lit>>,
    /// Where in `drawn` the later hyperplanes of the same step are.
    later: Range<usize>,
}

pub(crate) struct Traversal {
    splits: Vec<Split>,
    /// The hyperplanes of the steps that led to the current cell.
    drawn: Vec<Var>,
    hyperplanes_per_step: usize,
    plunger: Plunger,
    random: fastrand::Rng,
    counters: TraversalCounters,
}

impl Traversal {
    pub(crate) fn new(options: &Options) -> Self {
        Self {
            splits: Vec::new(),
            drawn: Vec::new(),
            hyperplanes_per_step: usize::try_from(options.search.hyperplanes).unwrap_or(usize::MAX),
            plunger: Plunger::default(),
            random: fastrand::Rng::with_seed(options.run.seed),
            counters: TraversalCounters::default(),
        }
    }

    /// Has the contract of [`Sat::search`].
    pub(crate) fn search(
        &mut self,
        sat: &mut Sat,
        assumptions: &[Lit],
        theory: &mut dyn Arithmetic,
        limits: &Limits,
    ) -> Result<Outcome, UnknownReason> {
        if sat.is_refuted() {
            return Ok(Outcome::Unsat(Vec::new()));
        }
        if sat.level() == 0 {
            self.splits.clear();
        }
        let assumptions: Vec<Lit> = sat.selectors().chain(assumptions.iter().copied()).collect();
        for _ in 0..MOVES_BETWEEN_PAUSES {
            limits.check()?;
            let outcome = match self.descend(sat, &assumptions, theory, limits) {
                Ok(outcome) => outcome,
                Err(CheckError::Limit(reason)) => return Err(reason),
                Err(CheckError::Conflict) => self.leave_dead_cell(sat, assumptions.len(), theory),
            };
            if let Some(outcome) = outcome {
                return Ok(outcome);
            }
        }
        Ok(Outcome::Paused)
    }

    pub(crate) fn report(&self, statistics: &mut Statistics) {
        self.counters.report(statistics);
        self.plunger.counters.report(statistics);
    }

    /// Narrows the current cell by one assumption or split, unless that ends the search.
    fn descend(
        &mut self,
        sat: &mut Sat,
        assumptions: &[Lit],
        theory: &mut dyn Arithmetic,
        limits: &Limits,
    ) -> Result<Option<Outcome>, CheckError> {
        sat.propagate_and_check(theory, false, limits)?;
        if let Some(&assumption) = assumptions.get(sat.level() as usize) {
            if sat.trail().is_false(assumption) {
                return Ok(Some(Outcome::Unsat(sat.assumptions_behind(assumption, theory))));
            }
            sat.suppose(assumption);
            return Ok(None);
        }

        let mut later = self.splits.last().map_or(0..0, |split| split.later.clone());
        self.drawn.truncate(later.end);
        // Unit propagation may have chosen the side of a hyperplane that was drawn.
        let mut next = later.find(|&at| !sat.trail().is_assigned(self.drawn[at]));
        if next.is_none() && !self.is_among_booleans(theory) {
            self.add_implications(sat, theory, limits)?;
            later = self.draw(open_atoms(sat, theory));
            next = later.next();
        }
        let Some(var) = next.map(|at| self.drawn[at]).or_else(|| sat.open_variable()) else {
            sat.propagate_and_check(theory, true, limits)?;
            return Ok(Some(Outcome::Sat));
        };
        self.splits.push(Split { side: sat.branch(var, theory), exhausted: None, later });
        Ok(None)
    }

    /// Whether the last split is on a Boolean variable, so that no atom is open.
    fn is_among_booleans(&self, theory: &dyn Arithmetic) -> bool {
        self.splits.last().is_some_and(|split| theory.atoms().column_of(split.side.var()).is_none())
    }

    /// Algorithm 6: geometric implications and unit propagation in turn, until every hyperplane
    /// that has no side cuts the cell.
    fn add_implications(
        &mut self,
        sat: &mut Sat,
        theory: &mut dyn Arithmetic,
        limits: &Limits,
    ) -> Result<(), CheckError> {
        self.counters.cells += 1;
        sat.propagate_and_check(theory, true, limits)?;
        loop {
            let implied = self.plunger.imply_all(&open_atoms(sat, theory), sat, theory, limits)?;
            let of_this_cell = sat.asserted_atoms() + implied;
            sat.propagate_and_check(theory, true, limits)?;
            // What the cell implies does not shrink it; only an atom from a clause can.
            if sat.asserted_atoms() == of_this_cell {
                return Ok(());
            }
        }
    }

    /// Chooses the hyperplanes of the next step at random, and returns where they are in `drawn`.
    fn draw(&mut self, mut open: Vec<Var>) -> Range<usize> {
        let start = self.drawn.len();
        self.counters.arrangements += u64::from(!open.is_empty());
        for _ in 0..self.hyperplanes_per_step.min(open.len()) {
            self.drawn.push(open.swap_remove(self.random.usize(..open.len())));
        }
        start..self.drawn.len()
    }

    /// After a conflict, goes on to the next cell that does not share its blame. If there is
    /// none, the blame has only assumptions left, and they have failed.
    fn leave_dead_cell(
        &mut self,
        sat: &mut Sat,
        assumptions: usize,
        theory: &mut dyn Arithmetic,
    ) -> Option<Outcome> {
        let conflict = sat.take_conflict();
        let mut blame = sat.decisions_behind(&conflict, theory);
        sat.rule_out(&blame);
        while let Some(Split { side, exhausted, later }) = self.splits.pop() {
            match exhausted {
                None if blame.contains(&side) => {
                    sat.backtrack((assumptions + self.splits.len()) as u32, theory);
                    sat.suppose(!side);
                    self.splits.push(Split { side: !side, exhausted: Some(blame), later });
                    return None;
                }
                None => {}
                Some(other) if blame.contains(&side) => {
                    let mut both = [&blame[..], &other].concat();
                    both.retain(|lit| lit.var() != side.var());
                    both.sort_unstable();
                    both.dedup();
                    sat.rule_out(&both);
                    sat.release(&other);
                    sat.release(&std::mem::replace(&mut blame, both));
                }
                Some(other) => sat.release(&other),
            }
        }
        Some(Outcome::Unsat(blame))
    }
}

fn open_atoms(sat: &Sat, theory: &dyn Arithmetic) -> Vec<Var> {
    let atoms = theory.atoms();
    let is_open = |&var: &Var| atoms.column_of(var).is_some() && !sat.trail().is_assigned(var);
    (0..atoms.mark().vars).map(Var::from_index).filter(is_open).collect()
}
