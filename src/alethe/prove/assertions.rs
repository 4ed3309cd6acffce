//! From the assertions as they were written to their normal forms.
//!
//! Each node is related to its normal form by one small argument, from the same facts about its
//! arguments. Conjunctions at the top are opened first, so an unused conjunct costs nothing.

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;

use super::comparisons::Comparand;
use super::{Claim, ProofError, Prover};
use crate::alethe::expr::{Expr, Head};
use crate::alethe::source::is_number;
use crate::alethe::steps::{Rule, StepId};
use crate::term::{Operator, Sort, Term};

/// Why a literal of the script holds.
#[derive(Clone, Copy)]
enum Premise {
    /// It is this assertion or assumption, but for double negations.
    Given(Expr),
    /// It follows from this literal by the definition of that number.
    Part(Expr, usize),
}

/// The assertions and the conjuncts in them, as written.
#[derive(Default)]
pub(super) struct Premises {
    reasons: HashMap<Expr, Premise>,
    by_normal_form: HashMap<Term, Expr>,
}

impl Premises {
    pub(super) fn contains(&self, formula: Term) -> bool {
        self.by_normal_form.contains_key(&formula)
    }
}

impl Prover<'_> {
    fn normal(&self, expr: Expr) -> Term {
        self.readings[expr.index()].normal.negate_if(expr.is_negated())
    }

    fn spell_normal(&mut self, expr: Expr) -> Expr {
        self.spell(self.normal(expr))
    }

    /// Takes a formula of the script as true, and with it the conjuncts in it.
    pub(super) fn add_premise(&mut self, formula: Expr) {
        let mut pending = vec![(self.exprs.literal(formula), Premise::Given(formula))];
        let mut clause = Vec::new();
        while let Some((literal, reason)) = pending.pop() {
            let Entry::Vacant(entry) = self.premises.reasons.entry(literal) else { continue };
            entry.insert(reason);
            self.premises.by_normal_form.entry(self.normal(literal)).or_insert(literal);
            let numbers = match (self.exprs.head(literal), literal.is_negated()) {
                (Head::Apply(Operator::And), false) | (Head::Apply(Operator::Or), true) => {
                    0..self.exprs.arguments(literal).len()
                }
                (Head::Apply(Operator::Implies), true) => 1..3,
                (Head::Defined(_) | Head::Apply(Operator::Distinct), negated) => {
                    usize::from(negated)..usize::from(negated) + 1
                }
                _ => continue,
            };
            for number in numbers {
                self.signed_definition(literal.positive(), number, &mut clause);
                let part = self.exprs.literal(clause[1].0.negate_if(clause[1].1));
                pending.push((part, Premise::Part(literal, number)));
            }
        }
    }

    /// Offers what proves a term that [`Premises::contains`].
    pub(super) fn offer_premise(&mut self, formula: Term) {
        let literal = self.premises.by_normal_form[&formula];
        self.offer_claim(Claim::Written(literal), [literal]);
        self.offer_normal_form(literal);
    }

    pub(super) fn prove_written(&mut self, literal: Expr) -> Result<StepId, ProofError> {
        match self.premises.reasons[&literal] {
            Premise::Given(formula) => {
                let step = self.steps.add(Rule::Assume, &[formula], &[], &[]);
                self.offer_step(step);
            }
            Premise::Part(whole, number) => {
                self.offer_claim(Claim::Written(whole), [whole]);
                self.offer_definition(whole, number);
            }
        }
        self.conclude(&[literal], &[])
    }

    /// Offers that a formula implies its normal form.
    fn offer_normal_form(&mut self, formula: Expr) {
        let literal = self.exprs.literal(formula);
        let normal = self.spell_normal(literal);
        self.offer_claim(Claim::ImpliesNormal(literal), [!literal, normal]);
    }

    pub(super) fn prove_implies_normal(
        &mut self,
        node: Expr,
        goal: &[Expr],
    ) -> Result<StepId, ProofError> {
        let normal = self.normal(node).positive();
        let mut arguments = self.exprs.arguments(node).to_vec();
        if self.exprs.comparison(node).is_some() {
            let atom = self.make_readable(node);
            let form = self.difference(self.normal(arguments[0]), self.normal(arguments[1]))?;
            let comparands = [Some(Comparand::new(atom, form, Vec::new())), self.comparand(normal)];
            self.offer_conflicts(comparands.iter().flatten());
            return self.conclude(goal, &[atom]);
        }
        if let Some(expansion) = self.exprs.expansion(node) {
            arguments = vec![expansion];
        }
        self.offer_definitions(node);
        for &argument in &arguments {
            self.offer_normal_form(argument);
            self.offer_normal_form(!argument);
        }
        if arguments.iter().all(|&argument| self.normal(argument).positive() != normal) {
            let image = self.spell(normal);
            self.offer_definitions(image);
        }
        self.conclude(goal, &arguments[..arguments.len().min(1)])
    }

    /// The comparison with sides that `la_generic` reads. Offers that the two are equivalent.
    fn make_readable(&mut self, atom: Expr) -> Expr {
        let sides = [0, 1].map(|at| match self.exprs.arguments(atom)[at] {
            side if self.readings[side.index()].readable.is_some() => (side, None),
            side => self.normalised(side),
        });
        let (readable, step) = self.replace_arguments(atom, &sides);
        if let Some(step) = step {
            self.offer_step(step);
            self.offer_definitions(self.steps.clause(step)[0]);
        }
        readable
    }

    /// Proves `expr = normal form`, for an expression that is spelled otherwise.
    pub(super) fn prove_equals_normal(&mut self, expr: Expr) -> Result<StepId, ProofError> {
        let target = self.spell_normal(expr);
        if self.exprs.sort(expr) == Sort::Bool {
            let equation = self.exprs.equal(expr, target);
            self.offer_definitions(equation);
            self.offer_normal_form(expr);
            self.offer_normal_form(!expr);
            return self.conclude(&[equation], &[expr]);
        }
        if let Some(body) = self.exprs.expansion(expr) {
            let links = [Some(self.expansion_step(expr, body)), self.normalised(body).1];
            return Ok(self.by_transitivity(
                expr,
                target,
                &Vec::from_iter(links.into_iter().flatten()),
            ));
        }
        let head = self.exprs.head(expr);
        let mut images = Vec::new();
        for (at, argument) in self.exprs.arguments(expr).to_vec().into_iter().enumerate() {
            // `poly_simp` reads what `la_generic` does, but divides only by a number.
            let stays = match head {
                Head::Apply(Operator::Ite) => false,
                Head::Apply(Operator::Divide) if at == 1 => is_number(self.exprs, argument),
                _ => self.readings[argument.index()].readable.is_some(),
            };
            images.push(if stays { (argument, None) } else { self.normalised(argument) });
        }
        let rule = if head == Head::Apply(Operator::Ite) { "ite_simplify" } else { "poly_simp" };
        Ok(self.by_congruence(expr, &images, rule, target))
    }

    fn normalised(&mut self, expr: Expr) -> (Expr, Option<StepId>) {
        let image = self.spell_normal(expr);
        (image, self.promise_equal(Claim::EqualsNormal(expr), expr, image))
    }
}
