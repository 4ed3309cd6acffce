//! Shows that each block implies what replaced it. The weights are worked out only when asked for.

use super::cone::{Constraint, Sense};
use super::{Case, Projection, Projections};
use crate::certify::{Branch, Deduction, Inference};
use crate::number::Rational;
use crate::term::{LinearForm, Node, Relation, Terms};

impl Projections {
    pub(in crate::simplify) fn justify<E>(
        &self,
        terms: &mut Terms,
        check: &mut impl FnMut(&Inference, &mut Terms) -> Result<(), E>,
    ) -> Result<(), E> {
        for projection in &self.replaced {
            let branch = |case: &Case| {
                let constraints = self.cones.cones[case.cone].constraints.iter();
                let deductions = constraints.map(|c| projection.deduce(c, case, terms)).collect();
                Branch { entered: case.entered.clone(), deductions }
            };
            let branches = projection.cases.iter().map(branch).collect();
            let conclusions = projection.replacement.clone();
            check(&Inference::Cases { branches, conclusions }, terms)?;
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
