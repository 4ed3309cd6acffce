//! A system from which variables are eliminated one by one, by resolving every lower bound with
//! every upper bound.
//!
//! Invariant: the rows have a solution exactly where the first system has one for some values of
//! the eliminated variables.

use std::collections::BTreeMap;
use std::hash::BuildHasher;
use std::sync::Arc;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::stage::Stage;
use crate::limits::{Limits, UnknownReason};
use crate::statistics::counters;
use crate::theory::conjunction::{Constraint, Reduction, SolveError, merge};
use crate::theory::{Column, Side};

counters! {
    EliminationCounters {
        fm_eliminations,
        fm_resolvents,
        /// Resolvents dropped as redundant, or not computed for that reason.
        fm_pruned,
    }
}

/// Which resolvents are dropped. The two do not mix: Chernikov's rules may drop a row for the
/// sake of one that is parallel to a tighter row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pruning {
    /// All but the tightest with the same left-hand side.
    Parallel,
    /// After k eliminations, those with more than k + 1 ancestors, and those whose ancestors
    /// include all of another row's.
    Chernikov,
}

/// The rows of the first system that a row is a sum of.
#[derive(Default)]
struct Ancestors {
    members: Vec<(u32, ())>,
    /// Bit i is set if a member is i modulo 64.
    signature: u64,
}

impl Ancestors {
    fn union(&self, other: &Self) -> Self {
        let members = merge(&self.members, &other.members, |_, _, _| Some(()));
        Self { members, signature: self.signature | other.signature }
    }

    fn include(&self, other: &Self) -> bool {
        other.signature & !self.signature == 0
            && other.members.iter().all(|member| self.members.binary_search(member).is_ok())
    }
}

struct Row {
    constraint: Arc<Constraint>,
    /// Empty unless Chernikov's rules apply.
    ancestors: Ancestors,
}

pub(super) struct Projection {
    pruning: Pruning,
    /// The bytes that resolvents may take, and have taken since the start.
    capacity: usize,
    spent: usize,
    rows: Vec<Row>,
    /// The lower and the upper bounds on the variable that is being eliminated.
    parents: [Vec<Row>; 2],
    /// The hash of each row's left-hand side, and its position.
    directions: HashTable<(u64, usize)>,
    hasher: DefaultHashBuilder,
    pub(super) stages: Vec<Stage>,
    pub(super) counters: EliminationCounters,
}

impl Projection {
    pub(super) fn new(pruning: Pruning, capacity: usize) -> Self {
        Self {
            pruning,
            capacity,
            spent: 0,
            rows: Vec::new(),
            parents: Default::default(),
            directions: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
            stages: Vec::new(),
            counters: EliminationCounters::default(),
        }
    }

    /// Starts again from these constraints, none of them trivial.
    pub(super) fn start(
        &mut self,
        constraints: Vec<Arc<Constraint>>,
        limits: &Limits,
    ) -> Result<(), UnknownReason> {
        let [lower, upper] = &mut self.parents;
        for rows in [&mut self.rows, lower, upper] {
            free(rows, limits)?;
        }
        while let Some(stage) = self.stages.last_mut() {
            free(&mut stage.constraints, limits)?;
            self.stages.pop();
        }
        self.spent = 0;
        self.rows.extend(constraints.into_iter().zip(0..).map(|(constraint, number)| {
            let ancestors = match self.pruning {
                Pruning::Parallel => Ancestors::default(),
                Pruning::Chernikov => {
                    Ancestors { members: vec![(number, ())], signature: 1 << (number % 64) }
                }
            };
            Row { constraint, ancestors }
        }));
        Ok(())
    }

    pub(super) fn constraints(&self) -> impl Iterator<Item = &Constraint> {
        self.rows.iter().map(|row| &*row.constraint)
    }

    /// The variable whose elimination adds the fewest rows, before pruning.
    pub(super) fn cheapest_variable(
        &self,
        limits: &Limits,
    ) -> Result<Option<Column>, UnknownReason> {
        let mut counts = BTreeMap::<Column, [i64; 2]>::new();
        for constraint in self.constraints() {
            limits.check()?;
            constraint
                .sides()
                .for_each(|(x, side)| counts.entry(x).or_default()[side as usize] += 1);
        }
        let cheapest = counts.into_iter().min_by_key(|(_, [l, u])| l * u - l - u);
        Ok(cheapest.map(|(variable, _)| variable))
    }

    pub(super) fn eliminate(
        &mut self,
        variable: Column,
        limits: &Limits,
    ) -> Result<(), SolveError> {
        self.counters.fm_eliminations += 1;
        self.set_parents_apart(variable, limits)?;
        let parents = std::mem::take(&mut self.parents);
        let verdict = self.resolve_all(&parents, variable, limits);
        self.parents = parents;
        verdict?;
        let parents = self.parents.iter_mut().flat_map(|rows| rows.drain(..));
        let constraints = parents.map(|row| row.constraint).collect();
        self.stages.push(Stage { variable, constraints });
        Ok(())
    }

    fn set_parents_apart(
        &mut self,
        variable: Column,
        limits: &Limits,
    ) -> Result<(), UnknownReason> {
        self.directions.clear();
        let mut position = 0;
        while let Some(row) = self.rows.get(position) {
            limits.check()?;
            if let Some(side) = row.constraint.side_of(variable) {
                self.parents[side as usize].push(self.rows.swap_remove(position));
                continue;
            }
            if self.pruning == Pruning::Parallel {
                let hash = self.hasher.hash_one(row.constraint.terms());
                self.directions.insert_unique(hash, (hash, position), |entry| entry.0);
            }
            position += 1;
        }
        Ok(())
    }

    fn resolve_all(
        &mut self,
        parents: &[Vec<Row>; 2],
        variable: Column,
        limits: &Limits,
    ) -> Result<(), SolveError> {
        for lower in &parents[Side::Lower as usize] {
            for upper in &parents[Side::Upper as usize] {
                limits.check()?;
                let Some(ancestors) = self.admit(&lower.ancestors, &upper.ancestors) else {
                    self.counters.fm_pruned += 1;
                    continue;
                };
                self.counters.fm_resolvents += 1;
                let resolvent = lower.constraint.resolve(
                    &upper.constraint,
                    variable,
                    Reduction::Gcd,
                    limits,
                )?;
                if resolvent.is_contradiction() {
                    return Err(SolveError::Refuted(Box::new(resolvent)));
                } else if !resolvent.terms().is_empty() {
                    self.spent += resolvent.bytes();
                    self.insert(Row { constraint: Arc::new(resolvent), ancestors });
                }
                if self.spent > self.capacity {
                    return Err(UnknownReason::Memory.into());
                }
            }
        }
        Ok(())
    }

    /// The ancestors of a resolvent, unless they show it to be redundant.
    fn admit(&self, lower: &Ancestors, upper: &Ancestors) -> Option<Ancestors> {
        // The current elimination has no stage yet.
        let most = self.stages.len() + 2;
        if (lower.signature | upper.signature).count_ones() as usize > most {
            return None;
        }
        let ancestors = lower.union(upper);
        let is_redundant = self.pruning == Pruning::Chernikov
            && (ancestors.members.len() > most
                || self.rows.iter().any(|row| ancestors.include(&row.ancestors)));
        (!is_redundant).then_some(ancestors)
    }

    /// Adds a row, and drops those that it makes redundant.
    fn insert(&mut self, new: Row) {
        let before = self.rows.len();
        match self.pruning {
            Pruning::Chernikov => {
                self.rows.retain(|row| !row.ancestors.include(&new.ancestors));
                self.rows.push(new);
            }
            Pruning::Parallel => self.insert_unless_looser(new),
        }
        self.counters.fm_pruned += (before + 1 - self.rows.len()) as u64;
    }

    fn insert_unless_looser(&mut self, new: Row) {
        let terms = new.constraint.terms();
        let hash = self.hasher.hash_one(terms);
        let is_parallel = |&(_, at): &(u64, usize)| self.rows[at].constraint.terms() == terms;
        if let Some(&(_, at)) = self.directions.find(hash, is_parallel) {
            if new.constraint.constant() < self.rows[at].constraint.constant() {
                self.rows[at] = new;
            }
        } else {
            self.directions.insert_unique(hash, (hash, self.rows.len()), |entry| entry.0);
            self.rows.push(new);
        }
    }
}

/// Empties a list that may be long enough to overrun a limit.
fn free<T>(items: &mut Vec<T>, limits: &Limits) -> Result<(), UnknownReason> {
    while items.pop().is_some() {
        limits.check()?;
    }
    Ok(())
}
