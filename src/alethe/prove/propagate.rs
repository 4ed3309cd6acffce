//! Finds the resolution steps of a small Boolean argument.
//!
//! The caller *offers* the clauses that may help, and names a goal. Unit propagation from the
//! negated goal picks the clauses that do help, and only those become steps. So no caller needs to
//! know the signs, orders and special cases that normalisation has produced.

use std::ops::Range;

use super::{Claim, ProofError, Prover};
use crate::alethe::expr::{Expr, Exprs};
use crate::alethe::steps::{Rule, StepId};
use crate::number::Rational;

/// How to get the step for an offered clause, should it be needed.
pub(super) enum Origin {
    Step(StepId),
    Claim(Claim),
    /// A node, and the number of one of its definitions.
    Definition(Expr, usize),
    /// A weight of `la_generic` for each literal, in sorted order.
    Farkas(Vec<Rational>),
}

struct Candidate {
    literals: Range<usize>,
    origin: Origin,
}

#[derive(Default)]
pub(super) struct Candidates {
    clauses: Vec<Candidate>,
    literals: Vec<Expr>,
    /// Each literal of each clause, sorted.
    occurrences: Vec<(Expr, u32)>,
    /// For each clause, its literals whose falsity has not been propagated.
    open: Vec<u32>,
    /// The true literals, each with the clause that implied it unless it was assumed.
    trail: Vec<(Expr, Option<usize>)>,
    /// For each expression, one more than its place on the trail, or zero.
    places: Vec<u32>,
    scratch: Vec<Expr>,
}

impl Candidates {
    pub(super) fn len(&self) -> usize {
        self.clauses.len()
    }

    pub(super) fn truncate(&mut self, length: usize) {
        if let Some(first) = self.clauses.get(length) {
            self.literals.truncate(first.literals.start);
            self.clauses.truncate(length);
        }
    }

    /// A tautology is dropped, since it can never propagate.
    pub(super) fn offer(
        &mut self,
        exprs: &Exprs,
        clause: impl IntoIterator<Item = Expr>,
        origin: Origin,
    ) {
        self.scratch.clear();
        self.scratch.extend(clause.into_iter().map(|formula| exprs.literal(formula)));
        self.scratch.sort_unstable();
        self.scratch.dedup();
        if self.scratch.windows(2).all(|pair| pair[0] != !pair[1]) {
            let start = self.literals.len();
            self.literals.extend(&self.scratch);
            self.clauses.push(Candidate { literals: start..self.literals.len(), origin });
        }
    }

    fn clause(&self, index: usize) -> &[Expr] {
        &self.literals[self.clauses[index].literals.clone()]
    }

    fn value(&self, literal: Expr) -> Option<bool> {
        let place = self.places[literal.index()].checked_sub(1)?;
        Some(self.trail[place as usize].0 == literal)
    }

    fn assign(&mut self, literal: Expr, reason: Option<usize>) {
        if self.value(literal).is_none() {
            self.trail.push((literal, reason));
            self.places[literal.index()] = self.trail.len() as u32;
        }
    }

    /// Propagates a clause of which at most one literal is not false. Returns whether none is.
    fn is_conflict(&mut self, index: usize) -> bool {
        let last = self.clause(index).iter().find(|&&literal| self.value(literal) != Some(false));
        last.copied().map(|literal| self.assign(literal, Some(index))).is_none()
    }

    /// Makes these literals false, and returns a clause that propagation then falsifies.
    fn refute(&mut self, goal: &[Expr], expressions: usize) -> Option<usize> {
        self.trail.drain(..).for_each(|entry| self.places[entry.0.index()] = 0);
        self.places.resize(expressions, 0);
        self.occurrences.clear();
        self.open.clear();
        for (clause, index) in self.clauses.iter().zip(0..) {
            let literals = &self.literals[clause.literals.clone()];
            self.occurrences.extend(literals.iter().map(|&literal| (literal, index)));
            self.open.push(literals.len() as u32);
        }
        self.occurrences.sort_unstable();
        goal.iter().for_each(|&literal| self.assign(!literal, None));
        if let Some(unit) = (0..self.len()).find(|&at| self.open[at] <= 1 && self.is_conflict(at)) {
            return Some(unit);
        }
        let mut next = 0;
        while let Some(&(literal, _)) = self.trail.get(next) {
            next += 1;
            let mut at = self.occurrences.partition_point(|entry| entry.0 < !literal);
            while let Some(&(_, index)) = self.occurrences.get(at).filter(|e| e.0 == !literal) {
                let index = index as usize;
                self.open[index] -= 1;
                if self.open[index] <= 1 && self.is_conflict(index) {
                    return Some(index);
                }
                at += 1;
            }
        }
        None
    }

    /// The chain of clauses that a conflict rests on, and their resolvent, sorted.
    fn analyze(&self, conflict: usize) -> (Vec<usize>, Vec<Expr>) {
        let mut is_needed = vec![false; self.trail.len() + 1];
        let need = |is_needed: &mut [bool], index| {
            let places = self.clause(index).iter().map(|literal| self.places[literal.index()]);
            places.for_each(|place| is_needed[place as usize] = true);
        };
        need(&mut is_needed, conflict);
        let (mut chain, mut resolvent) = (vec![conflict], Vec::new());
        for (place, &(literal, reason)) in self.trail.iter().enumerate().rev() {
            match reason {
                _ if !is_needed[place + 1] => {}
                Some(index) => {
                    chain.push(index);
                    need(&mut is_needed, index);
                }
                None => resolvent.push(!literal),
            }
        }
        resolvent.sort_unstable();
        (chain, resolvent)
    }
}

impl Prover<'_> {
    pub(super) fn offer_step(&mut self, step: StepId) {
        let clause = self.steps.clause(step).iter().copied();
        self.candidates.offer(self.exprs, clause, Origin::Step(step));
    }

    pub(super) fn offer_claim(&mut self, claim: Claim, clause: impl IntoIterator<Item = Expr>) {
        self.candidates.offer(self.exprs, clause, Origin::Claim(claim));
    }

    /// Proves exactly the goal from the offered clauses, and withdraws them.
    pub(super) fn conclude(
        &mut self,
        goal: &[Expr],
        splits: &[Expr],
    ) -> Result<StepId, ProofError> {
        let step = self.prove(goal, splits)?;
        self.candidates.truncate(0);
        Ok(self.weaken(step, goal))
    }

    /// Proves the goal, or a part of it, from the offered clauses. Where propagation is not
    /// enough, it tries both values of the `splits`, in their order and false first.
    pub(super) fn prove(&mut self, goal: &[Expr], splits: &[Expr]) -> Result<StepId, ProofError> {
        self.offer_definitions(Expr::TRUE);
        self.offer_definitions(Expr::FALSE);
        let mut assumed = goal.to_vec();
        loop {
            let Some(conflict) = self.candidates.refute(&assumed, self.exprs.len()) else {
                let mut splits = splits.iter().map(|&split| self.exprs.literal(split));
                let open = splits.find(|&split| self.candidates.value(split).is_none());
                assumed.push(open.ok_or(ProofError::Gap("a clause does not follow"))?);
                continue;
            };
            let (chain, resolvent) = self.candidates.analyze(conflict);
            let chain = chain.into_iter().map(|index| self.step_of(index)).collect();
            let step = self.resolve(&resolvent, chain);
            let is_used = |literal: &Expr| resolvent.binary_search(literal).is_ok();
            match assumed[goal.len()..].iter().rposition(is_used) {
                Some(decision) => assumed.truncate(goal.len() + decision),
                None => return Ok(step),
            }
            self.offer_step(step);
        }
    }

    /// Adds the literals of the goal that a step lacks.
    pub(super) fn weaken(&mut self, step: StepId, goal: &[Expr]) -> StepId {
        let mut clause = self.steps.clause(step).to_vec();
        let mut present = clause.clone();
        present.sort_unstable();
        clause.extend(goal.iter().filter(|literal| present.binary_search(literal).is_err()));
        if clause.len() == present.len() {
            step
        } else {
            self.steps.by("weakening", &clause, &[step])
        }
    }

    fn step_of(&mut self, index: usize) -> StepId {
        let candidate = &self.candidates.clauses[index];
        let step = match &candidate.origin {
            &Origin::Step(step) => step,
            &Origin::Definition(node, number) => self.definition(node, number),
            Origin::Farkas(weights) => self.steps.add(
                Rule::Named("la_generic"),
                self.candidates.clause(index),
                &[],
                weights,
            ),
            &Origin::Claim(claim) => {
                self.claims.promise(claim, self.candidates.clause(index), &mut self.steps)
            }
        };
        self.candidates.clauses[index].origin = Origin::Step(step);
        step
    }

    /// The step for a chain. The rules for connectives leave double negations, and those that
    /// would stay in the resolvent are resolved away.
    fn resolve(&mut self, resolvent: &[Expr], mut chain: Vec<StepId>) -> StepId {
        let formulas = chain.iter().flat_map(|&step| self.steps.clause(step)).copied();
        let mut doubled: Vec<Expr> = formulas
            .filter(|&formula| {
                let literal = self.exprs.literal(formula);
                literal != formula && resolvent.binary_search(&literal).is_ok()
            })
            .collect();
        doubled.sort_unstable();
        doubled.dedup();
        for mut formula in doubled {
            while self.exprs.literal(formula) != formula {
                let inner = self.exprs.arguments(formula)[0].negate_if(!formula.is_negated());
                let clause = [self.exprs.not(formula), inner];
                let axiom = self.axioms.entry(formula);
                chain.push(*axiom.or_insert_with(|| self.steps.by("not_not", &clause, &[])));
                formula = inner;
            }
        }
        match chain[..] {
            [only] => only,
            _ => self.steps.by("resolution", resolvent, &chain),
        }
    }
}
