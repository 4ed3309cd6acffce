//! Removal of the variables whose elimination makes the system no larger: those bounded from one
//! side only, those with nothing but a constant bound on one side, and those fixed to a constant.
//!
//! Nothing leaves the system, because the next literal may bound such a variable after all.
//! Instead the removed variables get the top levels, where their constraints give them values
//! once the rest is solved.

use std::sync::Arc;

use hashbrown::HashSet;

use crate::index::IdVec;
use crate::limits::Limits;
use crate::number::DeltaRational;
use crate::options::cra::Preprocess;
use crate::theory::conjunction::{Constraint, ConstraintId, Reduction, SolveError, System};
use crate::theory::{Column, Side};

/// What is left of the asserted constraints.
pub(super) struct Reduced {
    /// In the order of their removal.
    pub(super) removed: Vec<Column>,
    pub(super) constraints: Vec<Arc<Constraint>>,
}

impl Reduced {
    /// Adds the constraints that are new to the system.
    pub(super) fn add_to(self, system: &mut System) {
        let is_derived = |constraint: &&Arc<Constraint>| constraint.premises().nth(1).is_some();
        let known = system.since(0).map(|id| &system[id]).filter(is_derived);
        let mut seen: HashSet<_> = known.map(|known| (known.terms(), known.constant())).collect();
        let new: Vec<_> = (self.constraints.iter().filter(is_derived))
            .filter(|constraint| seen.insert((constraint.terms(), constraint.constant())))
            .collect();
        drop(seen);
        for constraint in new {
            system.derive(constraint.clone());
        }
    }
}

/// How the remaining constraints bound one side of a variable.
#[derive(Clone, Default)]
struct Tally {
    /// How many of them have other variables too.
    long: usize,
    /// The tightest of the others, and its bound.
    unit: Option<(Arc<Constraint>, DeltaRational)>,
}

struct Reducer<'a> {
    system: &'a System,
    /// What has become of each constraint, while it has two variables or more.
    long: IdVec<ConstraintId, Option<Arc<Constraint>>>,
    tallies: IdVec<Column, [Tally; 2]>,
    /// Variables that may have become removable.
    pending: Vec<Column>,
}

pub(super) fn reduce(
    system: &System,
    rule: Preprocess,
    limits: &Limits,
) -> Result<Reduced, SolveError> {
    let essential = system.since(0).filter(|&id| system.is_essential(id));
    if rule == Preprocess::Off {
        let constraints = essential.map(|id| system[id].clone()).collect();
        return Ok(Reduced { removed: Vec::new(), constraints });
    }
    let mut reducer = Reducer {
        system,
        long: system.since(0).map(|_| None).collect(),
        tallies: system.point.values().iter().map(|_| Default::default()).collect(),
        pending: Vec::new(),
    };
    for id in essential {
        reducer.insert(id, system[id].clone(), limits)?;
    }
    let mut removed = Vec::new();
    while let Some(variable) = reducer.pending.pop() {
        if reducer.is_removable(variable, rule) {
            reducer.remove(variable, limits)?;
            removed.push(variable);
        }
    }
    let units = reducer.tallies.drain(..).flatten().filter_map(|tally| Some(tally.unit?.0));
    let constraints = units.chain(reducer.long.drain(..).flatten()).collect();
    Ok(Reduced { removed, constraints })
}

impl Reducer<'_> {
    fn insert(
        &mut self,
        id: ConstraintId,
        constraint: Arc<Constraint>,
        limits: &Limits,
    ) -> Result<(), SolveError> {
        self.pending.extend(constraint.sides().map(|(variable, _)| variable));
        let &[(variable, ref coefficient)] = constraint.terms() else {
            constraint.sides().for_each(|(x, side)| self.tallies[x][side as usize].long += 1);
            self.long[id] = Some(constraint);
            return Ok(());
        };
        let side = Side::Lower.flip_if(coefficient.is_negative());
        limits.check()?;
        let value = self.system.point.bound(&constraint, variable);
        let unit = &mut self.tallies[variable][side as usize].unit;
        if unit.as_ref().is_none_or(|(_, old)| (value > *old) == (side == Side::Lower)) {
            *unit = Some((constraint, value));
        }
        match &self.tallies[variable] {
            [Tally { unit: Some(lower), .. }, Tally { unit: Some(upper), .. }]
                if lower.1 > upper.1 =>
            {
                let contradiction = lower.0.resolve(&upper.0, variable, Reduction::Gcd, limits)?;
                Err(SolveError::Refuted(Box::new(contradiction)))
            }
            _ => Ok(()),
        }
    }

    fn is_removable(&self, variable: Column, rule: Preprocess) -> bool {
        let [lower, upper] = &self.tallies[variable];
        let is_open = |tally: &Tally| tally.long == 0 && tally.unit.is_none();
        if is_open(lower) || is_open(upper) {
            // With both sides open there is nothing to remove, or it has been done.
            return is_open(lower) != is_open(upper);
        }
        let is_fixed = matches!((&lower.unit, &upper.unit), (Some(l), Some(u)) if l.1 == u.1);
        rule == Preprocess::UnitHalfBounded && (is_fixed || lower.long == 0 || upper.long == 0)
    }

    /// Replaces each constraint on a variable by its resolvent with the opposite unit, if any.
    fn remove(&mut self, variable: Column, limits: &Limits) -> Result<(), SolveError> {
        let units = [0, 1].map(|side| self.tallies[variable][side].unit.take());
        for side in [Side::Lower, Side::Upper] {
            for &id in self.system.occurrences.of(variable, side) {
                let Some(constraint) = self.long[id].take() else { continue };
                limits.check()?;
                for (other, side) in constraint.sides() {
                    let tally = &mut self.tallies[other][side as usize];
                    tally.long -= 1;
                    if tally.long == 0 {
                        self.pending.push(other);
                    }
                }
                if let Some((unit, _)) = &units[side.opposite() as usize] {
                    self.insert(
                        id,
                        Arc::new(constraint.resolve(unit, variable, Reduction::Gcd, limits)?),
                        limits,
                    )?;
                }
            }
        }
        Ok(())
    }
}
