//! Unit propagation with two watched literals, interleaved with the theory.

use super::trail::Reason;
use super::watches::Watch;
use super::{Lit, Sat, Step, Stop, Theory};
use crate::index::Id;
use crate::limits::Limits;

impl Sat {
    /// Propagates until clauses and theory agree. On [`Stop::Conflict`], `self.conflict` is a
    /// false clause.
    pub(super) fn propagate<T: Theory + ?Sized>(
        &mut self,
        theory: &mut T,
        limits: &Limits,
    ) -> Result<(), Stop> {
        loop {
            self.propagate_clauses()?;
            self.consult(theory, false, limits)?;
            self.incoming.clear();
            theory.propagate(&self.trail, &mut self.incoming);
            if self.incoming.is_empty() {
                return Ok(());
            }
            for index in 0..self.incoming.len() {
                let lit = self.incoming[index];
                if !self.trail.is_assigned(lit.var()) {
                    self.counters.theory_propagations += 1;
                    self.trail.assign(lit, Reason::Theory);
                    if self.trail.level() == 0 {
                        self.proof.log(|| Step::Explanation(theory.explain(lit).clone()));
                    }
                }
            }
        }
    }

    /// Gives the theory the atoms that it has not seen, and has it check them.
    pub(super) fn consult<T: Theory + ?Sized>(
        &mut self,
        theory: &mut T,
        complete: bool,
        limits: &Limits,
    ) -> Result<(), Stop> {
        let verdict = self.assert_atoms(theory).and_then(|()| theory.check(complete, limits));
        if verdict == Err(Stop::Conflict) {
            self.counters.theory_conflicts += 1;
            let lemma = theory.conflict();
            debug_assert!(lemma.literals.iter().all(|&lit| self.trail.is_true(lit)));
            self.proof.log(|| Step::Conflict(lemma.clone()));
            self.conflict.clear();
            self.conflict.extend(lemma.literals.iter().map(|&lit| !lit));
        }
        verdict
    }

    fn assert_atoms<T: Theory + ?Sized>(&mut self, theory: &mut T) -> Result<(), Stop> {
        let head = &mut self.trail.theory_head;
        while let Some(&lit) = self.trail.literals.get(head.position) {
            head.position += 1;
            if self.is_atom[lit.var()] {
                head.asserted += 1;
                theory.assert(lit)?;
            }
        }
        Ok(())
    }

    pub(super) fn propagate_clauses(&mut self) -> Result<(), Stop> {
        while let Some(&lit) = self.trail.literals.get(self.trail.head) {
            self.trail.head += 1;
            self.counters.propagations += 1;
            if !self.watches.lists[!lit].is_empty() {
                let mut watches = std::mem::take(&mut self.watches.lists[!lit]);
                let result = self.visit(!lit, &mut watches);
                self.watches.lists[!lit] = watches;
                result?;
            }
        }
        Ok(())
    }

    /// Visits the clauses that watch a literal that has just become false.
    #[inline]
    fn visit(&mut self, falsified: Lit, watches: &mut Vec<Watch>) -> Result<(), Stop> {
        let (mut next, mut kept) = (0, 0);
        let mut result = Ok(());
        while let Some(&watch) = watches.get(next) {
            next += 1;
            watches[kept] = watch;
            kept += 1;
            if self.trail.is_true(watch.blocker) {
                continue;
            }
            let Some(clause) = watch.clause() else {
                if self.trail.is_false(watch.blocker) {
                    self.conflict.clear();
                    self.conflict.extend([falsified, watch.blocker]);
                    result = Err(Stop::Conflict);
                    break;
                }
                self.trail.assign(watch.blocker, Reason::Binary(falsified));
                continue;
            };
            let (resume, literals) = self.clauses.for_propagation(clause);
            let other =
                Lit::from_index(literals[0].index() ^ literals[1].index() ^ falsified.index());
            if self.trail.is_true(other) {
                watches[kept - 1].blocker = other;
                continue;
            }
            // Resuming where the last search ended keeps long clauses linear (Gent, "Optimal
            // Implementation of Watched Literals and More General Techniques").
            let start = resume.index();
            let open = |lit: &Lit| !self.trail.is_false(*lit);
            let found = match literals[start..].iter().position(open) {
                Some(offset) => Some(start + offset),
                None => literals[2..start].iter().position(open).map(|offset| 2 + offset),
            };
            if let Some(position) = found {
                *resume = Lit::from_index(position);
                let replacement = literals[position];
                if self.trail.is_true(replacement) {
                    watches[kept - 1].blocker = replacement;
                } else {
                    (literals[0], literals[1], literals[position]) =
                        (other, replacement, falsified);
                    self.watches.lists[replacement].push(Watch::long(clause, other));
                    kept -= 1;
                }
            } else if self.trail.is_false(other) {
                self.conflict.clear();
                self.conflict.extend_from_slice(literals);
                self.mark_used(clause);
                result = Err(Stop::Conflict);
                break;
            } else {
                (literals[0], literals[1]) = (other, falsified);
                self.trail.assign(other, Reason::Clause(clause));
            }
        }
        if kept < next {
            watches.drain(kept..next);
        }
        result
    }
}
