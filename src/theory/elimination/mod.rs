//! The baselines: Fourier–Motzkin elimination, and Chernikov's variant of it.
//!
//! A check takes the part of the system that is connected to a violated constraint, substitutes
//! its equalities away, and eliminates the other variables, the one with the fewest resolvents
//! first. Going back through the variables then gives each a value.

mod equalities;
mod projection;
mod stage;
#[cfg(test)]
mod tests;

use hashbrown::HashSet;

use super::conjunction::{ConstraintId, Method, SolveError, System};
use super::{Column, Side};
use crate::limits::Limits;
use crate::options::{Options, TheoryKind};
use crate::statistics::Statistics;
use projection::{Projection, Pruning};

/// Without a memory limit, a check gives up when its resolvents have taken about so many bytes, so
/// that an explosion does not take the machine with it.
const CAPACITY: usize = 1 << 30;

pub(crate) struct Elimination {
    /// It outlives a check, since freeing it after an explosion would delay the answer.
    projection: Projection,
}

impl Method for Elimination {
    fn new(options: &Options) -> Self {
        let pruning = match options.search.theory {
            TheoryKind::Chernikov => Pruning::Chernikov,
            _ => Pruning::Parallel,
        };
        let capacity = if options.run.memory_limit.is_some() { usize::MAX } else { CAPACITY };
        Self { projection: Projection::new(pruning, capacity) }
    }

    fn solve(&mut self, system: &mut System, limits: &Limits) -> Result<(), SolveError> {
        let part = connected_to_violated(system);
        let (substitutions, inequalities) = equalities::substitute(system, &part, limits)?;
        self.projection.counters.fm_eliminations += substitutions.len() as u64;
        self.projection.start(inequalities, limits)?;
        while let Some(variable) = self.projection.cheapest_variable(limits)? {
            self.projection.eliminate(variable, limits)?;
        }
        for stage in substitutions.iter().chain(&self.projection.stages).rev() {
            stage.assign(&mut system.point, limits)?;
        }
        Ok(())
    }

    fn retract(&mut self, _kept: usize) {}

    fn resize(&mut self, _columns: usize) {}

    fn report(&self, statistics: &mut Statistics) {
        self.projection.counters.report(statistics);
    }
}

/// The essential constraints that shared variables link to a violated one, in order.
fn connected_to_violated(system: &System) -> Vec<ConstraintId> {
    let variables = |id: ConstraintId| system[id].sides().map(|(variable, _)| variable);
    let mut pending: Vec<Column> = system.violated().flat_map(variables).collect();
    let (mut reached, mut part) = (HashSet::new(), HashSet::new());
    while let Some(variable) = pending.pop() {
        if reached.insert(variable) {
            let sides =
                [Side::Lower, Side::Upper].map(|side| system.occurrences.of(variable, side));
            for &id in sides.into_iter().flatten() {
                if system.is_essential(id) && part.insert(id) {
                    pending.extend(variables(id));
                }
            }
        }
    }
    let mut part: Vec<_> = part.into_iter().collect();
    part.sort_unstable();
    part
}
