//! Proves a conclusion of projection, which holds in every branch of a tree of cases.
//!
//! Each leaf gives the clause "the cases on my path imply the conclusion". When the last case of
//! a disjunction is done, its clauses are resolved into one for the path above it.

use hashbrown::HashSet;

use super::{ProofError, Prover};
use crate::alethe::expr::Expr;
use crate::alethe::steps::StepId;
use crate::proof::Branch;
use crate::term::{Node, Relation, Term};

/// A disjunction on the path to the present leaf.
struct Fork {
    disjunction: Term,
    /// The present case is the last.
    cases: Vec<Term>,
    /// For the cases that are done.
    lemmas: Vec<StepId>,
    /// How many clauses were offered, and formulas learnt, before it.
    offered: usize,
    learnt: usize,
}

/// The path to the present leaf, and what is learnt along it.
#[derive(Default)]
struct Path {
    inference: usize,
    forks: Vec<Fork>,
    learnt: HashSet<Term>,
    trail: Vec<Term>,
}

impl Prover<'_> {
    pub(super) fn prove_by_cases(
        &mut self,
        inference: usize,
        branches: &[Branch],
        conclusion: Term,
    ) -> Result<StepId, ProofError> {
        let mut path = Path { inference, ..Path::default() };
        for branch in branches {
            for &disjunction in &branch.entered {
                self.recall(&path, disjunction);
                let (offered, learnt) = (self.candidates.len(), path.trail.len());
                let cases = self.cases_of(disjunction);
                path.forks.push(Fork { disjunction, cases, lemmas: Vec::new(), offered, learnt });
                self.enter_case(&mut path);
            }
            for deduction in &branch.deductions {
                if !self.is_at_hand(&path, deduction.conclusion) {
                    deduction.premises.iter().for_each(|premise| self.recall(&path, premise.0));
                    self.offer_deduction(deduction);
                    self.learn(&mut path, deduction.conclusion);
                }
            }
            self.offer_reasons(&path, conclusion);
            if let Some(step) = self.leave_case(&mut path, conclusion)? {
                self.candidates.truncate(0);
                let goal = [self.spell(conclusion)];
                return Ok(self.weaken(step, &goal));
            }
        }
        Err(ProofError::Gap("a case is left out"))
    }

    /// The cases of a disjunction or a disequality, last first.
    pub(super) fn cases_of(&mut self, formula: Term) -> Vec<Term> {
        let Node::Atom(atom) = self.terms.node(formula) else {
            return self.terms.arguments(formula).iter().rev().map(|&part| !part).collect();
        };
        let (form, bound) = (atom.form, atom.bound.clone());
        [Relation::AtLeast, Relation::AtMost]
            .map(|half| !self.terms.atom(form, half, bound.clone()))
            .into()
    }

    fn enter_case(&mut self, path: &mut Path) {
        if let Some(&case) = path.forks.last().and_then(|fork| fork.cases.last()) {
            self.learn(path, case);
        }
    }

    /// Proves the leaf, closes the forks that end with it, and enters the next case. If there is
    /// none, returns the step for the conclusion.
    fn leave_case(
        &mut self,
        path: &mut Path,
        conclusion: Term,
    ) -> Result<Option<StepId>, ProofError> {
        loop {
            let denied = path.forks.iter().filter_map(|fork| Some(!*fork.cases.last()?));
            let mut goal: Vec<Expr> = denied.chain([conclusion]).map(|t| self.spell(t)).collect();
            goal.sort_unstable();
            // A case that contradicts its path is refuted by the path, and needs no lemma.
            let is_tautology = goal.windows(2).any(|pair| pair[0] == !pair[1]);
            let lemma = if is_tautology { None } else { Some(self.prove(&goal, &[])?) };
            let Some(mut fork) = path.forks.pop() else { return Ok(lemma) };
            self.candidates.truncate(fork.offered);
            path.trail.drain(fork.learnt..).for_each(|formula| _ = path.learnt.remove(&formula));
            fork.lemmas.extend(lemma);
            fork.cases.pop();
            if !fork.cases.is_empty() {
                path.forks.push(fork);
                self.enter_case(path);
                return Ok(None);
            }
            self.offer_gate(fork.disjunction);
            fork.lemmas.into_iter().for_each(|lemma| self.offer_step(lemma));
        }
    }

    /// Notes that a formula follows from the offered clauses, and offers its conjuncts.
    fn learn(&mut self, path: &mut Path, formula: Term) {
        let mut pending = vec![formula];
        while let Some(formula) = pending.pop() {
            if path.learnt.insert(formula) {
                path.trail.push(formula);
                self.recall(path, !formula);
                if self.is_conjunction(formula) {
                    self.offer_gate(formula);
                    pending.extend(self.terms.arguments(formula));
                }
            }
        }
    }

    fn is_at_hand(&self, path: &Path, formula: Term) -> bool {
        path.learnt.contains(&formula) || self.derivation.knew_before(formula, path.inference)
    }

    /// Offers a formula that is not learnt on the path, if it was known before the inference.
    fn recall(&mut self, path: &Path, formula: Term) {
        if !path.learnt.contains(&formula) && self.derivation.knew_before(formula, path.inference) {
            self.offer_known(formula);
        }
    }

    /// Offers why the conclusion holds at a leaf: it is a cube that is at hand, or has one as a
    /// disjunct. If neither is so, the leaf is contradictory.
    fn offer_reasons(&mut self, path: &Path, conclusion: Term) {
        let holds = |cube: Term| {
            self.is_at_hand(path, cube)
                || self.is_conjunction(cube)
                    && self.terms.arguments(cube).iter().all(|&part| self.is_at_hand(path, part))
        };
        let mut cube = conclusion;
        if !holds(conclusion) {
            let parts = if self.is_conjunction(!conclusion) {
                self.terms.arguments(conclusion)
            } else {
                &[]
            };
            let Some(number) = parts.iter().position(|&part| holds(!part)) else { return };
            cube = !parts[number];
            let disjunction = self.spell(conclusion);
            self.offer_definition(disjunction, number);
        }
        if self.is_at_hand(path, cube) {
            return self.recall(path, cube);
        }
        self.offer_gate(cube);
        self.terms.arguments(cube).to_vec().into_iter().for_each(|part| self.recall(path, part));
    }
}
