//! What the core has learnt that is worth telling other workers, and how it takes in theirs.
//!
//! Invariant: a core that writes a proof gives and takes only lemmas of the theory, since nothing
//! in its log would justify another's learnt clause.

use super::{Conflict, Lit, Sat};
use crate::number::Rational;
use crate::options::ParallelSchedules;

/// A clause that follows from the asserted formulas of all open scopes.
pub(crate) struct Shared<L> {
    pub(crate) literals: Vec<L>,
    pub(crate) glue: u32,
    /// Between cores that write proofs: the Farkas coefficients that refute its negation.
    pub(crate) weights: Vec<Rational>,
}

pub(super) struct Outbox {
    clauses: Vec<Shared<Lit>>,
    /// How much of the root level has been given out.
    units: usize,
    is_lemmas_only: bool,
    schedules: ParallelSchedules,
}

impl Outbox {
    pub(super) fn offer_learnt(&mut self, literals: &[Lit], glue: u32) {
        if !self.is_lemmas_only
            && u64::from(glue) <= self.schedules.shared_glue
            && (2..=self.schedules.shared_length).contains(&(literals.len() as u64))
        {
            self.clauses.push(Shared { literals: literals.to_vec(), glue, weights: Vec::new() });
        }
    }

    pub(super) fn offer_lemma(&mut self, Conflict { literals, weights }: &Conflict) {
        if literals.len() as u64 <= self.schedules.shared_lemma_length {
            self.clauses.push(Shared {
                literals: literals.iter().map(|&lit| !lit).collect(),
                glue: literals.len() as u32,
                weights: if self.is_lemmas_only { weights.clone() } else { Vec::new() },
            });
        }
    }
}

impl Sat {
    /// From now on, collects clauses for others, beginning with those that it has. The search
    /// then also pauses after each restart, where taking clauses in costs least.
    pub(crate) fn start_sharing(&mut self, is_lemmas_only: bool, schedules: &ParallelSchedules) {
        let mut outbox =
            Outbox { clauses: Vec::new(), units: 0, is_lemmas_only, schedules: schedules.clone() };
        for clause in self.clauses.live() {
            if let Some(glue) = self.clauses.status(clause).glue {
                outbox.offer_learnt(self.clauses.literals(clause), glue);
            }
        }
        self.outbox = Some(Box::new(outbox));
    }

    pub(crate) fn stop_sharing(&mut self) {
        self.outbox = None;
    }

    /// What has been collected since the last call, without the selectors of scopes.
    pub(crate) fn take_shared(&mut self) -> Vec<Shared<Lit>> {
        let Some(outbox) = &mut self.outbox else { return Vec::new() };
        let mut clauses = std::mem::take(&mut outbox.clauses);
        if !outbox.is_lemmas_only {
            let end = self.trail.end_of(0);
            let units = &self.trail.literals[std::mem::replace(&mut outbox.units, end)..end];
            let unit = |&lit: &Lit| Shared { literals: vec![lit], glue: 0, weights: Vec::new() };
            clauses.extend(units.iter().map(unit));
        }
        let guards: Vec<Lit> = self.selectors().map(|selector| !selector).collect();
        for clause in &mut clauses {
            clause.literals.retain(|lit| guards.binary_search(lit).is_err());
        }
        clauses
    }

    /// Whether there has been no conflict since the last restart.
    pub(crate) fn has_just_restarted(&self) -> bool {
        self.restarts.is_fresh()
    }

    /// At the root, adds another worker's clause until the innermost scope is popped.
    pub(crate) fn add_shared(&mut self, Shared { literals, glue, weights }: Shared<Lit>) {
        let Some(outbox) = &self.outbox else { return };
        if outbox.is_lemmas_only {
            let literals = literals.into_iter().map(|lit| !lit).collect();
            return self.add_lemma(&Conflict { literals, weights });
        }
        let Some(mut clause) = self.prepare(literals.into_iter(), true) else { return };
        clause.retain(|&lit| !self.trail.is_false(lit));
        if clause.len() > 2 {
            self.attach(&clause, Some(glue));
        } else {
            self.add_at_root(clause, true);
        }
    }
}
