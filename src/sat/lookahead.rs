//! Lookahead: finds a variable both of whose values settle much of a problem, by trying them
//! (Hyvärinen, Marescotti and Sharygina, "Search-Space Partitioning for Parallelizing SMT Solvers").
//!
//! A variable weighs by its part in the clauses that a first search has learnt. Conflicts on the
//! way are learnt from as in any search.

use super::{CheckError, Lit, Sat, Theory, Var};
use crate::index::IdVec;
use crate::limits::{Limits, UnknownReason};

/// What a variable in no learnt clause weighs, as a share of the mean.
const LEAST_WEIGHT: f64 = 0.1;

pub(crate) struct Lookahead {
    weights: IdVec<Var, f64>,
    /// The heaviest first.
    ranking: Vec<Var>,
    /// How many open variables are tried for one split.
    candidates: usize,
}

impl Lookahead {
    pub(crate) fn new(sat: &Sat, candidates: usize) -> Self {
        let mut weights: IdVec<Var, f64> = sat.is_atom.ids().map(|_| 0.0).collect();
        let mut total = 1.0;
        for clause in sat.clauses.live() {
            if sat.clauses.status(clause).glue.is_some_and(|glue| glue > 0) {
                let literals = sat.clauses.literals(clause);
                literals.iter().for_each(|lit| weights[lit.var()] += 1.0 / literals.len() as f64);
                total += 1.0;
            }
        }
        let least = LEAST_WEIGHT * total / weights.len() as f64;
        weights.iter_mut().for_each(|weight| *weight += least);
        let mut ranking: Vec<Var> = weights.ids().collect();
        ranking.sort_by(|&a, &b| weights[b].total_cmp(&weights[a]));
        Self { weights, ranking, candidates }
    }

    /// The weight of what the `decisions` settle; nothing if they are refuted.
    pub(crate) fn settled<T: Theory + ?Sized>(
        &self,
        decisions: &[Lit],
        sat: &mut Sat,
        theory: &mut T,
        limits: &Limits,
    ) -> Result<Option<f64>, UnknownReason> {
        sat.backtrack(0, theory);
        Ok(sat.enter(decisions, theory, limits)?.then(|| self.weigh(&sat.trail.literals)))
    }

    /// The best variable to split on after the `decisions`, if they leave any open.
    pub(crate) fn best_split<T: Theory + ?Sized>(
        &self,
        decisions: &[Lit],
        sat: &mut Sat,
        theory: &mut T,
        limits: &Limits,
    ) -> Result<Option<Var>, UnknownReason> {
        let (level, mut path) = (decisions.len() as u32, decisions.to_vec());
        let mut scores: Vec<(f64, Var)> = Vec::new();
        sat.backtrack(0, theory);
        let mut is_open = sat.enter(decisions, theory, limits)?;
        for &var in &self.ranking {
            if !is_open || scores.len() == self.candidates {
                break;
            }
            if sat.trail.is_assigned(var) {
                continue;
            }
            // The product favours a variable whose two sides are alike.
            let mut score = 1.0;
            for value in [true, false] {
                path.splice(decisions.len().., [var.with_value(value)]);
                score *= match sat.enter(&path, theory, limits)? {
                    true => self.weigh(&sat.trail.literals[sat.trail.end_of(level)..]),
                    false => 0.0,
                };
                sat.backtrack(level, theory);
            }
            scores.push((score, var));
            is_open = sat.enter(decisions, theory, limits)?;
        }
        scores.retain(|score| is_open && !sat.trail.is_assigned(score.1));
        Ok(scores.into_iter().rev().max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1))
    }

    fn weigh(&self, literals: &[Lit]) -> f64 {
        literals.iter().map(|lit| self.weights[lit.var()]).sum()
    }
}

impl Sat {
    /// Makes the `decisions`, one on each level, and propagates. The present levels must be the
    /// first of them. Returns false if they are refuted.
    fn enter<T: Theory + ?Sized>(
        &mut self,
        decisions: &[Lit],
        theory: &mut T,
        limits: &Limits,
    ) -> Result<bool, UnknownReason> {
        while !self.refuted {
            limits.check()?;
            match self.propagate(theory, limits) {
                Err(CheckError::Limit(reason)) => return Err(reason),
                Err(CheckError::Conflict) => self.learn_from_conflict(theory),
                Ok(()) => match decisions.get(self.trail.level() as usize) {
                    None => return Ok(true),
                    Some(&lit) if self.trail.is_false(lit) => return Ok(false),
                    Some(&lit) => self.assume(lit),
                },
            }
        }
        Ok(false)
    }
}
