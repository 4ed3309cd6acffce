//! The columns' definitions in floating point, scaled by powers of two so that the entries are
//! near 1 and one tolerance suits them all.

use crate::index::{Id, IdVec};
use crate::number::Rational;
use crate::number::linear::Vectors;
use crate::theory::{Atoms, Column};

/// Rounds of scaling rows and columns in turn by their geometric means.
const ROUNDS: usize = 3;

pub(super) struct Matrix {
    /// By column, over axes. A variable is defined as its own axis.
    definitions: Vectors<f64>,
    /// The variable of each axis.
    pub(super) variables: Vec<Column>,
    /// A column's value here is its true value times this.
    pub(super) scales: IdVec<Column, f64>,
}

/// The least and greatest of some magnitudes.
#[derive(Clone, Copy)]
struct Range(f64, f64);

impl Range {
    const EMPTY: Self = Self(f64::INFINITY, 0.0);

    fn with(self, value: f64) -> Self {
        Self(self.0.min(value.abs()), self.1.max(value.abs()))
    }

    /// The power of two nearest to the geometric mean of the ends.
    fn middle(self) -> f64 {
        if self.1 == 0.0 { 1.0 } else { ((self.0.log2() + self.1.log2()) / 2.0).round().exp2() }
    }
}

impl Matrix {
    /// Nothing if a coefficient is beyond the range of floats.
    pub(super) fn new(atoms: &Atoms) -> Option<Self> {
        let variables: Vec<Column> = atoms.columns().filter(|&c| atoms.is_variable(c)).collect();
        let mut scales: IdVec<Column, f64> = atoms.columns().map(|_| 1.0).collect();
        for round in 0..=ROUNDS {
            let mut ranges: IdVec<Column, Range> = atoms.columns().map(|_| Range::EMPTY).collect();
            for slack in atoms.columns().filter(|&column| !atoms.is_variable(column)) {
                let entries = atoms.definition(slack).iter().map(|(x, c)| (*x, c.to_f64()));
                let range =
                    entries.clone().fold(Range::EMPTY, |range, (x, c)| range.with(c / scales[x]));
                scales[slack] = 1.0 / range.middle();
                entries.for_each(|(x, c)| ranges[x] = ranges[x].with(c * scales[slack]));
            }
            if round < ROUNDS {
                variables.iter().for_each(|&variable| scales[variable] = ranges[variable].middle());
            }
        }
        let mut axes = vec![0; scales.len()];
        variables.iter().zip(0..).for_each(|(variable, axis)| axes[variable.index()] = axis);
        let mut definitions = Vectors::default();
        for column in atoms.columns() {
            let scaled = |(x, c): &(Column, Rational)| {
                (axes[x.index()], c.to_f64() * scales[column] / scales[*x])
            };
            match atoms.definition(column) {
                [] => definitions.entries.push((axes[column.index()], 1.0)),
                form => definitions.entries.extend(form.iter().map(scaled)),
            }
            definitions.close();
        }
        definitions.entries.iter().all(|entry| entry.1.is_normal()).then_some(Self {
            definitions,
            variables,
            scales,
        })
    }

    /// Appends the new columns, and says whether all are slacks with coefficients that floats hold.
    pub(super) fn extend(&mut self, atoms: &Atoms) -> bool {
        atoms.columns().skip(self.scales.len()).all(|slack| {
            let entries: Vec<_> = (atoms.definition(slack).iter())
                .map(|(x, c)| (self.axis(*x), c.to_f64() / self.scales[*x]))
                .collect();
            let scale =
                1.0 / entries.iter().fold(Range::EMPTY, |range, e| range.with(e.1)).middle();
            self.scales.push(scale);
            self.definitions.entries.extend(entries.iter().map(|&(axis, c)| (axis, c * scale)));
            self.definitions.close();
            !entries.is_empty() && self.definition(slack).iter().all(|entry| entry.1.is_normal())
        })
    }

    /// Adds a multiple of a column's definition to a form by axis.
    #[inline]
    pub(super) fn add_multiple(&self, form: &mut [f64], factor: f64, column: Column) {
        self.definition(column).iter().for_each(|&(axis, c)| form[axis as usize] += factor * c);
    }

    #[inline]
    pub(super) fn axis(&self, variable: Column) -> u32 {
        self.definition(variable)[0].0
    }

    #[inline]
    pub(super) fn definition(&self, column: Column) -> &[(u32, f64)] {
        self.definitions.get(column.index())
    }
}
