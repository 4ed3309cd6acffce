//! Exact proofs of what floating point has found.

use super::farkas::Multipliers;
use super::{Context, FloatError, FloatSimplex, Violation};
use crate::number::linear::Equation;
use crate::number::{DeltaRational, Integer, Rational, gcd_big};
use crate::sat::Lit;
use crate::theory::{Atoms, Column};

/// Multipliers are guessed as integers up to this. Beyond it, floats cannot tell which.
const LARGEST_GUESS: f64 = 1e9;

/// The largest multiplier, when they are rounded instead.
const ROUNDED: f64 = (1u64 << 36) as f64;

/// The least denominator that makes a float an integer to within rounding errors.
fn denominator(value: f64) -> Option<f64> {
    let (mut previous, mut current, mut rest) = (0.0, 1.0f64, value.abs().fract());
    while current * value.abs().max(1.0) < LARGEST_GUESS {
        let multiple = current * value;
        if (multiple - multiple.round()).abs() <= 1e-11 * multiple.abs().max(current) {
            return Some(current);
        }
        (previous, current) = (current, rest.recip().floor() * current + previous);
        rest = rest.recip().fract();
    }
    None
}

fn rounded(row: &[(Column, f64)], scale: f64) -> Multipliers {
    let integer = |value: f64| Rational::from((value * scale).round() as i64);
    Multipliers(integer(1.0), row.iter().map(|&(slack, value)| (slack, integer(value))).collect())
}

impl FloatSimplex {
    /// Proves that no slot of `self.row` can help the violated literal, by the cheapest means.
    pub(super) fn confirm_conflict(
        &mut self,
        violated: Lit,
        context: &mut Context<'_>,
    ) -> Result<(), FloatError> {
        let (column, scales) = (context.atoms.bound(violated).column, &self.matrix.scales);
        let row: Vec<(Column, f64)> = (self.row.iter())
            .map(|&(slot, value)| (self.nonbasic[slot as usize].0, value))
            .filter(|entry| !context.atoms.is_variable(entry.0))
            .map(|(slack, value)| (slack, value * scales[slack] / scales[column]))
            .collect();
        let largest = row.iter().fold(1.0f64, |most, entry| most.max(entry.1.abs()));
        let common = row.iter().try_fold(1.0, |common, entry| {
            Some(common * denominator(entry.1 * common)?)
                .filter(|common| common * largest < LARGEST_GUESS)
        });
        // Rounding leaves a little on the basic variables, which works where they have bounds
        // (Neumaier and Shcherbina, "Safe Bounds in Linear and Mixed-Integer Linear Programming").
        for scale in common.into_iter().chain([(ROUNDED / largest).ceil()]) {
            if self.prover.prove(violated, rounded(&row, scale), context)? {
                return Ok(());
            }
        }
        context.counters.exact_solves += 1;
        let slacks: Vec<Column> = row.iter().map(|entry| entry.0).collect();
        let multipliers = self.solve_multipliers(column, &slacks, context)?;
        if self.prover.prove(violated, multipliers, context)? {
            return Ok(());
        }
        if self.basis.is_fresh() {
            // An entry too small to see may have been missing.
            let mut slacks: Vec<Column> = self.nonbasic.iter().map(|entry| entry.0).collect();
            slacks.retain(|&slack| !context.atoms.is_variable(slack));
            let multipliers = self.solve_multipliers(column, &slacks, context)?;
            if self.prover.prove(violated, multipliers, context)? {
                return Ok(());
            }
        }
        Err(FloatError::Unconfirmed)
    }

    /// The multiples of these slacks that match a column on the basic variables.
    fn solve_multipliers(
        &mut self,
        column: Column,
        slacks: &[Column],
        context: &mut Context<'_>,
    ) -> Result<Multipliers, FloatError> {
        let (atoms, size) = (context.atoms, self.nonbasic.len());
        let basic_part = |column| {
            let basic = atoms.monomials(column).filter(|(x, _)| self.slots[*x].is_none());
            basic.map(|(x, coefficient)| (self.matrix.axis(x) as usize, coefficient))
        };
        let mut equations = vec![Equation::new(); size];
        for (&slack, unknown) in slacks.iter().zip(0..) {
            basic_part(slack).for_each(|(axis, value)| equations[axis].push((unknown, value)));
        }
        let mut right = vec![Rational::ZERO; size];
        basic_part(column).for_each(|(axis, coefficient)| right[axis] = coefficient.clone());
        let [solution] = context.solver.solve(&equations, slacks.len(), [right], context.limits)?;
        // Integers make the proof's sums cheap.
        let mut unit = Integer::ONE;
        for denominator in solution.iter().map(Rational::denominator).filter(|d| !d.is_one()) {
            context.limits.check()?;
            unit *= &denominator / gcd_big(&unit, &denominator);
        }
        let scaled = |value: &Rational| (value.numerator() * (&unit / value.denominator())).into();
        let multiples = slacks.iter().copied().zip(solution.iter().map(scaled)).collect();
        Ok(Multipliers(unit.into(), multiples))
    }

    /// The definition of each slot's column, over the axes.
    pub(super) fn slot_equations<'a>(&self, atoms: &'a Atoms) -> Vec<Equation<'a>> {
        let equation = |column| atoms.monomials(column).map(|(x, c)| (self.matrix.axis(x), c));
        self.nonbasic.iter().map(|(column, _)| equation(*column).collect()).collect()
    }

    /// Computes the basis's point exactly into `model`, and finds its worst violation, if any.
    pub(super) fn confirm_point(
        &mut self,
        context: &mut Context<'_>,
    ) -> Result<Option<(Column, Violation)>, FloatError> {
        let (atoms, size) = (context.atoms, self.nonbasic.len());
        let equations = self.slot_equations(atoms);
        let values = self.nonbasic.iter().map(|(_, value)| value.exact.clone());
        let (real, delta) = values.map(|value| (value.real, value.delta)).unzip();
        let [real, delta] =
            context.solver.solve(&equations, size, [real, delta], context.limits)?;
        self.model = atoms.columns().map(|_| DeltaRational::ZERO).collect();
        for ((real, delta), &variable) in real.into_iter().zip(delta).zip(&self.matrix.variables) {
            self.model[variable] = DeltaRational { real, delta };
        }

        let mut worst: Option<(Column, Violation)> = None;
        for column in atoms.columns().filter(|&column| !context.bounds.is_free(column)) {
            let value = atoms.evaluate(column, &self.model);
            if let Some(bound) =
                context.bounds.violated(column, |lit| value.cmp(atoms.bound(lit).value))
            {
                let distance = self.scaled(column, &(atoms.bound(bound).value - &value));
                if worst.is_none_or(|worst| distance[0].abs() > worst.1.distance[0].abs()) {
                    worst = Some((column, Violation { bound, distance }));
                }
            }
            context.limits.check()?;
        }
        match worst {
            Some((column, _)) if self.slots[column].is_some() => Err(FloatError::Unconfirmed),
            _ => Ok(worst),
        }
    }
}
