//! The additions and deletions of a proof, and a cursor that moves along them. Moving back, it
//! checks each clause of the core against the clauses that came before it.
//!
//! Invariant: `unchecked` counts the clauses of the core whose basis is not [`Basis::Given`], and
//! all of them are in `events`. When it is zero, every clause of the core follows from the inputs.

use super::farkas::{Adder, Constraint, Premise};
use super::propagation::{ClauseId, Propagator};
use super::{CertifyError, refuse};
use crate::index::{Id, IdVec};
use crate::limits::Limits;
use crate::sat::{Conflict, Lit, Var};
use crate::statistics::counters;

/// Events without a check between looks at the limits.
const EVENTS_BETWEEN_POLLS: usize = 256;

counters! {
    CheckerCounters {
        checked_lemmas,
        checked_clauses,
    }
}

/// Why a clause is claimed to hold.
pub(super) enum Basis {
    /// It is an input, or has been checked.
    Given,
    Farkas(Box<Conflict>),
    Propagation,
}

struct Record {
    basis: Basis,
    /// Every variable of this clause and of all before it is below this.
    variables: usize,
    /// The length of the trail before the clause was added.
    trail: usize,
}

#[derive(Clone, Copy)]
enum Event {
    Add(ClauseId),
    Delete(ClauseId),
}

#[derive(Default)]
pub(super) struct Timeline {
    pub(super) clauses: Propagator,
    /// What the positive literal of each atom says.
    pub(super) meanings: IdVec<Var, Option<Constraint>>,
    records: IdVec<ClauseId, Record>,
    events: Vec<Event>,
    /// The propagator is in the state after this many events.
    cursor: usize,
    /// How many events have been undone, counting repeats.
    undone: usize,
    unchecked: usize,
    /// The core contradicts itself without assumptions, so later events do not matter.
    pub(super) contradictory: bool,
    adder: Adder,
    pub(super) counters: CheckerCounters,
}

impl Timeline {
    /// The number that the next clause will get.
    pub(super) fn end(&self) -> ClauseId {
        ClauseId::from_index(self.records.len())
    }

    /// How many times over the cursor has gone back along the events.
    pub(super) fn passes(&self) -> usize {
        self.undone / self.events.len().max(1)
    }

    /// The first clause with a variable beyond the first so many.
    pub(super) fn first_beyond(&self, variables: usize) -> ClauseId {
        ClauseId::from_index(self.records.partition_point(|record| record.variables <= variables))
    }

    /// How much of the trail is due to the clauses before this one. The cursor is at the end.
    pub(super) fn trail_before(&self, clause: ClauseId) -> usize {
        self.records.get(clause.index()).map_or(self.clauses.trail().len(), |record| record.trail)
    }

    pub(super) fn add(&mut self, literals: &[Lit], basis: Basis) -> ClauseId {
        let before = self.records.last().map_or(0, |record| record.variables);
        let variables = literals.iter().map(|lit| lit.var().index() + 1).fold(before, usize::max);
        self.records.push(Record { basis, variables, trail: 0 });
        let clause = self.clauses.store(literals, variables);
        self.events.push(Event::Add(clause));
        clause
    }

    pub(super) fn delete(&mut self, clause: ClauseId) {
        self.events.push(Event::Delete(clause));
    }

    /// Moves the cursor to the end, or to the first contradiction.
    pub(super) fn advance(&mut self, limits: &Limits) -> Result<(), CertifyError> {
        while let Some(&event) = self.events.get(self.cursor).filter(|_| !self.contradictory) {
            self.cursor += 1;
            match event {
                Event::Add(clause) => {
                    self.records[clause].trail = self.clauses.trail().len();
                    self.contradictory = self.clauses.add(clause).is_err();
                }
                Event::Delete(clause) => self.clauses.detach(clause),
            }
            if self.cursor.is_multiple_of(EVENTS_BETWEEN_POLLS) {
                limits.check()?;
            }
        }
        Ok(())
    }

    /// Moves the cursor back until the whole core is checked. It starts after all of the core.
    pub(super) fn check_core(&mut self, limits: &Limits) -> Result<(), CertifyError> {
        loop {
            let recruits = self.clauses.recruits.drain(..);
            self.unchecked +=
                recruits.filter(|&new| !matches!(self.records[new].basis, Basis::Given)).count();
            if self.unchecked == 0 {
                return Ok(());
            }
            match self.events[self.cursor - 1] {
                Event::Add(clause) => {
                    self.clauses.detach(clause);
                    self.clauses.undo(self.records[clause].trail);
                    if let Err(error) = self.check(clause, limits) {
                        // Whoever comes next must meet the clause again.
                        self.contradictory |= self.clauses.add(clause).is_err();
                        return Err(error);
                    }
                }
                Event::Delete(clause) => self.clauses.attach(clause),
            }
            self.cursor -= 1;
            self.undone += 1;
            if self.cursor.is_multiple_of(EVENTS_BETWEEN_POLLS) {
                limits.check()?;
            }
        }
    }

    fn check(&mut self, clause: ClauseId, limits: &Limits) -> Result<(), CertifyError> {
        let basis = &mut self.records[clause].basis;
        if !self.clauses.is_core(clause) || matches!(basis, Basis::Given) {
            return Ok(());
        }
        limits.check()?;
        match basis {
            Basis::Farkas(lemma) => {
                self.adder.confirm(&premises(lemma, &self.meanings)?)?;
                self.counters.checked_lemmas += 1;
            }
            _ if self.clauses.implies(clause) => self.counters.checked_clauses += 1,
            _ => refuse("a learnt clause does not follow by unit propagation")?,
        }
        *basis = Basis::Given;
        self.unchecked -= 1;
        Ok(())
    }

    /// Drops the clauses from `first` on, among them all that were added by an event, and the
    /// events. The cursor is at the end and the core is checked.
    pub(super) fn truncate(&mut self, first: ClauseId) {
        self.clauses.undo(self.trail_before(first));
        self.clauses.truncate(first);
        self.records.truncate(first.index());
        self.forget_events();
    }

    /// Makes the present state the oldest one. The cursor is at the end, and every clause that is
    /// attached or a reason has been checked.
    pub(super) fn forget_events(&mut self) {
        self.events.clear();
        (self.cursor, self.undone) = (0, 0);
    }
}

fn premises<'a>(
    lemma: &'a Conflict,
    meanings: &'a IdVec<Var, Option<Constraint>>,
) -> Result<Vec<Premise<'a>>, CertifyError> {
    if lemma.weights.len() != lemma.literals.len() {
        return refuse("a lemma does not have one weight for each literal");
    }
    let premise = |(lit, weight): (&Lit, _)| match meanings.get(lit.var().index()) {
        Some(Some(constraint)) => Ok(Premise { constraint, holds: lit.is_positive(), weight }),
        _ => refuse("a lemma has a literal that is no atom"),
    };
    lemma.literals.iter().zip(&lemma.weights).map(premise).collect()
}
