//! How presolve derived each bound, from which a conflict gets its Farkas coefficients.

use crate::index::{Id, IdVec, id_type};
use crate::limits::{Limits, UnknownReason};
use crate::number::Rational;
use crate::sat::{Conflict, Lit};

id_type! {
    /// An inequality. Its premises have smaller numbers.
    FactId
}

/// Only the magnitude of a coefficient counts here.
pub(super) enum Fact<'a> {
    Asserted(Lit),
    /// A row's bound, plus a variable's bound times the variable's coefficient in the row.
    Sum {
        row: FactId,
        variable: FactId,
        coefficient: &'a Rational,
    },
    /// The bound of a row with one variable left, over that variable's coefficient.
    Quotient {
        row: FactId,
        coefficient: &'a Rational,
    },
}

#[derive(Default)]
pub(super) struct Derivation<'a>(IdVec<FactId, Fact<'a>>);

impl<'a> Derivation<'a> {
    pub(super) fn add(&mut self, fact: Fact<'a>) -> FactId {
        self.0.add(fact)
    }

    /// Writes the conflict between a lower and an upper bound on one variable.
    pub(super) fn explain(
        &self,
        crossed: [FactId; 2],
        conflict: &mut Conflict,
        limits: &Limits,
    ) -> Result<(), UnknownReason> {
        let mut weights = vec![Rational::ZERO; self.0.len()];
        crossed.iter().for_each(|id| weights[id.index()] = Rational::ONE);
        conflict.clear();
        for id in self.0.ids().rev() {
            let weight = std::mem::take(&mut weights[id.index()]);
            if weight.is_zero() {
                continue;
            }
            limits.check()?;
            match self.0[id] {
                Fact::Asserted(lit) => {
                    conflict.literals.push(lit);
                    conflict.weights.push(weight);
                }
                Fact::Sum { row, variable, coefficient } => {
                    weights[variable.index()].add_product(&weight, &coefficient.abs());
                    weights[row.index()] += &weight;
                }
                Fact::Quotient { row, coefficient } => {
                    weights[row.index()] += &(weight / coefficient.abs());
                }
            }
        }
        Ok(())
    }
}
