//! Shows that each block implies what replaced it.

use super::cone::{Constraint, Sense};
use super::{Case, Projection, Projections};
use crate::number::Rational;
use crate::proof::{Branch, Deduction, Detail, Inference};
use crate::simplify::pace::{Pace, PassError};
use crate::term::{LinearForm, Node, Relation, Terms};

impl Projections {
    /// Adds an inference for each block. Cores need only its premises and conclusions.
    pub(super) fn justify(
        &self,
        proof: &mut Vec<Inference>,
        detail: Detail,
        terms: &mut Terms,
        pace: &mut Pace<'_>,
    ) -> Result<(), PassError> {
        for projection in &self.replaced {
            pace.poll(projection.block.nodes)?;
            let branch = |case: &Case| {
                let constraints = self.cones.cones[case.cone].constraints.iter();
                let deductions = constraints.map(|c| projection.deduce(c, case, terms)).collect();
                Branch { entered: case.entered.clone(), deductions }
            };
            let cases = projection.cases.iter().filter(|_| detail == Detail::Resolution);
            let branches = cases.map(branch).collect();
            let premises = projection.block.conjuncts.clone();
            let conclusions = projection.replacement.clone();
            proof.push(Inference::Cases { premises, branches, conclusions });
        }
        Ok(())
    }
}

impl Projection {
    /// The atom for a constraint, as a sum of the literals of a case.
    fn deduce(&self, constraint: &Constraint, case: &Case, terms: &mut Terms) -> Deduction {
        let mut form = LinearForm::default();
        self.instantiate(constraint, &case.system, &mut form);
        let divisor = match form.monomials.is_empty() {
            true if form.constant.is_negative() => Rational::MINUS_ONE,
            true => Rational::ONE,
            false => form.divisor(),
        };
        let divisor = if constraint.sense == Sense::Equal { divisor } else { divisor.abs() };
        let premise = |(index, weight): &(u32, Rational)| {
            let split = &self.splits[case.system[*index as usize] as usize];
            // The checker turns an inequality the right way round by itself.
            let factor = match terms.node(split.literal) {
                Node::Atom(atom) if atom.relation == Relation::Equal => split.factor.clone(),
                _ => split.factor.abs(),
            };
            (split.literal, factor * weight / &divisor)
        };
        let premises = constraint.weights.iter().map(premise).collect();
        let conclusion = terms.compare_with_zero(&mut form, constraint.sense.into());
        Deduction { premises, conclusion }
    }
}
