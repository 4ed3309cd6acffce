//! Proves the encoder's clauses, with each literal read as the term that it stands for. So the
//! proof needs no new symbols: a gate's definitions are tautologies.

use std::collections::VecDeque;

use hashbrown::HashMap;

use super::{Claim, ProofError, Prover};
use crate::alethe::expr::Expr;
use crate::alethe::steps::StepId;
use crate::proof::Origin;
use crate::term::{Node, Term};

/// The conjunctions below a gate, as far as they have been opened.
#[derive(Default)]
pub(super) struct Parts {
    /// The conjunction in which each part was found.
    parents: HashMap<Term, Term>,
    /// Shallowest first, since a deep one is most often another gate.
    unopened: VecDeque<Term>,
}

impl Prover<'_> {
    /// `goal` is the spelling of the literals, sorted.
    pub(super) fn prove_input(
        &mut self,
        origin: Origin,
        literals: &[Term],
        goal: &[Expr],
    ) -> Result<StepId, ProofError> {
        // Assumptions that contradict each other are refuted by `p ∨ ¬p`.
        if let Some(&[formula, _]) = goal.windows(2).find(|pair| pair[0] == !pair[1]) {
            let reflexive = self.exprs.equal(formula, formula);
            let reflexive = self.steps.by("eq_reflexive", &[reflexive], &[]);
            let step = self.steps.by("equiv1", &[!formula, formula], &[reflexive]);
            return Ok(self.weaken(step, goal));
        }
        let part = match origin {
            Origin::Range(ite) => return self.prove_by_values(ite, literals, goal),
            Origin::Branch(path) => return self.prove_branch(path, literals, goal),
            Origin::Pair { .. } => return Err(ProofError::Gap("a distinct is not written out")),
            Origin::Conjunct(conjunct) => {
                self.offer_known(conjunct);
                conjunct
            }
            Origin::Gate { gate, part } => {
                self.offer_part(gate, part);
                part
            }
        };
        let mut sorted = literals.to_vec();
        sorted.sort_unstable();
        match self.terms.node(part) {
            _ if sorted.binary_search(&part).is_ok() => {}
            Node::Xor(..) | Node::Ite(..) => {
                self.offer_gate(part);
                for argument in self.terms.arguments(part).to_vec() {
                    self.offer_disjunction(argument, &sorted);
                    self.offer_disjunction(!argument, &sorted);
                }
            }
            Node::Atom(_) => self.offer_gate(part),
            _ => self.offer_disjunction(part, &sorted),
        }
        self.conclude(goal, &[])
    }

    /// Offers that a formula implies the sorted literals, if it is a nest of disjunctions of them.
    fn offer_disjunction(&mut self, formula: Term, literals: &[Term]) {
        let mut pending = vec![formula];
        while let Some(formula) = pending.pop() {
            let spelled = self.spell(formula);
            match self.terms.node(formula) {
                _ if literals.binary_search(&formula).is_ok() => {}
                Node::And(parts) if formula.is_negated() => {
                    pending.extend(parts.iter().map(|&part| !part));
                    self.offer_definition(spelled, parts.len());
                }
                Node::Atom(_) if formula.is_negated() && self.count_definitions(spelled) > 0 => {
                    let halves = self.exprs.halves(spelled.positive());
                    if !halves.iter().all(|half| literals.iter().any(|&l| self.spell(l) == !*half))
                    {
                        return;
                    }
                    self.offer_definition(spelled, 2);
                }
                _ => return,
            }
        }
    }

    fn offer_part(&mut self, gate: Term, part: Term) {
        if self.terms.arguments(gate).binary_search(&part).is_ok() {
            self.offer_conjunct(gate, part);
        } else if gate != part {
            let clause = [self.spell(!gate), self.spell(part)];
            self.offer_claim(Claim::HasPart(gate, part), clause);
        }
    }

    pub(super) fn prove_has_part(
        &mut self,
        gate: Term,
        part: Term,
        goal: &[Expr],
    ) -> Result<StepId, ProofError> {
        let Parts { parents, unopened } = self.parts.entry(gate).or_default();
        if parents.is_empty() {
            unopened.push_back(gate);
        }
        while !parents.contains_key(&part) {
            let whole = unopened.pop_front().ok_or(ProofError::Gap("a gate lacks a part"))?;
            if let (Node::And(arguments), false) = (self.terms.node(whole), whole.is_negated()) {
                unopened
                    .extend(arguments.iter().filter(|&&a| parents.try_insert(a, whole).is_ok()));
            }
        }
        let parent = parents[&part];
        self.offer_part(gate, parent);
        self.offer_conjunct(parent, part);
        self.conclude(goal, &[])
    }
}
