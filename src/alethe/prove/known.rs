//! Proves a formula that the simplifier knew, from the source that its derivation gives.

use super::{Claim, ProofError, Prover};
use crate::alethe::expr::Expr;
use crate::alethe::steps::{Rule, StepId};
use crate::number::Rational;
use crate::proof::{Deduction, Inference, Source};
use crate::term::{Node, Relation, Term};

impl Prover<'_> {
    pub(super) fn offer_known(&mut self, formula: Term) {
        if formula != Term::TRUE {
            let spelled = self.spell(formula);
            self.offer_claim(Claim::Known(formula), [spelled]);
        }
    }

    pub(super) fn prove_known(
        &mut self,
        formula: Term,
        goal: &[Expr],
    ) -> Result<StepId, ProofError> {
        if self.premises.contains(formula) {
            self.offer_premise(formula);
            return self.conclude(goal, &[]);
        }
        // No script has written it: it was given through the library.
        if self.given.contains(&formula) {
            return Ok(self.steps.add(Rule::Assume, goal, &[], &[]));
        }
        match self.derivation.source(formula) {
            Some(Source::PartOf(whole)) => {
                self.offer_known(whole);
                self.offer_conjunct(whole, formula);
            }
            Some(Source::Clash(one)) => [one, !one].into_iter().for_each(|f| self.offer_known(f)),
            Some(Source::Inferred { inference, conclusion }) => {
                let (index, conclusion) = (inference as usize, conclusion as usize);
                match self.derivation.inference(index) {
                    Inference::Deduce(deduction) => {
                        deduction.premises.iter().for_each(|premise| self.offer_known(premise.0));
                        self.offer_deduction(deduction);
                    }
                    &Inference::Bound { premises, .. } => self.offer_within(premises, &[formula]),
                    Inference::Rewrite { formulas, .. } | Inference::Unguard { formulas, .. } => {
                        self.offer_rewritten(index, formulas[conclusion])?;
                    }
                    Inference::Cases { branches, .. } => {
                        return self.prove_by_cases(index, branches, formula);
                    }
                    Inference::Linearize { tables, .. } => {
                        return match tables.get(conclusion) {
                            Some(table) => self.prove_table(table, formula, goal),
                            None => self.prove_of_indicator(formula, goal),
                        };
                    }
                }
            }
            Some(Source::Asserted) | None => {
                let cause = "there is no proof: the answer rests on more than the assertions";
                return Err(ProofError::Unavailable(cause.into()));
            }
        }
        self.conclude(goal, &[])
    }

    /// Offers that a conjunction implies one of its arguments.
    pub(super) fn offer_conjunct(&mut self, whole: Term, part: Term) {
        if let Ok(number) = self.terms.arguments(whole).binary_search(&part) {
            let conjunction = self.spell(whole);
            self.offer_definition(conjunction, number);
        }
    }

    /// Offers two known bounds on a form, and their conflicts with atoms over that form.
    pub(super) fn offer_within(&mut self, premises: [Term; 2], atoms: &[Term]) {
        premises.into_iter().for_each(|premise| self.offer_known(premise));
        let all = premises.iter().chain(atoms).filter_map(|&atom| self.comparand(atom));
        let comparands: Vec<_> = all.collect();
        self.offer_conflicts(&comparands);
    }

    /// Offers that the premises of a deduction imply its conclusion.
    pub(super) fn offer_deduction(&mut self, Deduction { premises, conclusion }: &Deduction) {
        let spell = |(premise, weight): &(Term, Rational)| (self.spell(*premise), weight.clone());
        let mut premises: Vec<_> = premises.iter().map(spell).collect();
        let spelled = self.spell(*conclusion);
        match self.terms.node(*conclusion) {
            // An equation is two inequalities, whose weights are opposite.
            Node::Atom(atom) if atom.relation == Relation::Equal => {
                let [below, above] = self.exprs.halves(spelled);
                let opposite = premises.iter().map(|(premise, weight)| (*premise, -weight));
                self.offer_farkas(opposite.chain([(!above, Rational::ONE)]).collect());
                premises.push((!below, Rational::ONE));
                self.offer_definition(spelled, 2);
            }
            Node::Atom(_) => premises.push((!spelled, Rational::ONE)),
            _ if *conclusion == Term::TRUE => return,
            _ => {}
        }
        self.offer_farkas(premises);
    }
}
