//! Turns proposed multipliers for the slacks of a row into a conflict with Farkas coefficients.
//!
//! The multipliers may come from anywhere, since nothing about them is trusted: whatever they
//! fail to cancel is charged to the bounds of the variables, in exact arithmetic.

use super::context::Context;
use crate::index::IdVec;
use crate::limits::UnknownReason;
use crate::number::{DeltaRational, Rational};
use crate::sat::Lit;
use crate::theory::{Column, Side};

/// A multiple of the violated column, and the multiples of slacks that nearly add up to it.
pub(super) struct Multipliers(pub(super) Rational, pub(super) Vec<(Column, Rational)>);

#[derive(Default)]
pub(super) struct Prover {
    /// What the slacks leave of the violated column, by variable. Zero between uses.
    residual: IdVec<Column, Rational>,
    touched: Vec<Column>,
}

impl Prover {
    /// Writes the conflict, if the multipliers and the bounds on variables contradict the literal.
    pub(super) fn prove(
        &mut self,
        violated: Lit,
        multipliers: Multipliers,
        context: &mut Context<'_>,
    ) -> Result<bool, UnknownReason> {
        let Multipliers(multiple, mut summands) = multipliers;
        let (atoms, bound) = (context.atoms, context.atoms.bound(violated));
        self.residual.resize(atoms.mark().columns, Rational::ZERO);
        let negated = summands.iter().map(|(slack, factor)| (*slack, -factor));
        for (column, factor) in negated.chain([(bound.column, multiple.clone())]) {
            for (variable, coefficient) in atoms.monomials(column) {
                self.residual[variable].add_product(&factor, coefficient);
                self.touched.push(variable);
            }
            if factor.as_small().is_none()
                && let Err(reason) = context.limits.check()
            {
                self.touched.drain(..).for_each(|x| self.residual[x] = Rational::ZERO);
                return Err(reason);
            }
        }
        summands.extend(self.touched.drain(..).map(|x| (x, std::mem::take(&mut self.residual[x]))));

        // Now `multiple · column = Σ factor · summand` is an identity.
        let conflict = &mut *context.conflict;
        conflict.clear();
        conflict.literals.push(violated);
        conflict.weights.push(multiple.clone());
        let mut reach = DeltaRational::ZERO;
        for (column, factor) in summands.into_iter().filter(|summand| !summand.1.is_zero()) {
            let Some(lit) = context.bounds.get(column, bound.side.flip_if(factor.is_positive()))
            else {
                return Ok(false);
            };
            reach.add_product(&factor, atoms.bound(lit).value);
            if !reach.is_small() {
                context.limits.check()?;
            }
            conflict.literals.push(lit);
            conflict.weights.push(factor.abs());
        }
        let needed = bound.value * &multiple;
        Ok(multiple.is_positive()
            && !conflict.literals[1..].contains(&violated)
            && if bound.side == Side::Lower { reach < needed } else { reach > needed })
    }
}
