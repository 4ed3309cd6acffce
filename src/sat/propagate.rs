//! Unit propagation with two watched literals, and the theory's check of what it assigns.

use super::trail::Reason;
use super::watches::Watch;
use super::{CheckError, Lit, Sat, Step, Theory, Trail};
use crate::index::Id;
use crate::limits::Limits;

/// The lengths of the conflicts that are kept for splitting. Each of the two parts needs at least
/// two literals. In a long conflict the partial sums cost much, and seldom have few variables.
const KEPT_LENGTHS: std::ops::Range<usize> = 4..100;

impl Sat {
    /// Unit propagation and the theory's implications until neither adds a literal, and then a
    /// partial check. On [`CheckError::Conflict`], `self.conflict` is a false clause.
    #[inline]
    pub(super) fn propagate<T: Theory + ?Sized>(
        &mut self,
        theory: &mut T,
        limits: &Limits,
    ) -> Result<(), CheckError> {
        self.propagate_clauses()?;
        loop {
            self.implications.pending.clear();
            let verdict = self.assert_atoms(theory).and_then(|()| {
                theory.propagate(&self.trail, &mut self.implications.pending, limits)
            });
            if verdict.is_err() || self.implications.pending.is_empty() {
                let verdict = verdict.and_then(|()| theory.check(false, limits));
                return self.take_verdict(verdict, theory);
            }
            self.assign_implied(theory)?;
        }
    }

    /// Unit propagation, after which the theory is told the atoms but does not check them.
    #[inline]
    pub(super) fn propagate_unchecked<T: Theory + ?Sized>(
        &mut self,
        theory: &mut T,
    ) -> Result<(), CheckError> {
        self.propagate_clauses()?;
        let verdict = self.assert_atoms(theory);
        self.take_verdict(verdict, theory)
    }

    /// Like [`Sat::propagate`], but the theory is not asked for implications.
    pub(crate) fn propagate_and_check<T: Theory + ?Sized>(
        &mut self,
        theory: &mut T,
        complete: bool,
        limits: &Limits,
    ) -> Result<(), CheckError> {
        self.propagate_clauses()?;
        let verdict = self.assert_atoms(theory).and_then(|()| theory.check(complete, limits));
        self.take_verdict(verdict, theory)
    }

    /// If the theory has found a conflict, makes its negation the false clause.
    #[inline]
    fn take_verdict<T: Theory + ?Sized>(
        &mut self,
        verdict: Result<(), CheckError>,
        theory: &T,
    ) -> Result<(), CheckError> {
        if verdict == Err(CheckError::Conflict) {
            self.counters.theory_conflicts += 1;
            let conflict = theory.conflict();
            debug_assert!(conflict.literals.iter().all(|&lit| self.trail.is_true(lit)));
            self.proof.log(|| Step::Conflict(conflict.clone()));
            self.outbox.iter_mut().for_each(|outbox| outbox.offer_lemma(conflict));
            if let Some(kept) = &mut self.theory_conflicts
                && KEPT_LENGTHS.contains(&conflict.literals.len())
                && theory.is_conflict_worth_splitting()
            {
                kept.push(conflict.clone());
            }
            self.conflict.clear();
            self.conflict.extend(conflict.literals.iter().map(|&lit| !lit));
        }
        verdict
    }

    /// Gives the theory the atoms that it has not seen.
    fn assert_atoms<T: Theory + ?Sized>(&mut self, theory: &mut T) -> Result<(), CheckError> {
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

    pub(super) fn propagate_clauses(&mut self) -> Result<(), CheckError> {
        while let Some(&lit) = self.trail.literals.get(self.trail.head) {
            self.trail.head += 1;
            self.counters.propagations += 1;
            let first_implied = self.trail.literals.len();
            let mut result = self.visit_binaries(!lit);
            if result.is_ok() && !self.watches.long[!lit].is_empty() {
                let mut watches = std::mem::take(&mut self.watches.long[!lit]);
                result = self.visit_long(!lit, &mut watches);
                // The list that stood in is still empty. Not dropping it saves a test.
                std::mem::forget(std::mem::replace(&mut self.watches.long[!lit], watches));
            }
            self.lower_implied(lit, first_implied);
            result?;
        }
        Ok(())
    }

    #[inline]
    fn visit_binaries(&mut self, falsified: Lit) -> Result<(), CheckError> {
        for &other in &self.watches.binary[falsified] {
            if self.trail.is_true(other) {
                continue;
            }
            if self.trail.is_false(other) {
                self.conflict.clear();
                self.conflict.extend([falsified, other]);
                return Err(CheckError::Conflict);
            }
            self.trail.assign(other, Reason::Binary(falsified));
        }
        Ok(())
    }

    /// Visits the longer clauses that watch a literal that has just become false.
    #[inline]
    fn visit_long(&mut self, falsified: Lit, list: &mut Vec<Watch>) -> Result<(), CheckError> {
        let watches = list.as_mut_slice();
        let (mut next, mut kept) = (0, 0);
        let mut result = Ok(());
        while let Some(&(mut watch)) = watches.get(next) {
            next += 1;
            if !self.trail.is_true(watch.blocker) {
                let (resume, literals) = self.clauses.for_propagation(watch.clause);
                let [first, second, rest @ ..] = literals else { unreachable!("a clause is long") };
                let other = Lit::from_index(first.index() ^ second.index() ^ falsified.index());
                watch.blocker = other;
                if !self.trail.is_true(other) {
                    if let Some(found) = find_open(rest, resume, &self.trail) {
                        if self.trail.is_true(*found) {
                            watch.blocker = *found;
                        } else {
                            (*first, *second) = (other, std::mem::replace(found, falsified));
                            self.watches.long[*second].push(watch);
                            continue;
                        }
                    } else if self.trail.is_false(other) {
                        result = Err(watch.clause);
                        next -= 1;
                        break;
                    } else {
                        (*first, *second) = (other, falsified);
                        self.trail.assign(other, Reason::Clause(watch.clause));
                    }
                }
            }
            watches[kept] = watch;
            kept += 1;
        }
        if kept < next {
            watches.copy_within(next.., kept);
            list.truncate(list.len() - (next - kept));
        }
        result.map_err(|clause| {
            self.conflict.clear();
            self.conflict.extend_from_slice(self.clauses.literals(clause));
            self.mark_used(clause);
            CheckError::Conflict
        })
    }
}

/// A literal that is not false. Resuming where the last search ended keeps long clauses linear
/// (Gent, "Optimal Implementation of Watched Literals and More General Techniques").
#[inline]
fn find_open<'a>(literals: &'a mut [Lit], resume: &mut Lit, trail: &Trail) -> Option<&'a mut Lit> {
    let (before, after) = literals.split_at(resume.index());
    let open = |lit: &Lit| !trail.is_false(*lit);
    let position = after
        .iter()
        .position(open)
        .map(|at| before.len() + at)
        .or_else(|| before.iter().position(open))?;
    *resume = Lit::from_index(position);
    literals.get_mut(position)
}
