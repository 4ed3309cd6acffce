//! Which variable to decide next.
//!
//! A check starts from the last solution, so most variables may keep their values. Only those of
//! constraints that the point has violated during the check are eligible.
//!
//! Invariant: each constraint that the point violates is in `violated`, and each of its variables
//! is decided or in `eligible`.

use crate::index::{Id, IdVec};
use crate::limits::{Limits, UnknownReason};
use crate::options::bpa::VariableRule;
use crate::theory::Column;
use crate::theory::conjunction::{Approximation, ConstraintId, System, by_minimum_degree};

/// For the rules on recent conflicts, each conflict counts this much more than the one before.
const RECENCY: f64 = 1.05;
/// Scores are scaled down before they can overflow.
const LARGEST_BUMP: f64 = 1e100;

pub(super) struct Agenda {
    rule: VariableRule,
    violated: Vec<ConstraintId>,
    is_listed: Vec<bool>,
    eligible: Vec<Column>,
    /// Eligible or decided.
    is_involved: IdVec<Column, bool>,
    /// The predefined order, which also breaks the ties of the other rules.
    ranks: IdVec<Column, u32>,
    scores: IdVec<Column, f64>,
    bump: f64,
}

impl Agenda {
    pub(super) fn new(rule: VariableRule) -> Self {
        Self {
            rule,
            violated: Vec::new(),
            is_listed: Vec::new(),
            eligible: Vec::new(),
            is_involved: IdVec::default(),
            ranks: IdVec::default(),
            scores: IdVec::default(),
            bump: 1.0,
        }
    }

    pub(super) fn resize(&mut self, columns: usize) {
        self.clear();
        self.is_involved.resize(columns, false);
        self.scores.resize(columns, 0.0);
        self.ranks.resize(columns, u32::MAX);
    }

    /// Orders the variables for the system as it is now.
    pub(super) fn reorder(
        &mut self,
        system: &System,
        limits: &Limits,
    ) -> Result<(), UnknownReason> {
        let essential = system.since(0).filter(|&id| system.is_essential(id));
        let constraints: Vec<_> = essential.map(|id| system[id].clone()).collect();
        let order = by_minimum_degree(&constraints, self.ranks.len(), limits)?;
        order.into_iter().zip(0..).for_each(|(variable, rank)| self.ranks[variable] = rank);
        Ok(())
    }

    fn clear(&mut self) {
        self.violated.drain(..).for_each(|id| self.is_listed[id.index()] = false);
        self.eligible.drain(..).for_each(|variable| self.is_involved[variable] = false);
    }

    /// Starts a check, while no variable is decided.
    pub(super) fn start(&mut self, system: &System) {
        self.clear();
        self.is_listed.resize(system.len(), false);
        self.review(system.since(system.satisfied()), system);
    }

    /// Looks at constraints that the point may have come to violate.
    pub(super) fn review(&mut self, ids: impl Iterator<Item = ConstraintId>, system: &System) {
        for id in ids {
            if !self.is_listed[id.index()] && !system.point.satisfies(&system[id]) {
                self.is_listed[id.index()] = true;
                self.violated.push(id);
                for (variable, _) in system[id].terms() {
                    if !std::mem::replace(&mut self.is_involved[*variable], true) {
                        self.eligible.push(*variable);
                    }
                }
            }
        }
    }

    pub(super) fn is_solved(&mut self, system: &System) -> bool {
        while let Some(id) = self.violated.pop_if(|id| system.point.satisfies(&system[*id])) {
            self.is_listed[id.index()] = false;
        }
        self.violated.is_empty()
    }

    /// Takes an eligible variable: the wanted one, or else the one that the rule prefers.
    pub(super) fn take(
        &mut self,
        wanted: Option<Column>,
        width: impl Fn(Column) -> f64,
        random: &mut fastrand::Rng,
    ) -> Option<Column> {
        let position = match (wanted, self.rule) {
            (Some(wanted), _) => self.eligible.iter().rposition(|&variable| variable == wanted),
            (None, VariableRule::Random) => random.choice(0..self.eligible.len()),
            (None, VariableRule::First) => self.least(|_| 0.0),
            (None, VariableRule::TightestBound) => self.least(width),
            (None, _) => self.least(|variable| -self.scores[variable]),
        };
        position.map(|position| self.eligible.swap_remove(position))
    }

    /// The position of the first variable with the least key.
    fn least(&self, key: impl Fn(Column) -> f64) -> Option<usize> {
        let keyed = self
            .eligible
            .iter()
            .map(|&variable| (key(variable), self.ranks[variable], variable))
            .enumerate();
        keyed.reduce(|best, next| if next.1 < best.1 { next } else { best }).map(|best| best.0)
    }

    /// The variables that the check has touched, while none is decided.
    pub(super) fn involved(&self) -> impl Iterator<Item = Column> {
        self.eligible.iter().copied()
    }

    /// How many variables wait to be decided.
    pub(super) fn eligible(&self) -> usize {
        self.eligible.len()
    }

    /// Returns a variable whose decision is undone.
    pub(super) fn put_back(&mut self, variable: Column) {
        self.eligible.push(variable);
    }

    pub(super) fn note_conflict(&mut self, refuted: &Approximation) {
        if matches!(self.rule, VariableRule::RecentConflicting | VariableRule::RecentCollapsing) {
            self.bump *= RECENCY;
            if self.bump > LARGEST_BUMP {
                self.scores.iter_mut().for_each(|score| *score /= self.bump);
                self.bump = 1.0;
            }
        }
        refuted.terms.iter().for_each(|term| self.note_resolved(term.0));
    }

    /// A bound on this variable took part in the conflict.
    pub(super) fn note_resolved(&mut self, variable: Column) {
        if self.rule != VariableRule::RecentCollapsing {
            self.scores[variable] += self.bump;
        }
    }

    pub(super) fn note_collapsing(&mut self, collapsing: &Approximation) {
        use VariableRule::{ConflictingAndCollapsing, RecentCollapsing};
        if matches!(self.rule, ConflictingAndCollapsing | RecentCollapsing) {
            collapsing.terms.iter().for_each(|term| self.scores[term.0] += self.bump);
        }
    }
}
