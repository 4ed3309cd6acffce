//! From an assignment of literals and columns back to values of variables.

use super::Encoder;
use crate::index::{Id, IdVec};
use crate::number::{DeltaRational, Rational};
use crate::sat::{Trail, Var};
use crate::term::{Model, Term, Value};
use crate::theory::{Atoms, Column};

/// A positive number for δ at which the point still satisfies every assigned atom.
fn concrete_delta(trail: &Trail, atoms: &Atoms, point: &IdVec<Column, DeltaRational>) -> Rational {
    let values: IdVec<Column, _> = atoms.columns().map(|c| atoms.evaluate(c, point)).collect();
    let mut delta = Rational::ONE;
    for var in (0..atoms.mark().vars).map(Var::from_index) {
        let Some(column) = atoms.column_of(var) else { continue };
        if trail.is_true(var.positive()) {
            values[column].keep_below(atoms.bound(var.positive()).value, &mut delta);
        } else if trail.is_false(var.positive()) {
            atoms.bound(!var.positive()).value.keep_below(&values[column], &mut delta);
        }
    }
    delta
}

impl Encoder {
    pub(crate) fn model(
        &self,
        trail: &Trail,
        atoms: &Atoms,
        point: &IdVec<Column, DeltaRational>,
    ) -> Model {
        let delta = concrete_delta(trail, atoms, point);
        let mut model = self.truths(trail);
        for (variable, column) in self.real_variables() {
            model.set(variable, Value::Real(point[column].at(&delta)));
        }
        model
    }

    /// The Boolean part of a model.
    pub(crate) fn truths(&self, trail: &Trail) -> Model {
        let mut model = Model::default();
        for &variable in &self.table.variables {
            if let Some(lit) = self.table.get(variable).literal {
                model.set(variable, Value::Bool(trail.is_true(lit)));
            }
        }
        model
    }

    pub(crate) fn real_variables(&self) -> impl Iterator<Item = (Term, Column)> {
        let variables = self.table.variables.iter();
        variables.filter_map(|&variable| Some((variable, self.table.get(variable).column?)))
    }
}
