//! Turns the resolution graph of the search into steps.

use super::{ProofError, Prover};
use crate::alethe::expr::Expr;
use crate::alethe::steps::{Rule, StepId};
use crate::index::Id;
use crate::proof::{self, Graph, NodeId};
use crate::term::Term;

impl Prover<'_> {
    /// Proves the empty clause. The literals of `root` deny assumptions.
    pub(super) fn refute(&mut self, graph: &Graph, root: NodeId) -> Result<StepId, ProofError> {
        let mut steps = vec![StepId::default(); graph.clauses.len()];
        // Whether each term, and its negation, is in the resolvent at hand.
        let mut is_present = vec![[false; 2]; self.terms.len()];
        let (mut clause, mut premises) = (Vec::new(), Vec::new());
        for node in graph.postorder(root) {
            self.poll()?;
            let proof::Clause { literals, rule } = &graph.clauses[node];
            clause.clear();
            clause.extend(literals.iter().map(|&literal| self.spell(literal)));
            steps[node.index()] = match rule {
                &proof::Rule::Input(origin) => {
                    clause.sort_unstable();
                    clause.dedup();
                    self.prove_input(origin, literals, &clause)?
                }
                proof::Rule::Lemma(weights) if weights.len() == literals.len() => {
                    self.steps.add(Rule::Named("la_generic"), &clause, &[], weights)
                }
                proof::Rule::Lemma(_) => {
                    return Err(ProofError::Gap("a lemma has no coefficients"));
                }
                proof::Rule::Resolvent(chain) => {
                    let antecedents = chain.iter().map(|&node| &graph.clauses[node].literals[..]);
                    let left = self.resolvent(antecedents, literals, &mut is_present);
                    premises.clear();
                    premises.extend(chain.iter().map(|antecedent| steps[antecedent.index()]));
                    let step = match premises[..] {
                        [only] => only,
                        _ => self.steps.by("resolution", &left, &premises),
                    };
                    if left.len() == clause.len() { step } else { self.weaken(step, &clause) }
                }
            };
        }
        self.offer_step(steps[root.index()]);
        graph.clauses[root].literals.iter().for_each(|&denied| self.offer_known(!denied));
        self.conclude(&[], &[])
    }

    /// Those of the literals that resolving the antecedents leaves. It leaves no others.
    fn resolvent<'g>(
        &mut self,
        antecedents: impl Iterator<Item = &'g [Term]>,
        literals: &[Term],
        is_present: &mut [[bool; 2]],
    ) -> Vec<Expr> {
        for &literal in antecedents.flatten() {
            let (pair, sign) =
                (&mut is_present[literal.index()], usize::from(literal.is_negated()));
            pair[sign] = !std::mem::take(&mut pair[1 - sign]);
        }
        let mut is_left = |literal: &&Term| {
            std::mem::take(&mut is_present[literal.index()][usize::from(literal.is_negated())])
        };
        literals.iter().filter(&mut is_left).map(|&literal| self.spell(literal)).collect()
    }
}
