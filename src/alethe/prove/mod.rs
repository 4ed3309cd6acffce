//! Derives the empty clause from the assertions as they were written.
//!
//! | Stage of the solver | Proved in |
//! |---|---|
//! | Normalisation of the assertions, which [`Source`] keeps as written | `assertions` |
//! | Simplification | `known`, with `rewrite`, `lifting`, `cases`, `tables` and `values` |
//! | The encoding | `clauses` |
//! | The search | `resolution` |
//!
//! The proof is built from its conclusion backwards (`claims`). Each lemma is a small argument:
//! its prover offers tautologies (`connectives`), Farkas lemmas (`comparisons`) and other lemmas,
//! and unit propagation picks those that it takes (`propagate`).

mod assertions;
mod cases;
mod claims;
mod clauses;
mod comparisons;
mod congruence;
mod connectives;
mod known;
mod lifting;
mod propagate;
mod resolution;
mod rewrite;
mod spelling;
mod tables;
mod values;

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use crate::alethe::error::{Obstacle, ProofError};
use crate::alethe::expr::{Expr, Exprs};
use crate::alethe::source::{Reading, Source};
use crate::alethe::steps::{StepId, Steps};
use crate::limits::Limits;
use crate::proof::{Derivation, Record};
use crate::term::{Node, Term, Terms};
use assertions::Premises;
use claims::{Claim, Claims};
use clauses::Parts;
use propagate::Candidates;
use rewrite::Rewriting;

/// Lemmas and clauses between looks at the limits.
const LEMMAS_BETWEEN_POLLS: usize = 1 << 8;

pub(super) struct Prover<'a> {
    terms: &'a mut Terms,
    exprs: &'a mut Exprs,
    readings: &'a [Reading],
    derivation: &'a Derivation,
    /// The formulas that the proof may assume.
    given: HashSet<Term>,
    premises: Premises,
    /// The switch of each indicator.
    switches: HashMap<Term, Term>,

    steps: Steps,
    claims: Claims,
    candidates: Candidates,

    /// The expression for each term without its negation, once there is one.
    spellings: Vec<Option<Expr>>,
    /// The step for each definition of a node, by its number.
    definitions: HashMap<(Expr, u32), StepId>,
    /// For a double negation, a symbol, a `distinct` or a real `ite`, the step that unfolds it.
    axioms: HashMap<Expr, StepId>,
    rewritings: HashMap<usize, Rc<Rewriting<'a>>>,
    parts: HashMap<Term, Parts>,
    /// A buffer for the clause of a definition.
    signed: Vec<(Expr, bool)>,

    limits: &'a Limits,
    lemmas: usize,
}

impl<'a> Prover<'a> {
    /// All the steps, and the one for the empty clause.
    pub(super) fn prove_all(
        record: &Record<'a>,
        source: &'a mut Source,
        terms: &'a mut Terms,
        limits: &'a Limits,
    ) -> Result<(Steps, StepId), ProofError> {
        let &Record { graph, root, derivation, premises } = record;
        let given: HashSet<Term> = premises.into_iter().flatten().copied().collect();
        // Only a store that was filled before proofs were asked for has such nodes.
        let is_wide = |&term: &Term| matches!(terms.node(term), Node::Distinct(_));
        if terms.has_distinct && terms.subterms(&premises.concat(), |_| true).iter().any(is_wide) {
            return Err(Obstacle::Unrecorded.into());
        }
        let assumed = source.assumptions.iter().filter(|&&a| given.contains(&source.normal(a)));
        let written: Vec<Expr> = source.assertions.iter().chain(assumed).copied().collect();
        let mut prover = Self {
            terms,
            exprs: &mut source.exprs,
            readings: &source.readings,
            derivation,
            given,
            premises: Premises::default(),
            switches: tables::switches(derivation),
            steps: Steps::default(),
            claims: Claims::default(),
            candidates: Candidates::default(),
            spellings: Vec::new(),
            definitions: HashMap::new(),
            axioms: HashMap::new(),
            rewritings: HashMap::new(),
            parts: HashMap::new(),
            signed: Vec::new(),
            limits,
            lemmas: 0,
        };
        written.into_iter().for_each(|formula| prover.add_premise(formula));
        let conclusion = prover.refute(graph, root)?;
        while let Some((claim, promise)) = prover.claims.next_unproved() {
            prover.poll()?;
            let goal = prover.steps.clause(promise).to_vec();
            let step = prover.prove_claim(claim, &goal)?;
            prover.steps.keep_promise(promise, step);
        }
        Ok((prover.steps, conclusion))
    }

    fn prove_claim(&mut self, claim: Claim, goal: &[Expr]) -> Result<StepId, ProofError> {
        match claim {
            Claim::Written(literal) => self.prove_written(literal),
            Claim::ImpliesNormal(literal) => self.prove_implies_normal(literal.positive(), goal),
            Claim::EqualsNormal(expr) => self.prove_equals_normal(expr),
            Claim::Known(formula) => self.prove_known(formula, goal),
            Claim::ImpliesImage(pass, formula) => self.prove_implies_image(pass, formula, goal),
            Claim::EqualsImage(pass, term) => self.prove_equals_image(pass, term),
            Claim::HasPart(gate, part) => self.prove_has_part(gate, part, goal),
        }
    }

    fn poll(&mut self) -> Result<(), ProofError> {
        self.lemmas += 1;
        if self.lemmas.is_multiple_of(LEMMAS_BETWEEN_POLLS) {
            self.limits.check()?;
        }
        Ok(())
    }
}
