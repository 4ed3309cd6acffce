//! Confirms `unsat`: reads the SAT core's proof, and has the part that a refutation needs checked.
//!
//! Steps that nothing has needed yet stay unchecked, so their history must be kept. To bound it,
//! the checker *settles* between checks: it checks every clause that is still alive and drops the
//! rest. It must at a pop, after which variables change their meanings.

use std::collections::VecDeque;
use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashMap, HashSet, HashTable};

use super::farkas::Reader;
use super::propagation::ClauseId;
use super::timeline::{Basis, Timeline};
use super::{CertifyError, refuse};
use crate::index::{Id, IdVec};
use crate::limits::Limits;
use crate::sat::{Conflict, Lit, Step, Var};
use crate::statistics::Statistics;
use crate::term::{Term, Terms};

/// Steps read between looks at the limits.
const STEPS_BETWEEN_POLLS: usize = 1024;

/// Settle when deleted clauses outnumber live ones by this many. Settling bounds memory, but
/// checks clauses that may never be needed.
const DELETED_SLACK: usize = if cfg!(test) { 4 } else { 10_000 };

/// Settle after so many passes over the same history, which would otherwise add up to a square.
const PASSES_BEFORE_SETTLING: usize = 3;

/// A purpose for which the core holds one clause at a time.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Role {
    Conflict,
    Reason(Var),
    Conclusion,
}

#[derive(Default)]
pub(crate) struct Checker {
    unread: VecDeque<Step>,
    timeline: Timeline,
    /// The clauses before this one have been checked.
    settled: ClauseId,
    is_deleted: IdVec<ClauseId, bool>,
    deleted: usize,
    /// The live clauses without a role, by fingerprint.
    index: HashTable<(u64, ClauseId)>,
    hasher: DefaultHashBuilder,
    roles: HashMap<Role, ClauseId>,
}

impl Checker {
    /// Takes the next steps of the proof, to be read later.
    pub(crate) fn record(&mut self, steps: Vec<Step>) {
        if self.unread.is_empty() {
            self.unread = steps.into();
        } else {
            self.unread.extend(steps);
        }
    }

    /// The atoms among this many variables have been described.
    pub(crate) fn described(&self) -> usize {
        self.timeline.meanings.len()
    }

    /// Copies the comparisons that new literals stand for. No pop is waiting to be read.
    pub(crate) fn describe(
        &mut self,
        terms: &Terms,
        atoms: &[(Lit, Term)],
    ) -> Result<(), CertifyError> {
        let mut reader = Reader::lasting();
        for &(lit, atom) in atoms {
            if lit.var().index() < self.described() {
                return refuse("a variable is given a second meaning");
            }
            let meaning = reader.read(terms, atom.negate_if(!lit.is_positive()))?;
            self.timeline.meanings.resize(lit.var().index(), None);
            self.timeline.meanings.push(Some(meaning));
        }
        Ok(())
    }

    /// Between checks: reads the steps so far, and frees what is no longer needed.
    pub(crate) fn catch_up(&mut self, limits: &Limits) -> Result<(), CertifyError> {
        self.read(limits)?;
        if self.is_mostly_deleted() || self.timeline.passes() >= PASSES_BEFORE_SETTLING {
            self.settle(usize::MAX, limits)?;
        }
        Ok(())
    }

    /// Confirms that the input clauses contradict the `assumptions`, as the last
    /// [`Step::Conclusion`] says of some of them.
    pub(crate) fn confirm(
        &mut self,
        assumptions: &[Lit],
        limits: &Limits,
    ) -> Result<(), CertifyError> {
        self.read(limits)?;
        self.timeline.advance(limits)?;
        if !self.timeline.contradictory {
            let Some(&conclusion) = self.roles.get(&Role::Conclusion) else {
                return refuse("the proof has no conclusion");
            };
            let denied: HashSet<Lit> = assumptions.iter().map(|&lit| !lit).collect();
            if !self.timeline.clauses.literals(conclusion).iter().all(|lit| denied.contains(lit)) {
                return refuse("the refutation assumes more than the open scopes and the core");
            }
            self.timeline.clauses.recruit(conclusion);
        }
        self.timeline.check_core(limits)
    }

    pub(crate) fn report(&self, statistics: &mut Statistics) {
        self.timeline.counters.report(statistics);
    }

    fn read(&mut self, limits: &Limits) -> Result<(), CertifyError> {
        while let Some(step) = self.unread.pop_front() {
            match step {
                Step::Forget { variables } => {
                    self.settle(variables, limits).inspect_err(|_| self.unread.push_front(step))?;
                    self.timeline.meanings.truncate(variables);
                }
                _ if self.timeline.contradictory => {}
                Step::Input(clause) => self.add(&clause, Basis::Given, None),
                Step::Learnt(clause) => self.add(&clause, Basis::Propagation, None),
                Step::Lemma(lemma) => self.add_lemma(lemma, None),
                Step::Conflict(lemma) => self.add_lemma(lemma, Some(Role::Conflict)),
                Step::Explanation(lemma) => {
                    let role = lemma.literals.first().map(|lit| Role::Reason(lit.var()));
                    self.add_lemma(lemma, role);
                }
                Step::Conclusion(failed) => {
                    self.add(&denial(&failed), Basis::Propagation, Some(Role::Conclusion));
                }
                Step::Deleted(clause) => {
                    if let Some(clause) = self.unindex(self.fingerprint(&clause), None) {
                        self.delete(clause);
                    }
                }
            }
            if self.unread.len() % STEPS_BETWEEN_POLLS == STEPS_BETWEEN_POLLS - 1 {
                limits.check()?;
            }
        }
        Ok(())
    }

    fn add_lemma(&mut self, lemma: Conflict, role: Option<Role>) {
        self.add(&denial(&lemma.literals), Basis::Farkas(Box::new(lemma)), role);
    }

    fn add(&mut self, literals: &[Lit], basis: Basis, role: Option<Role>) {
        let clause = self.timeline.add(literals, basis);
        self.is_deleted.push(false);
        if let Some(role) = role {
            if let Some(previous) = self.roles.insert(role, clause) {
                self.delete(previous);
            }
        } else {
            let fingerprint = self.fingerprint(literals);
            self.index.insert_unique(fingerprint, (fingerprint, clause), |entry| entry.0);
        }
    }

    fn delete(&mut self, clause: ClauseId) {
        self.is_deleted[clause] = true;
        self.deleted += 1;
        self.timeline.delete(clause);
    }

    /// The same for any order of the literals. After a collision the wrong clause is deleted,
    /// which cannot make a wrong proof pass.
    fn fingerprint(&self, literals: &[Lit]) -> u64 {
        let scramble = |lit| self.hasher.hash_one(self.hasher.hash_one(lit));
        literals.iter().map(scramble).fold(0, u64::wrapping_add)
    }

    /// Takes a clause with this fingerprint out of the index: the one given, or else any.
    fn unindex(&mut self, fingerprint: u64, clause: Option<ClauseId>) -> Option<ClauseId> {
        let matches =
            |entry: &(u64, _)| entry.0 == fingerprint && clause.is_none_or(|id| id == entry.1);
        Some(self.index.find_entry(fingerprint, matches).ok()?.remove().0.1)
    }

    fn is_mostly_deleted(&self) -> bool {
        2 * self.deleted > self.is_deleted.len() + DELETED_SLACK
    }

    /// Checks the live clauses and fixed literals over the first so many `variables`, and keeps
    /// only those. The core has no decisions, so it needs no clause for a role.
    fn settle(&mut self, variables: usize, limits: &Limits) -> Result<(), CertifyError> {
        for clause in std::mem::take(&mut self.roles).into_values() {
            self.delete(clause);
        }
        self.timeline.advance(limits)?;
        if self.timeline.contradictory {
            return self.timeline.check_core(limits);
        }
        let first = match self.is_mostly_deleted() {
            true => ClauseId::from_index(0),
            false => self.timeline.first_beyond(variables).min(self.settled),
        };
        let survivors = self.recruit_survivors(first, variables);
        self.timeline.check_core(limits)?;
        self.timeline.advance(limits)?;
        if self.timeline.contradictory {
            return self.timeline.check_core(limits);
        }

        for clause in (first.index()..self.is_deleted.len()).map(ClauseId::from_index) {
            if self.is_deleted[clause] {
                self.deleted -= 1;
            } else {
                self.unindex(
                    self.fingerprint(self.timeline.clauses.literals(clause)),
                    Some(clause),
                );
            }
        }
        self.is_deleted.truncate(first.index());
        self.timeline.truncate(first);
        self.settled = first;
        survivors.iter().for_each(|clause| self.add(clause, Basis::Given, None));
        self.timeline.advance(limits)?;
        self.timeline.forget_events();
        self.settled = self.timeline.end();
        Ok(())
    }

    /// Puts in the core what is to be kept of the clauses from `first` on, and returns a copy.
    fn recruit_survivors(&mut self, first: ClauseId, variables: usize) -> Vec<Vec<Lit>> {
        let stays = |lit: &Lit| lit.var().index() < variables;
        let fixed = self.timeline.trail_before(first);
        let clauses = &mut self.timeline.clauses;
        let units = clauses.trail()[fixed..].iter().filter(|lit| stays(lit));
        let mut survivors: Vec<_> = units.map(|&lit| vec![lit]).collect();
        survivors.iter().for_each(|unit| clauses.justify(unit[0]));
        for clause in (first.index()..self.is_deleted.len()).map(ClauseId::from_index) {
            let literals = clauses.literals(clause);
            if !self.is_deleted[clause]
                && literals.iter().all(|lit| stays(lit) && !clauses.is_true(*lit))
            {
                survivors.push(literals.to_vec());
                clauses.recruit(clause);
            }
        }
        survivors
    }
}

/// The clause that forbids these literals together.
fn denial(literals: &[Lit]) -> Vec<Lit> {
    literals.iter().map(|&lit| !lit).collect()
}
