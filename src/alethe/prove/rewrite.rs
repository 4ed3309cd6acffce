//! Proves that a formula implies its image under a pass that replaces equals by equals.
//!
//! Each node is related to its image by one small argument, from the same facts about its
//! arguments. Where a variable has its value only under a condition, the clause for a node
//! carries that condition, up to the conjunction that has it as a conjunct.

use std::rc::Rc;

use hashbrown::HashMap;

use super::comparisons::{Comparand, Equation};
use super::{Claim, ProofError, Prover};
use crate::alethe::expr::Expr;
use crate::alethe::steps::StepId;
use crate::number::Rational;
use crate::proof::{Guarded, Inference, Reason};
use crate::term::{Comparison, LinearForm, Node, Sort, Term, Terms};

/// What a pass made of a node.
struct Image<'a> {
    /// The node over the images of its arguments.
    rebuilt: Term,
    /// What stands in place of that, and why it may.
    image: Term,
    reason: Option<&'a Reason>,
    /// The node equals its image wherever these hold.
    guards: Vec<Term>,
}

/// A pass, as the images of all the nodes that it met.
pub(super) struct Rewriting<'a> {
    inference: usize,
    images: HashMap<Term, Image<'a>>,
}

impl<'a> Rewriting<'a> {
    fn new(index: usize, inference: &'a Inference, terms: &mut Terms) -> Result<Self, ProofError> {
        let (formulas, replacements, solutions) = match inference {
            Inference::Rewrite { formulas, replacements, .. } => {
                (formulas, &replacements[..], &[][..])
            }
            Inference::Unguard { formulas, solutions, .. } => (formulas, &[][..], &solutions[..]),
            _ => return Err(ProofError::Gap("an inference rewrites nothing")),
        };
        let solutions: HashMap<Term, &Guarded> =
            solutions.iter().map(|s| (s.variable, s)).collect();
        let mut replacements = replacements.iter().peekable();
        let mut pass = Self { inference: index, images: HashMap::new() };
        for node in terms.subterms(formulas, |_| true) {
            let rebuilt = terms.rebuild(node, |argument| pass.image(argument))?;
            let mut image = Image { rebuilt, image: rebuilt, reason: None, guards: Vec::new() };
            if let Some(replacement) = replacements.next_if(|next| next.node == node) {
                (image.image, image.reason) = (replacement.image, Some(&replacement.reason));
            } else if let Some(solution) = solutions.get(&node) {
                (image.image, image.guards) = (solution.value, vec![solution.condition]);
            } else if !solutions.is_empty() {
                image.guards = pass.guards_above(node, terms);
            }
            pass.images.insert(node, image);
        }
        Ok(pass)
    }

    fn guards_above(&self, node: Term, terms: &Terms) -> Vec<Term> {
        let arguments = terms.arguments(node);
        let mut guards: Vec<Term> =
            arguments.iter().flat_map(|&a| self.guards(a)).copied().collect();
        if let Node::And(_) = terms.node(node) {
            let is_met = |guard: &Term| {
                arguments.binary_search(guard).is_ok() && self.guards(*guard).is_empty()
            };
            guards.retain(|guard| !is_met(guard));
        }
        guards.sort_unstable();
        guards.dedup();
        guards
    }

    fn image(&self, term: Term) -> Term {
        self.images[&term.positive()].image.negate_if(term.is_negated())
    }

    /// Whether a term is an `ite` that has changed only through its arguments.
    fn is_rebuilt_ite(&self, term: Term, terms: &Terms) -> bool {
        matches!(terms.node(term), Node::Ite(..)) && self.images[&term].reason.is_none()
    }

    fn guards(&self, term: Term) -> &[Term] {
        &self.images[&term.positive()].guards
    }
}

impl<'a> Prover<'a> {
    /// The pass of an inference. It is worked out again, once, if the proof needs it.
    fn rewriting(&mut self, inference: usize) -> Result<Rc<Rewriting<'a>>, ProofError> {
        if !self.rewritings.contains_key(&inference) {
            let pass = Rewriting::new(inference, self.derivation.inference(inference), self.terms)?;
            self.rewritings.insert(inference, Rc::new(pass));
        }
        Ok(self.rewritings[&inference].clone())
    }

    /// Offers what proves the image of a known formula.
    pub(super) fn offer_rewritten(
        &mut self,
        inference: usize,
        formula: Term,
    ) -> Result<(), ProofError> {
        let pass = self.rewriting(inference)?;
        self.offer_known(formula);
        self.offer_image(&pass, formula);
        Ok(())
    }

    /// Offers that a formula implies its image, under its guards.
    fn offer_image(&mut self, pass: &Rewriting<'_>, formula: Term) {
        if pass.image(formula) != formula {
            let literals = pass.guards(formula).iter().map(|&guard| !guard);
            let literals = literals.chain([!formula, pass.image(formula)]);
            let clause: Vec<Expr> = literals.map(|literal| self.spell(literal)).collect();
            self.offer_claim(Claim::ImpliesImage(pass.inference, formula), clause);
        }
    }

    pub(super) fn prove_implies_image(
        &mut self,
        inference: usize,
        formula: Term,
        goal: &[Expr],
    ) -> Result<StepId, ProofError> {
        let pass = self.rewriting(inference)?;
        let node = formula.positive();
        let Image { rebuilt, image, reason, .. } = pass.images[&node];
        // This comes first, because it proves lemmas of its own.
        if let Some(Reason::Lifted(nodes)) = reason {
            let lifted = self.prove_lifted(rebuilt.negate_if(formula.is_negated()), nodes)?;
            self.offer_step(lifted);
        }
        let mut splits = vec![self.spell(rebuilt)];
        match self.terms.node(node) {
            _ if rebuilt == node => {}
            Node::Atom(_) => {
                let atom = self.spell(node);
                let before = self.substitute_leaves(&pass, atom, self.form_of(node)?)?;
                let after = self.comparand(rebuilt);
                self.offer_conflicts([Some(&before), after.as_ref()].into_iter().flatten());
            }
            _ => {
                let arguments = self.terms.arguments(node).to_vec();
                self.offer_gate(node);
                for &argument in &arguments {
                    self.offer_image(&pass, argument);
                    self.offer_image(&pass, !argument);
                }
                if arguments.iter().all(|&a| pass.image(a).positive() != rebuilt.positive()) {
                    self.offer_gate(rebuilt);
                }
                splits.push(self.spell(arguments[0]));
            }
        }
        match reason {
            Some(&Reason::Known(equivalence)) => {
                self.offer_known(equivalence);
                self.offer_gate(equivalence);
            }
            Some(&Reason::Bounds(premises)) => self.offer_within(premises, &[rebuilt, image]),
            Some(Reason::Values(domains)) => {
                let [from, to] = [rebuilt, image].map(|term| term.negate_if(formula.is_negated()));
                splits.extend(self.offer_enumeration(from, to, domains)?);
            }
            // Case tables are not opened when proofs are on.
            Some(Reason::Lifted(_) | Reason::CaseTable(..)) | None => {}
        }
        self.conclude(goal, &splits)
    }

    /// Proves `term = image`, for a term that the pass has changed under no guard.
    pub(super) fn prove_equals_image(
        &mut self,
        inference: usize,
        term: Term,
    ) -> Result<StepId, ProofError> {
        let pass = self.rewriting(inference)?;
        let (expr, target) = (self.spell(term), self.spell(pass.image(term)));
        let equation = self.exprs.equal(expr, target);
        if self.terms.sort(term) == Sort::Bool {
            self.offer_definitions(equation);
            self.offer_image(&pass, term);
            self.offer_image(&pass, !term);
            return self.conclude(&[equation], &[expr]);
        }
        if let Some(parts) = self.ite_parts(term)
            && pass.is_rebuilt_ite(term, self.terms)
        {
            let images = parts.map(|part| {
                let (before, after) = (self.spell(part), self.spell(pass.image(part)));
                (after, self.promise_equal(Claim::EqualsImage(inference, part), before, after))
            });
            return Ok(self.by_congruence(expr, &images, "ite_simplify", target));
        }
        // Only the left side is substituted in: it may share leaves with its image.
        let before = self.substitute_leaves(&pass, equation, self.terms.flatten(term)?)?;
        self.offer_conflicts([&before.cancelled()]);
        self.conclude(&[equation], &[])
    }

    /// A comparison with each leaf of its form replaced by its image. Offers the equations for that.
    fn substitute_leaves(
        &mut self,
        pass: &Rewriting<'_>,
        atom: Expr,
        form: LinearForm,
    ) -> Result<Comparand, ProofError> {
        let mut equations = Vec::new();
        for &(leaf, _) in form.monomials.iter().filter(|m| pass.image(m.0) != m.0) {
            let value = pass.image(leaf);
            if pass.is_rebuilt_ite(leaf, self.terms) {
                let (before, after) = (self.spell(leaf), self.spell(value));
                let expr = self.exprs.equal(before, after);
                self.offer_claim(Claim::EqualsImage(pass.inference, leaf), [expr]);
                equations.push(Equation { expr, leaf, value, multiple: Rational::ONE });
                continue;
            }
            let known = self.terms.compare(leaf, Comparison::Equal, value)?;
            match pass.guards(leaf) {
                &[condition] => {
                    let guarded = self.terms.implies(condition, known);
                    self.offer_known(guarded);
                    self.offer_gate(guarded);
                }
                _ => self.offer_known(known),
            }
            let multiple = self.coefficient(known, leaf)?;
            equations.push(Equation { expr: self.spell(known), leaf, value, multiple });
        }
        self.substituted(atom, form, &equations)
    }
}
