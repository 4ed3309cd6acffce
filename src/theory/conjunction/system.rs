//! The stack of constraints: those that the asserted literals say, and those derived from them.
//!
//! Invariants: a derived constraint stays exactly as long as all its premises are asserted.
//! Entries are sorted by `born`. The committed point satisfies the first `satisfied` of them.

use std::ops::Index;
use std::sync::Arc;

use super::constraint::Constraint;
use super::occurrences::{ConstraintId, Occurrences};
use super::point::Point;
use crate::index::{Id, IdVec};
use crate::limits::{Limits, UnknownReason};
use crate::sat::{Lit, Var};
use crate::theory::{Atoms, Column, Side};

const CONSTRAINTS_BETWEEN_POLLS: usize = 8;

enum Origin {
    /// A literal, which took the place of a looser bound on its column, if any.
    Asserted { lit: Lit, replaced: Option<ConstraintId> },
    /// It holds as long as so many of the asserted literals do.
    Derived { needs: usize },
}

struct Entry {
    constraint: Arc<Constraint>,
    origin: Origin,
    /// How many literals were asserted when it was pushed.
    born: usize,
}

#[derive(Default)]
pub(crate) struct System {
    pub(super) atoms: Atoms,
    pub(crate) point: Point,
    pub(crate) occurrences: Occurrences,
    entries: IdVec<ConstraintId, Entry>,
    satisfied: usize,
    /// The tightest asserted bound on each side of each column.
    tightest: IdVec<Column, [Option<ConstraintId>; 2]>,
    /// Each literal's constraint, from its first use on.
    meanings: IdVec<Lit, Option<Arc<Constraint>>>,
    asserted: usize,
    /// For an asserted atom, what `asserted` became through it.
    positions: IdVec<Var, usize>,
    certifying: bool,
}

impl Index<ConstraintId> for System {
    type Output = Arc<Constraint>;

    #[inline]
    fn index(&self, id: ConstraintId) -> &Arc<Constraint> {
        &self.entries[id].constraint
    }
}

impl System {
    pub(super) fn new(certifying: bool) -> Self {
        Self { certifying, ..Self::default() }
    }

    pub(super) fn fit_atoms(&mut self) {
        let mark = self.atoms.mark();
        self.point.resize(mark.columns);
        self.occurrences.resize(mark.columns);
        self.tightest.resize(mark.columns, [None; 2]);
        self.meanings.resize(2 * mark.vars, None);
        self.positions.resize(mark.vars, 0);
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    /// How many of the constraints, from the first, the last solution is known to satisfy.
    pub(crate) fn satisfied(&self) -> usize {
        self.satisfied
    }

    /// The constraints from a position on.
    pub(crate) fn since(&self, first: usize) -> impl Iterator<Item = ConstraintId> + use<> {
        (first..self.len()).map(ConstraintId::from_index)
    }

    /// The constraints that cut off the last solution, while the point is still there.
    pub(crate) fn violated(&self) -> impl Iterator<Item = ConstraintId> {
        self.since(self.satisfied).filter(|&id| !self.point.satisfies(&self[id]))
    }

    /// Whether there is any such constraint. With long numbers, each may take a while to evaluate.
    pub(super) fn is_violated(&self, limits: &Limits) -> Result<bool, UnknownReason> {
        for (id, count) in self.since(self.satisfied).zip(1usize..) {
            if !self.point.satisfies(&self[id]) {
                return Ok(true);
            }
            if count % CONSTRAINTS_BETWEEN_POLLS == 0 {
                limits.check()?;
            }
        }
        Ok(false)
    }

    /// Whether a constraint is the tightest asserted bound on its side of its column. Those imply
    /// all others.
    pub(crate) fn is_essential(&self, id: ConstraintId) -> bool {
        self.bounds_beside(id).contains(&Some(id))
    }

    /// The other half, if a constraint is essential and half of an equality.
    pub(crate) fn other_half(&self, id: ConstraintId) -> Option<ConstraintId> {
        let other = match self.bounds_beside(id) {
            [Some(own), Some(other)] | [Some(other), Some(own)] if own == id => other,
            _ => return None,
        };
        (self[id].constant() + self[other].constant()).is_zero().then_some(other)
    }

    fn bounds_beside(&self, id: ConstraintId) -> [Option<ConstraintId>; 2] {
        match self.entries[id].origin {
            Origin::Asserted { lit, .. } => self.tightest[self.atoms.bound(lit).column],
            Origin::Derived { .. } => [None; 2],
        }
    }

    /// The constraint that a literal says.
    pub(crate) fn meaning(&mut self, lit: Lit) -> Arc<Constraint> {
        let build = || Arc::new(Constraint::of_literal(lit, &self.atoms, self.certifying));
        self.meanings[lit].get_or_insert_with(build).clone()
    }

    pub(super) fn assert(&mut self, lit: Lit) {
        self.asserted += 1;
        self.positions[lit.var()] = self.asserted;
        let bound = self.atoms.bound(lit);
        let (column, side) = (bound.column, bound.side);
        let replaced = self.tightest[column][side as usize];
        let is_implied = replaced.is_some_and(|old| match side {
            Side::Upper => self[old].constant() <= bound.value,
            Side::Lower => *self[old].constant() <= -bound.value,
        });
        if !is_implied {
            let constraint = self.meaning(lit);
            let id = self.push(constraint, Origin::Asserted { lit, replaced });
            self.tightest[column][side as usize] = Some(id);
        }
    }

    /// Adds a consequence of asserted literals.
    pub(crate) fn derive(&mut self, constraint: Arc<Constraint>) -> ConstraintId {
        let needs = constraint.premises().map(|lit| self.positions[lit.var()]).max().unwrap_or(0);
        self.push(constraint, Origin::Derived { needs })
    }

    fn push(&mut self, constraint: Arc<Constraint>, origin: Origin) -> ConstraintId {
        let id = ConstraintId::from_index(self.len());
        self.occurrences.push(id, constraint.sides());
        self.entries.add(Entry { constraint, origin, born: self.asserted })
    }

    /// Keeps the first `kept` literals and their consequences. Says how many constraints, from
    /// the first, are in their old places.
    pub(super) fn backtrack(&mut self, kept: usize) -> usize {
        let mut survivors = Vec::new();
        while let Some(entry) = self.entries.pop_if(|entry| entry.born > kept) {
            self.occurrences.pop(entry.constraint.sides());
            match entry.origin {
                Origin::Asserted { lit, replaced } => {
                    let bound = self.atoms.bound(lit);
                    self.tightest[bound.column][bound.side as usize] = replaced;
                }
                Origin::Derived { needs } if needs <= kept => survivors.push(entry),
                Origin::Derived { .. } => {}
            }
        }
        let unchanged = self.len();
        self.asserted = kept;
        self.satisfied = self.satisfied.min(unchanged);
        for entry in survivors.into_iter().rev() {
            self.push(entry.constraint, entry.origin);
        }
        unchanged
    }

    /// Makes the point, which satisfies every constraint, the last solution.
    pub(super) fn accept_point(&mut self) {
        debug_assert!(self.since(0).all(|id| self.point.satisfies(&self[id])));
        self.point.commit();
        self.satisfied = self.len();
    }
}
