//! Proves what `linearize` concludes. A switch's indicator is spelled `(ite switch 1 0)`, so its
//! bounds are theorems, and a table's equation holds under each assignment of the switches.

use hashbrown::HashMap;

use super::{ProofError, Prover};
use crate::alethe::expr::Expr;
use crate::alethe::steps::StepId;
use crate::number::Rational;
use crate::proof::{Derivation, Inference, Table};
use crate::term::{Node, Term};

/// The switch of each indicator.
pub(super) fn switches(derivation: &Derivation) -> HashMap<Term, Term> {
    let mut switches = HashMap::new();
    for inference in derivation.inferences_within(usize::MAX) {
        if let Inference::Linearize { indicators, .. } = inference {
            switches.extend(indicators.iter().map(|(&switch, &indicator)| (indicator, switch)));
        }
    }
    switches
}

impl Prover<'_> {
    /// Proves a bound on an indicator, or a gate over such bounds and its switch.
    pub(super) fn prove_of_indicator(
        &mut self,
        formula: Term,
        goal: &[Expr],
    ) -> Result<StepId, ProofError> {
        let mut parts = [&[formula], self.terms.arguments(formula)].concat();
        let form = |part: &Term| match self.terms.node(*part) {
            Node::Atom(atom) => Some(atom.form),
            _ => None,
        };
        // The switch may be an atom too, but is older.
        let indicator = parts.iter().filter_map(form).max();
        parts.retain(|part| form(part) == indicator);
        self.offer_gate(formula);
        self.prove_by_values(
            indicator.ok_or(ProofError::Gap("no indicator is bounded"))?,
            &parts,
            goal,
        )
    }

    pub(super) fn prove_table(
        &mut self,
        table: &Table,
        equation: Term,
        goal: &[Expr],
    ) -> Result<StepId, ProofError> {
        let form = self.form_of(equation)?;
        // A switch that adds nothing to the value has no indicator in the form.
        let indicators = form.monomials.iter().filter_map(|&(leaf, _)| {
            let switch = self.switches.get(&leaf)?;
            Some((leaf, table.switches.iter().position(|other| other == switch)?))
        });
        let indicators: Vec<(Term, usize)> = indicators.collect();
        indicators.iter().for_each(|indicator| self.offer_gate(indicator.0));
        let values = [Rational::ZERO, Rational::ONE].map(|value| self.terms.constant(value));
        for (case, &line) in table.lines.iter().enumerate() {
            let assign = |&(leaf, bit): &_| self.branch_equation(leaf, values[case >> bit & 1]);
            let mut assignment: Vec<_> = indicators.iter().map(assign).collect();
            // An `ite` is its own table.
            if let Node::Ite(_, then, otherwise) = self.terms.node(table.variable) {
                self.offer_gate(table.variable);
                assignment.push(self.branch_equation(table.variable, [otherwise, then][case & 1]));
            }
            let mut comparands = vec![self.substituted(goal[0], form.clone(), &assignment)?];
            self.offer_known(line);
            let mut pending = vec![line];
            while let Some(part) = pending.pop() {
                match self.terms.node(part) {
                    Node::And(parts) => pending.extend(parts),
                    _ => comparands.extend(self.comparand(part)),
                }
                self.offer_gate(part);
            }
            self.offer_conflicts(&comparands);
        }
        let splits: Vec<Expr> = table.switches.iter().map(|&switch| self.spell(switch)).collect();
        self.conclude(goal, &splits)
    }
}
