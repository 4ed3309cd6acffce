//! Vivification: shortens a learnt clause by assuming its literals false, one after another (Li,
//! Xiao, Luo, Manyà, Lü and Li, "Clause Vivification by Unit Propagation in CDCL SAT Solvers").
//!
//! If unit propagation then gives a conflict, or makes one of the literals true, only the assumptions
//! behind that are needed. The theory, the phases and the order of decisions hear nothing of it.

use std::cmp::Reverse;

use super::clauses::ClauseRef;
use super::trail::Reason;
use super::{Lit, Sat, Step, Theory};
use crate::index::IdVec;
use crate::limits::{Limits, UnknownReason};

#[derive(Default)]
pub(super) struct Vivification {
    pub(super) is_due: bool,
    /// The propagations at the end of the last round.
    propagations: u64,
}

impl Sat {
    /// One round, at the root level with everything propagated. It may leave new units.
    pub(super) fn vivify<T: Theory + ?Sized>(
        &mut self,
        theory: &mut T,
        limits: &Limits,
    ) -> Result<(), UnknownReason> {
        self.vivification.is_due = false;
        self.log_root_units();
        let searched = self.counters.propagations - self.vivification.propagations;
        let end = self.counters.propagations + searched / 100 * self.schedules.vivify_percent + 1;
        let (mut shortened, mut result) = (Vec::new(), Ok(()));
        for (literals, clause) in self.vivification_candidates() {
            result = limits.check();
            if result.is_err() || self.counters.propagations >= end {
                break;
            }
            self.clauses.update(clause, |status| status.vivified = true);
            let needed = self.needed_literals(&literals, theory);
            if needed.len() < self.clauses.literals(clause).len() {
                self.counters.vivified_literals +=
                    (self.clauses.literals(clause).len() - needed.len()) as u64;
                self.proof.log(|| Step::Learnt(needed.clone()));
                shortened.push((clause, needed));
            }
        }
        self.undo_probes(0);
        self.vivification.propagations = self.counters.propagations;
        for (clause, _) in &shortened {
            self.delete(*clause);
        }
        let glues: Vec<_> =
            shortened.iter().map(|(clause, _)| self.clauses.status(*clause).glue).collect();
        self.collect_garbage(ClauseRef::default());
        for ((_, literals), glue) in shortened.into_iter().zip(glues) {
            match literals[..] {
                [unit] if self.trail.is_assigned(unit.var()) => {
                    self.refuted |= self.trail.is_false(unit)
                }
                [unit] => self.trail.assign(unit, Reason::None),
                _ => {
                    let glue = glue.map(|glue| glue.min(literals.len() as u32 - 1));
                    if let Reason::Clause(clause) = self.attach(&literals, glue) {
                        self.clauses
                            .update(clause, |status| (status.vivified, status.grace) = (true, 2));
                    }
                }
            }
        }
        result
    }

    /// The useful clauses that have not had their turn, each with its open literals. Frequent
    /// literals come first, so that neighbours in the list share their first assumptions.
    fn vivification_candidates(&self) -> Vec<(Vec<Lit>, ClauseRef)> {
        let mut counts: IdVec<Lit, u32> = (0..2 * self.variables()).map(|_| 0).collect();
        let mut candidates = Vec::new();
        for clause in self.clauses.live() {
            let (status, literals) = (self.clauses.status(clause), self.clauses.literals(clause));
            if status.glue.is_some_and(|glue| u64::from(glue) <= self.schedules.vivify_glue)
                && !status.vivified
                && !literals.iter().any(|&lit| self.trail.is_true(lit))
            {
                let open: Vec<Lit> =
                    literals.iter().copied().filter(|&lit| !self.trail.is_false(lit)).collect();
                open.iter().for_each(|&lit| counts[lit] += 1);
                candidates.push((open, clause));
            }
        }
        let rank = |lit: &Lit| (Reverse(counts[*lit]), *lit);
        candidates.iter_mut().for_each(|(literals, _)| literals.sort_unstable_by_key(rank));
        candidates.sort_by(|a, b| a.0.iter().map(rank).cmp(b.0.iter().map(rank)));
        candidates
    }

    /// Those of a clause's literals whose negations give a conflict by unit propagation.
    fn needed_literals<T: Theory + ?Sized>(
        &mut self,
        literals: &[Lit],
        theory: &mut T,
    ) -> Vec<Lit> {
        let mut level = 0;
        for &lit in literals {
            // Keep the levels that the last clause left, as far as they are this one's too.
            if level < self.trail.level() {
                if self.trail.literals[self.trail.end_of(level)] == !lit {
                    level += 1;
                    continue;
                }
                if self.trail.is_false(lit) && self.trail.level_of(lit.var()) <= level {
                    continue;
                }
                self.undo_probes(level);
            }
            if self.trail.is_true(lit) {
                let behind = self.decisions_behind(&[lit], theory);
                return behind.into_iter().map(|decision| !decision).chain([lit]).collect();
            }
            if !self.trail.is_false(lit) {
                self.trail.open_probe(!lit);
                if self.propagate_clauses().is_err() {
                    let conflict = std::mem::take(&mut self.conflict);
                    let behind = self.decisions_behind(&conflict, theory);
                    self.undo_probes(level);
                    return behind.into_iter().map(|decision| !decision).collect();
                }
                level += 1;
            }
        }
        literals.to_vec()
    }

    fn undo_probes(&mut self, level: u32) {
        if level < self.trail.level() {
            self.trail.backtrack(level, |_| {});
        }
    }
}
