//! Deletes learnt clauses that have stopped being useful, in tiers by glue (Audemard and Simon,
//! "Predicting Learnt Clauses Quality in Modern SAT Solvers").

use std::cmp::Reverse;

use super::clauses::ClauseRef;
use super::trail::Reason;
use super::{Lit, Sat, Step};
use crate::options::Options;

/// The most by which the gap between reductions grows.
const LONGEST_GAP: f64 = 30.0;

/// The reductions that a used clause survives, by glue.
fn grace(glue: u32) -> u8 {
    match glue {
        0..=2 => 30,
        3..=6 => 2,
        _ => 1,
    }
}

pub(super) struct Reductions {
    done: u64,
    next_at: u64,
}

impl Reductions {
    pub(super) fn new(options: &Options) -> Self {
        Self { done: 0, next_at: options.search.schedules.cdcl.reduce_interval }
    }

    pub(super) fn due(&self, conflicts: u64) -> bool {
        conflicts >= self.next_at
    }
}

impl Sat {
    /// Notes that a clause took part in a conflict. All its literals have values.
    pub(super) fn mark_used(&mut self, clause: ClauseRef) {
        let Some(mut glue) = self.clauses.status(clause).glue else { return };
        if glue > 2 {
            glue = glue.min(self.analysis.levels.fill(self.clauses.literals(clause), &self.trail));
        }
        self.clauses
            .update(clause, |status| (status.glue, status.grace) = (Some(glue), grace(glue)));
    }

    pub(super) fn reduce(&mut self) {
        self.reductions.done += 1;
        let growth = (self.reductions.done as f64).sqrt().min(LONGEST_GAP);
        let gap = self.schedules.reduce_interval as f64 * growth;
        self.reductions.next_at = self.counters.conflicts + gap as u64;
        self.log_root_units();

        let mut idle = Vec::new();
        for clause in self.clauses.live().collect::<Vec<_>>() {
            let (status, literals) = (self.clauses.status(clause), self.clauses.literals(clause));
            let fixed = |&lit: &Lit| self.trail.is_true(lit) && self.trail.level_of(lit.var()) == 0;
            if literals.iter().any(fixed) {
                self.delete(clause);
            } else if let Some(glue) = status.glue {
                if status.grace > 0 {
                    self.clauses.update(clause, |status| status.grace -= 1);
                } else if !self.is_reason(clause) {
                    idle.push((Reverse((glue, literals.len())), clause));
                }
            }
        }
        idle.sort_unstable();
        idle.truncate(idle.len() * 3 / 4);
        idle.iter().for_each(|&(_, clause)| self.delete(clause));
        log::debug!(
            "reduction {} after {} conflicts deletes {} idle clauses",
            self.reductions.done,
            self.counters.conflicts,
            idle.len()
        );
        self.watches
            .drop_binaries(|lit| self.trail.is_true(lit) && self.trail.level_of(lit.var()) == 0);
        self.collect_garbage(ClauseRef::default());
    }

    fn is_reason(&self, clause: ClauseRef) -> bool {
        let first = self.clauses.literals(clause)[0];
        self.trail.is_true(first) && self.trail.reason(first.var()) == Reason::Clause(clause)
    }

    /// Marks a clause as garbage. It stays watched until the next collection.
    fn delete(&mut self, clause: ClauseRef) {
        self.counters.deleted_clauses += 1;
        self.proof.log(|| Step::Deleted(self.clauses.literals(clause).to_vec()));
        self.clauses.update(clause, |status| status.garbage = true);
    }

    /// Puts the root level in the proof, so that the clauses that forced it may go.
    pub(super) fn log_root_units(&mut self) {
        let end = self.trail.end_of(0);
        for &lit in &self.trail.literals[std::mem::replace(&mut self.proof.units, end)..end] {
            self.proof.log(|| Step::Learnt(vec![lit]));
        }
    }

    /// Frees the garbage from the `first` clause on, and watches the other clauses there anew.
    pub(super) fn collect_garbage(&mut self, first: ClauseRef) {
        if first == ClauseRef::default() {
            self.watches.long.iter_mut().for_each(Vec::clear);
        } else {
            let watched = |clause| &self.clauses.literals(clause)[..2];
            self.watches.unwatch_from(first, self.clauses.all_from(first).flat_map(watched));
        }
        let older = self.scopes.partition_point(|scope| scope.first_clause <= first);
        let mut scopes = self.scopes[older..].iter_mut().peekable();
        self.clauses.compact(first, |old, new, literals| {
            self.watches.add_long(new, literals);
            if self.trail.reason(literals[0].var()) == Reason::Clause(old) {
                self.trail.set_reason(literals[0].var(), Reason::Clause(new));
            }
            while let Some(scope) = scopes.next_if(|scope| scope.first_clause <= old) {
                scope.first_clause = new;
            }
        });
        scopes.for_each(|scope| scope.first_clause = self.clauses.end());
    }
}
