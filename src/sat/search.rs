//! The main loop.

use super::{CheckError, Lit, Sat, Theory};
use crate::limits::{Limits, UnknownReason};

/// Steps of the loop without a conflict between looks at the limits.
const STEPS_BETWEEN_POLLS: u32 = 64;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// The trail and the theory hold a model, until the next [`Sat::backtrack`].
    Sat,
    /// The clauses contradict these assumptions and scope selectors, by unit propagation.
    Unsat(Vec<Lit>),
    /// The conflicts allowed are used up, or a core that shares clauses has restarted. Another call
    /// carries on from here.
    Paused,
}

impl Sat {
    /// Searches for a model in which the `assumptions` hold, for about `conflicts` conflicts.
    /// Except to resume after a pause, the trail must be at the root.
    pub(crate) fn search<T: Theory + ?Sized>(
        &mut self,
        assumptions: &[Lit],
        conflicts: u64,
        theory: &mut T,
        limits: &Limits,
    ) -> Result<Outcome, UnknownReason> {
        let outcome = self.search_slice(assumptions, conflicts, theory, limits);
        if outcome != Ok(Outcome::Paused) {
            self.end_strategy();
        }
        outcome
    }

    fn search_slice<T: Theory + ?Sized>(
        &mut self,
        assumptions: &[Lit],
        conflicts: u64,
        theory: &mut T,
        limits: &Limits,
    ) -> Result<Outcome, UnknownReason> {
        let assumptions: Vec<Lit> = self.selectors().chain(assumptions.iter().copied()).collect();
        let pause_at = self.counters.conflicts.saturating_add(conflicts);
        let mut steps = 0;
        while !self.refuted {
            if self.counters.conflicts >= pause_at {
                return Ok(Outcome::Paused);
            }
            if steps % STEPS_BETWEEN_POLLS == 0 {
                limits.check()?;
            }
            steps += 1;
            match self.step(&assumptions, theory, limits) {
                Ok(None) => {}
                Ok(Some(outcome)) => return Ok(outcome),
                Err(CheckError::Limit(reason)) => return Err(reason),
                Err(CheckError::Conflict) => {
                    self.learn_from_conflict(theory);
                    steps = 0;
                }
            }
        }
        Ok(Outcome::Unsat(Vec::new()))
    }

    #[inline]
    fn step<T: Theory + ?Sized>(
        &mut self,
        assumptions: &[Lit],
        theory: &mut T,
        limits: &Limits,
    ) -> Result<Option<Outcome>, CheckError> {
        let next_assumption = assumptions.get(self.trail.level() as usize);
        if next_assumption.is_some() && self.trail.level() > 0 {
            // One check of all the assumptions costs far less than one for each.
            self.propagate_unchecked(theory)?;
        } else {
            self.propagate(theory, limits)?;
        }
        if let Some(&assumption) = next_assumption {
            if self.trail.level() == 0 {
                // The goals that hold at the root need not be read again in later checks.
                self.goals.next_open(&self.trail);
            }
            if self.trail.is_false(assumption) {
                return Ok(Some(Outcome::Unsat(self.assumptions_behind(assumption, theory))));
            }
            self.assume(assumption);
        } else if self.restarts.due() || theory.wants_restart() {
            self.restart(assumptions.len() as u32, theory, limits);
            return Ok(self.outbox.is_some().then_some(Outcome::Paused));
        } else if self.is_reorder_due() {
            self.reorder(assumptions.len() as u32, theory);
        } else if self.reductions.due(self.counters.conflicts) {
            self.check_invariants();
            self.reduce();
        } else if self.trail.level() as usize == assumptions.len()
            && let Some(case) = self.next_case()
        {
            self.counters.decisions += 1;
            self.assume(case);
        } else if !self.decide(theory) {
            self.propagate_and_check(theory, true, limits)?;
            self.check_invariants();
            return Ok(Some(Outcome::Sat));
        }
        Ok(None)
    }

    /// Undoes every level above `level`, in the theory too.
    pub(crate) fn backtrack<T: Theory + ?Sized>(&mut self, level: u32, theory: &mut T) {
        if level < self.trail.level() {
            self.trail.backtrack(level, |lit| {
                self.phases.save(lit);
                self.order.insert(lit.var());
            });
            self.goals.backtrack(level);
            theory.backtrack(self.trail.theory_head.asserted);
        }
    }
}
