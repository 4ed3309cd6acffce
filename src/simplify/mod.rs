//! Rewrites what is new at each check into simpler conjuncts, and extends their models to the
//! assertions. `batch.rs` runs the passes, and `removals.rs` remembers the variables that they
//! remove (Fazekas, Biere and Scholl, "Incremental Inprocessing in SAT Solving").
//!
//! Invariants:
//! - Every conjunct follows from the assertions of its scope and the outer ones.
//! - A pass removes only variables that no earlier conjunct, and nothing frozen, mentions.
//! - The conjuncts and the formulas of the removals together are equivalent to the assertions.

mod batch;
mod conjuncts;
mod equations;
mod facts;
mod finite;
mod guarded;
mod lift;
mod pace;
mod project;
mod removals;
mod rewrite;
mod tables;
#[cfg(test)]
mod tests;

use crate::limits::{Limits, UnknownReason};
use crate::options::{Options, SimplifyOptions, TheoryKind};
use crate::proof::{Derivation, Detail};
use crate::statistics::Statistics;
use crate::term::{Model, Term, Terms, Value};
use batch::{Batch, SimplifyCounters};
use removals::Removals;

/// Batches that are simplified whatever their size, so that a few small assertions before the
/// bulk of a script do not keep that from being simplified.
const FREE_BATCHES: u64 = 3;

/// A conflict takes about ten times as long as the passes take to skip this many terms.
const TERMS_PER_CONFLICT: u64 = 10;

/// Assertions that are simplified one by one may take this many times as long as together.
const APART_ALLOWANCE: usize = 8;

pub(crate) struct Simplifier {
    techniques: SimplifyOptions,
    /// Whether case tables become implications, which Alethe proofs cannot follow.
    opens_tables: bool,
    /// See the schedule `simplify_share`.
    share: u64,
    /// What the search is to be given, in the order of the scopes.
    conjuncts: Vec<Term>,
    /// The length of `conjuncts` at each push.
    scopes: Vec<usize>,
    removals: Removals,
    /// The formulas of the variables that have come back. They join the next batch.
    restored: Vec<Term>,
    /// It is written only if there is a `detail`.
    derivation: Derivation,
    detail: Option<Detail>,
    free_batches: u64,
    /// How many terms the passes may go over for small batches. The search earns it.
    credit: u64,
    counters: SimplifyCounters,
}

impl Simplifier {
    pub(crate) fn new(options: &Options) -> Self {
        let mut techniques = options.simplify.clone();
        techniques.simplify &= options.search.theory == TheoryKind::Simplex;
        Self {
            opens_tables: techniques.finite_values && !options.run.produce_proofs,
            techniques,
            share: options.search.schedules.solver.simplify_share,
            conjuncts: Vec::new(),
            scopes: Vec::new(),
            removals: Removals::default(),
            restored: Vec::new(),
            derivation: Derivation::default(),
            detail: None,
            free_batches: FREE_BATCHES,
            credit: 0,
            counters: SimplifyCounters::default(),
        }
    }

    pub(crate) fn is_on(&self) -> bool {
        self.techniques.simplify
    }

    /// From now on, records where each conjunct comes from, in at least this detail.
    pub(crate) fn keep_record(&mut self, detail: Detail) {
        self.detail = self.detail.max(Some(detail));
    }

    pub(crate) fn derivation(&self) -> &Derivation {
        &self.derivation
    }

    pub(crate) fn depth(&self) -> usize {
        self.scopes.len()
    }

    /// The conjuncts of the outermost level and of so many scopes.
    pub(crate) fn conjuncts_within(&self, scopes: usize) -> &[Term] {
        &self.conjuncts[..self.scopes.get(scopes).copied().unwrap_or(self.conjuncts.len())]
    }

    /// Opens a scope. [`Simplifier::add`] has succeeded since the last [`Simplifier::restore`].
    pub(crate) fn push(&mut self) {
        debug_assert!(self.restored.is_empty());
        self.scopes.push(self.conjuncts.len());
        self.removals.push();
        self.derivation.push();
    }

    /// Undoes the innermost scope's rewrites.
    pub(crate) fn pop(&mut self) {
        let Some(conjuncts) = self.scopes.pop() else { return };
        self.conjuncts.truncate(conjuncts);
        self.restored.clear();
        self.removals.pop();
        self.derivation.pop();
    }

    /// Notes that only so many terms are left.
    pub(crate) fn forget_terms(&mut self, terms: usize) {
        self.removals.forget_terms(terms);
    }

    pub(crate) fn earn(&mut self, conflicts: u64) {
        self.credit += TERMS_PER_CONFLICT * conflicts;
    }

    /// Brings back every removed variable that these terms mention. This must be done for all that
    /// is asserted, assumed or optimised, before [`Simplifier::add`].
    pub(crate) fn restore(
        &mut self,
        mentions: impl Iterator<Item = Term>,
        terms: &mut Terms,
    ) -> Result<(), UnknownReason> {
        let before = self.restored.len();
        let outcome = self.removals.restore(mentions, &mut self.restored, terms);
        self.counters.restored_formulas += (self.restored.len() - before) as u64;
        outcome.map_err(|_| UnknownReason::Memory)
    }

    /// Whether formulas have come back that the next [`Simplifier::add`] will take.
    pub(crate) fn has_restored(&self) -> bool {
        !self.restored.is_empty()
    }

    /// Adds assertions to the innermost scope, simplified if that is worth its time; `new_terms`
    /// were made with them. The variables of the `frozen` terms stay. After a limit nothing has been
    /// added.
    pub(crate) fn add(
        &mut self,
        assertions: &[Term],
        new_terms: usize,
        frozen: impl Iterator<Item = Term>,
        terms: &mut Terms,
        limits: &Limits,
    ) -> Result<(), UnknownReason> {
        let mut formulas = [assertions, &self.restored].concat();
        let mut inferences = Vec::new();
        if !assertions.is_empty() && self.can_afford(new_terms as u64, terms.len() as u64) {
            let frozen: Vec<Term> = self.conjuncts.iter().copied().chain(frozen).collect();
            let mut batch = Batch::new(&formulas, &frozen, self.detail, &self.counters, terms);
            batch.opens_tables = self.opens_tables;
            batch.run(terms, &self.techniques, limits)?;
            self.removals.extend_with(batch.projections, batch.definitions);
            self.counters = batch.counters;
            self.counters.simplified_batches += 1;
            (formulas, inferences) = (batch.conjuncts, batch.proof.unwrap_or_default());
        }
        if self.detail.is_some() {
            assertions.iter().for_each(|&assertion| self.derivation.assert(assertion, terms));
            inferences.into_iter().for_each(|inference| self.derivation.infer(inference, terms));
        }
        self.conjuncts.append(&mut formulas);
        self.restored.clear();
        Ok(())
    }

    /// Like [`Simplifier::add`], but simplifies each assertion by itself, and removes only variables
    /// that no other mentions. After a limit some have been added, and may be added again.
    pub(crate) fn add_apart(
        &mut self,
        assertions: &[Term],
        new_terms: usize,
        frozen: impl Iterator<Item = Term> + Clone,
        terms: &mut Terms,
        limits: &Limits,
    ) -> Result<(), UnknownReason> {
        self.add(&[], 0, frozen.clone(), terms, limits)?;
        let share = APART_ALLOWANCE * new_terms / assertions.len().max(1);
        for (at, &assertion) in assertions.iter().enumerate() {
            let others = assertions[at + 1..].iter().copied().chain(frozen.clone());
            self.add(&[assertion], share, others, terms, limits)?;
        }
        Ok(())
    }

    /// The passes take time in proportion to all terms, so a batch must be a fair share of those,
    /// or be paid for by the search.
    fn can_afford(&mut self, new_terms: u64, all_terms: u64) -> bool {
        if !self.is_on() {
            return false;
        }
        let cost = all_terms.saturating_sub(new_terms.max(1).saturating_mul(self.share));
        if let Some(left) = self.credit.checked_sub(cost) {
            self.credit = left;
        } else if let Some(left) = self.free_batches.checked_sub(1) {
            self.free_batches = left;
        } else {
            return false;
        }
        true
    }

    /// Turns a model of the conjuncts into one of the assertions.
    pub(crate) fn extend(&self, model: &mut Model, terms: &Terms) {
        let Ok(()) = self.extend_within(model, terms, |_| Ok::<_, std::convert::Infallible>(()));
    }

    /// The same, where `pace` is shown each new value and may end the work.
    pub(crate) fn extend_within<E>(
        &self,
        model: &mut Model,
        terms: &Terms,
        pace: impl FnMut(&Value) -> Result<(), E>,
    ) -> Result<(), E> {
        self.removals.extend(model, terms, pace)
    }

    pub(crate) fn report(&self, statistics: &mut Statistics) {
        if self.is_on() {
            self.counters.report(statistics);
        }
    }
}
