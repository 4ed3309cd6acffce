//! The additions and deletions of a proof, and a cursor that moves along them. Moving back, it
//! checks each clause of the core against the clauses that came before it.
//!
//! Invariant: `unchecked` counts the lemmas and learnt clauses of the core that are not confirmed,
//! and all of them are in `events`. When it is zero, the whole core follows from the inputs.

use super::propagation::{ClauseId, Propagator};
use super::trace::{Basis, Tracer};
use crate::index::{Id, IdVec};
use crate::limits::Limits;
use crate::literal::Lit;
use crate::proof::{CertifyError, Conflict, Detail, refuse};
use crate::statistics::counters;

/// Events without a check between looks at the limits.
const EVENTS_BETWEEN_POLLS: usize = 256;

counters! {
    CheckerCounters {
        checked_lemmas,
        checked_clauses,
    }
}

/// Says whether the lemmas that a replay needs are valid.
pub(crate) trait LemmaJudge {
    fn confirm(&mut self, conflict: &Conflict) -> Result<(), CertifyError>;

    /// No lemma will come again that uses the present meanings beyond so many variables.
    fn forget(&mut self, variables: usize);
}

/// The judge for readers that rely on the theory.
pub(crate) struct Trusting;

impl LemmaJudge for Trusting {
    fn confirm(&mut self, _: &Conflict) -> Result<(), CertifyError> {
        Ok(())
    }

    fn forget(&mut self, _: usize) {}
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
    /// If there is one, it builds the resolution graph of the core.
    pub(super) tracer: Option<Tracer>,
    records: IdVec<ClauseId, Record>,
    events: Vec<Event>,
    /// The propagator is in the state after this many events.
    cursor: usize,
    /// How many events have been undone, counting repeats.
    undone: usize,
    unchecked: usize,
    /// The core contradicts itself without assumptions, so later events do not matter.
    pub(super) contradictory: bool,
    pub(super) counters: CheckerCounters,
}

impl Timeline {
    pub(super) fn new(graph: Option<Detail>) -> Self {
        let mut timeline = Self { tracer: graph.map(Tracer::new), ..Self::default() };
        timeline.clauses.causes = graph.map(|_| Default::default());
        timeline
    }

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
        self.tracer.iter_mut().for_each(|tracer| tracer.nodes.push(None));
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
                    self.attach(clause);
                }
                Event::Delete(clause) => self.clauses.detach(clause),
            }
            if self.cursor.is_multiple_of(EVENTS_BETWEEN_POLLS) {
                limits.check()?;
            }
        }
        Ok(())
    }

    fn attach(&mut self, clause: ClauseId) {
        if self.clauses.add(clause).is_err() {
            self.contradictory = true;
            self.enlist(None);
        }
    }

    /// Takes note of the clauses that have entered the core, and of why: to confirm the `checked`
    /// clause, if there is one.
    pub(super) fn enlist(&mut self, checked: Option<ClauseId>) {
        while let Some(clause) = self.clauses.recruits.pop() {
            let basis = &self.records[clause].basis;
            self.unchecked += usize::from(matches!(basis, Basis::Farkas(_) | Basis::Propagation));
            if let Some(tracer) = &mut self.tracer {
                tracer.recruit(clause, self.clauses.literals(clause), basis);
            }
        }
        if let Some(tracer) = &mut self.tracer {
            tracer.trace(&mut self.clauses, checked);
        }
    }

    /// Moves the cursor back until the whole core is checked. It starts after all of the core.
    pub(super) fn check_core(
        &mut self,
        judge: &mut dyn LemmaJudge,
        limits: &Limits,
    ) -> Result<(), CertifyError> {
        self.enlist(None);
        while self.unchecked > 0 {
            match self.events[self.cursor - 1] {
                Event::Add(clause) => {
                    self.clauses.detach(clause);
                    self.clauses.undo(self.records[clause].trail);
                    if let Err(error) = self.check(clause, judge, limits) {
                        // Whoever comes next must meet the clause again.
                        self.attach(clause);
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
        Ok(())
    }

    fn check(
        &mut self,
        clause: ClauseId,
        judge: &mut dyn LemmaJudge,
        limits: &Limits,
    ) -> Result<(), CertifyError> {
        match &self.records[clause].basis {
            _ if !self.clauses.is_core(clause) => return Ok(()),
            Basis::Input(_) | Basis::Confirmed => return Ok(()),
            Basis::Farkas(conflict) => {
                limits.check()?;
                judge.confirm(conflict)?;
                self.counters.checked_lemmas += 1;
            }
            Basis::Propagation => {
                limits.check()?;
                if !self.clauses.implies(clause) {
                    return refuse("a learnt clause does not follow by unit propagation");
                }
                self.enlist(Some(clause));
                self.counters.checked_clauses += 1;
            }
        }
        self.records[clause].basis = Basis::Confirmed;
        self.unchecked -= 1;
        Ok(())
    }

    /// Drops the clauses from `first` on, among them all that were added by an event, and the
    /// events. The cursor is at the end and the core is checked.
    pub(super) fn truncate(&mut self, first: ClauseId) {
        self.clauses.undo(self.trail_before(first));
        self.clauses.truncate(first);
        self.records.truncate(first.index());
        self.tracer.iter_mut().for_each(|tracer| tracer.nodes.truncate(first.index()));
        self.forget_events();
    }

    /// Makes the present state the oldest one. The cursor is at the end, and every clause that is
    /// attached or a reason has been checked.
    pub(super) fn forget_events(&mut self) {
        self.events.clear();
        (self.cursor, self.undone) = (0, 0);
    }
}
