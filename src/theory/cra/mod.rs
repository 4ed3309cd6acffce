//! The conflict resolution algorithm of Korovin, Tsiskaridze and Voronkov, with the heuristics of
//! their "Implementing Conflict Resolution".
//!
//! The variables are ordered, and a constraint belongs to the level of its highest. Going up, each
//! variable moves between the bounds that its level puts on it. Where two of them cross, their
//! resolvent cuts off the point at a lower level, and the search goes on from there.
//!
//! Invariant: while solving, every constraint that the point violates is a suspect.

mod conflict;
mod levels;
mod order;
mod preprocess;
#[cfg(test)]
mod tests;
mod value;

use std::sync::Arc;

use super::conjunction::{Constraint, ConstraintId, Method, Reduction, SolveError, System};
use super::{Column, Side};
use crate::limits::{Limits, UnknownReason};
use crate::number::DeltaRational;
use crate::options::Options;
use crate::options::cra::{CraOptions, Reduce, Resolvents};
use crate::statistics::{Statistics, counters};
use conflict::Level;
use levels::Levels;
use value::Values;

/// The order is made afresh for the asserted constraints after this many resolutions for each of
/// them. Fewer keep it more apt, but cost time and leave the kept resolvents at the wrong levels.
const RESOLUTIONS_PER_CONSTRAINT: u64 = 4;

counters! {
    CraCounters {
        cra_resolutions,
        /// Resolvents that were added to the system.
        cra_resolvents_kept,
        cra_refinements,
        cra_orderings,
        /// Variables that preprocessing removed, summed over the orderings.
        cra_preprocessed,
    }
}

pub(crate) struct Cra {
    options: CraOptions,
    seed: u64,
    levels: Levels,
    values: Values,
    /// The count of resolutions from which on a new order is due.
    reorder_at: u64,
    random: fastrand::Rng,
    counters: CraCounters,
}

impl Method for Cra {
    fn new(options: &Options) -> Self {
        Self {
            options: options.cra.clone(),
            seed: options.run.seed,
            levels: Levels::default(),
            values: Values::default(),
            reorder_at: 0,
            random: fastrand::Rng::with_seed(options.run.seed),
            counters: CraCounters::default(),
        }
    }

    fn solve(&mut self, system: &mut System, limits: &Limits) -> Result<(), SolveError> {
        self.values.start_check();
        let verdict = self.search(system, limits);
        self.levels.clear_suspects();
        verdict
    }

    fn retract(&mut self, kept: usize) {
        self.levels.truncate(kept);
    }

    fn resize(&mut self, columns: usize) {
        if self.levels.resize(columns) {
            self.reorder_at = 0;
        }
        self.values.resize(columns);
    }

    fn report(&self, statistics: &mut Statistics) {
        self.counters.report(statistics);
    }
}

impl Cra {
    fn search(&mut self, system: &mut System, limits: &Limits) -> Result<(), SolveError> {
        self.levels.file_new(system);
        system.since(system.satisfied()).for_each(|id| self.levels.suspect(id));
        // The algorithm terminates because the order is fixed, so a check changes it only once.
        let mut reordered = false;
        loop {
            limits.check()?;
            if !reordered && self.counters.cra_resolutions >= self.reorder_at {
                self.reorder(system, limits)?;
                reordered = true;
            }
            let Some(variable) = self.levels.lowest_violated(system) else { return Ok(()) };
            let level = Level::of(variable, &self.levels, system);
            match [Side::Lower, Side::Upper].map(|side| level.tightest(side)) {
                [Some(lower), Some(upper)]
                    if level.compare(Side::Lower, &lower.1, &upper.1).is_gt() =>
                {
                    let rule = self.options.conflict;
                    let pair = level.select(rule, [lower, upper], &mut self.random, limits)?;
                    self.resolve(pair, variable, system, limits)?;
                }
                members => {
                    let bounds = members.map(|member| Some(level.value(&member?.1).clone()));
                    self.refine(variable, bounds, system);
                }
            }
        }
    }

    /// The assignment refinement rule.
    fn refine(
        &mut self,
        variable: Column,
        bounds: [Option<DeltaRational>; 2],
        system: &mut System,
    ) {
        self.counters.cra_refinements += 1;
        let value = self.values.choose(variable, bounds, &self.options, &mut self.random);
        let towards = Side::Lower.flip_if(value > system.point.values()[variable]);
        system.point.set(variable, value);
        system.occurrences.of(variable, towards).iter().for_each(|&id| self.levels.suspect(id));
        self.levels.acquit(variable);
    }

    /// The conflict resolution rule. Backjumping applies it again and again, and keeps only the
    /// first resolvent that leaves room at its level.
    fn resolve(
        &mut self,
        [lower, upper]: [ConstraintId; 2],
        variable: Column,
        system: &mut System,
        limits: &Limits,
    ) -> Result<(), SolveError> {
        let mut resolvent = self.resolvent(&system[lower], &system[upper], variable, limits)?;
        loop {
            let Some((variable, _)) = self.levels.top_of(&resolvent) else {
                return Err(SolveError::Refuted(Box::new(resolvent)));
            };
            let Some(opponent) = self.opponent(&resolvent, variable, system, limits)? else {
                break;
            };
            resolvent = self.resolvent(&resolvent, &system[opponent], variable, limits)?;
        }
        self.counters.cra_resolvents_kept += 1;
        let id = system.derive(Arc::new(resolvent));
        self.levels.file_new(system);
        self.levels.suspect(id);
        Ok(())
    }

    /// The constraint that backjumping resolves a resolvent with, if there is one.
    fn opponent(
        &mut self,
        resolvent: &Constraint,
        variable: Column,
        system: &System,
        limits: &Limits,
    ) -> Result<Option<ConstraintId>, UnknownReason> {
        if self.options.resolvents == Resolvents::All {
            return Ok(None);
        }
        limits.check()?;
        let level = Level::of(variable, &self.levels, system);
        Ok(level.opponent(self.options.conflict, resolvent, &mut self.random))
    }

    fn resolvent(
        &mut self,
        first: &Constraint,
        second: &Constraint,
        on: Column,
        limits: &Limits,
    ) -> Result<Constraint, UnknownReason> {
        self.counters.cra_resolutions += 1;
        let reduction = match self.options.reduce {
            Reduce::Gcd => Reduction::Gcd,
            Reduce::Never => Reduction::None,
        };
        first.resolve(second, on, reduction, limits)
    }

    /// Preprocesses the asserted constraints, and orders the variables for what is left.
    fn reorder(&mut self, system: &mut System, limits: &Limits) -> Result<(), SolveError> {
        let reduced = preprocess::reduce(system, self.options.preprocess, limits)?;
        let columns = system.point.values().len();
        let order = order::ascending(self.options.order, &reduced, columns, self.seed, limits)?;
        self.levels.reorder(&order);
        self.counters.cra_orderings += 1;
        self.counters.cra_preprocessed += reduced.removed.len() as u64;
        reduced.add_to(system);
        self.levels.file_new(system);
        system.since(0).for_each(|id| self.levels.suspect(id));
        self.reorder_at =
            self.counters.cra_resolutions + RESOLUTIONS_PER_CONSTRAINT * system.len() as u64;
        Ok(())
    }
}
