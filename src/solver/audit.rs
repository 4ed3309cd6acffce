//! Under `--certify`, has the checker follow the simplifier from the stack of assertions.

use std::time::{Duration, Instant};

use super::stack::{Mark, Stack};
use crate::certify::Audit;
use crate::limits::Limits;
use crate::proof::{CertifyError, Derivation, Inference};
use crate::statistics::Statistics;
use crate::term::{Term, Terms};

#[derive(Default)]
pub(super) struct Auditor {
    audit: Audit,
    /// How far into the stack, and into the inferences, the audit has got.
    taken: Mark,
    inferences: usize,
    spent: Duration,
}

impl Auditor {
    pub(super) fn pop_to(&mut self, depth: usize, end: Mark, derivation: &Derivation) {
        if self.audit.depth() > depth {
            self.audit.pop();
        }
        self.taken.retreat_to(end);
        self.inferences = self.inferences.min(derivation.inferences_within(depth).len());
    }

    /// Confirms the inferences that are new, scope by scope. Of the tracked assertions, only those
    /// that were asserted count as premises.
    pub(super) fn catch_up(
        &mut self,
        derivation: &Derivation,
        is_asserted: &[bool],
        stack: &mut Stack,
        terms: &mut Terms,
        limits: &Limits,
    ) -> Result<(), CertifyError> {
        let start = Instant::now();
        self.audit.resume(limits);
        loop {
            let (depth, length) = (self.audit.depth(), terms.len());
            let end = stack.end(depth, length);
            self.audit.assert(&stack.assertions[self.taken.assertions..end.assertions], terms);
            for at in (self.taken.tracked..end.tracked).filter(|&at| is_asserted[at]) {
                self.audit.assert(&[stack.tracked[at]], terms);
            }
            self.taken = end;
            let new = &derivation.inferences_within(depth)[self.inferences..];
            let verdict = new.iter().try_for_each(|inference| {
                self.audit.check(inference, terms).inspect(|()| self.inferences += 1)
            });
            if terms.len() > length {
                stack.protect(depth, terms.len());
            }
            if verdict.is_err() || depth == stack.scopes.len() {
                self.spent += start.elapsed();
                return verdict;
            }
            self.audit.push();
        }
    }

    /// Confirms that each conjunct that the engine encoded is known in its scope. The engine's
    /// outermost level holds the first `merged` scopes.
    pub(super) fn confirm_claims(
        &self,
        claims: &mut Vec<(Term, usize)>,
        merged: usize,
    ) -> Result<(), CertifyError> {
        while let Some(&(conjunct, depth)) = claims.last() {
            self.audit.require_within(conjunct, merged + depth)?;
            claims.pop();
        }
        Ok(())
    }

    /// Confirms that the conjuncts follow from these assertions alone.
    pub(super) fn confirm_core(
        &mut self,
        assertions: &[Term],
        inferences: &[Inference],
        conjuncts: &[Term],
        terms: &mut Terms,
        limits: &Limits,
    ) -> Result<(), CertifyError> {
        let (start, mut audit) = (Instant::now(), Audit::default());
        audit.resume(limits);
        audit.assert(assertions, terms);
        let verdict = inferences.iter().try_for_each(|inference| audit.check(inference, terms));
        self.spent += start.elapsed();
        verdict.and_then(|()| audit.require(conjuncts))
    }

    pub(super) fn report(&self, statistics: &mut Statistics) {
        statistics.add("certify_seconds", self.spent.as_secs_f64());
    }
}
