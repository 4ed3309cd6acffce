//! Optimises in floating point, and proves the result in exact arithmetic.
//!
//! A [`Program`] proposes a basis. It is optimal if its exact point satisfies every bound, and no
//! exact reduced cost points to a side to which its slot can move. If not, the errors are too small
//! for floats to see, so the program is solved again around that point, magnified until they are
//! large (Gleixner, Steffy and Wolter, "Iterative Refinement for Linear Programming").

mod pricing;
mod program;
mod ratio;

use super::{Context, FloatError, FloatSimplex};
use crate::index::IdVec;
use crate::number::linear::Equation;
use crate::number::{DeltaRational, Rational};
use crate::theory::simplex::bounds::NonbasicValue;
use crate::theory::{Column, Extremum, Side};
use program::{Ending, Program, Range};

/// Each round gains about nine digits. After so many, the exact tableau takes over.
const MOST_ROUNDS: usize = 8;

/// A magnified cost is cut off here, so that its rounding errors do not drown the small ones.
const LARGEST_COST: f64 = 1e5;

/// The exact numbers from which a program's floats are measured.
struct Frame {
    /// The point that is the program's origin. Nothing for zero.
    origin: Option<IdVec<Column, DeltaRational>>,
    /// Whether the program's unit is a multiple of δ. Then every real distance is infinite.
    is_infinitesimal: bool,
    magnification: f64,
}

impl Frame {
    /// A column's value as the program sees it, given the column's value at the origin and its scale.
    fn measure(&self, value: &DeltaRational, origin: &DeltaRational, scale: f64) -> f64 {
        let DeltaRational { real, delta } = value - origin;
        match self.is_infinitesimal {
            false => real.to_f64() * scale * self.magnification,
            true if real.is_zero() => delta.to_f64() * scale * self.magnification,
            true if real.is_positive() => f64::INFINITY,
            true => f64::NEG_INFINITY,
        }
    }
}

impl FloatSimplex {
    /// Moves the point as far towards one side of `objective` as the bounds allow, and leaves it in
    /// `model`. Some point must satisfy the bounds.
    pub(in crate::theory::simplex) fn extremize(
        &mut self,
        objective: Column,
        towards: Side,
        context: &mut Context<'_>,
    ) -> Result<Extremum, FloatError> {
        let sign = if towards == Side::Lower { 1.0 } else { -1.0 };
        let mut costs = vec![(objective, sign)];
        let mut frame = Frame { origin: None, is_infinitesimal: false, magnification: 1.0 };
        for _ in 0..MOST_ROUNDS {
            let ending = self.propose(&frame, &costs, context)?;
            let violation = self.confirm_point(context)?;
            let reduced = self.exact_row(objective, context)?;
            let errors = reduced.iter().filter(|(slot, rate)| {
                !self.is_at(*slot, towards.flip_if(rate.is_negative()), context)
            });
            let cost = |(slot, rate): &(u32, Rational)| {
                let column = self.nonbasic[*slot as usize].0;
                (column, sign * rate.to_f64() / self.matrix.scales[column])
            };
            let worst_cost = errors.map(|entry| cost(entry).1.abs()).reduce(f64::max);
            match (ending, violation, worst_cost) {
                (_, None, None) => {
                    return Ok(Extremum::At(context.atoms.evaluate(objective, &self.model)));
                }
                (Ending::Unbounded(slot, side), None, _) => {
                    return self.confirm_ray((slot, side), (objective, towards), context);
                }
                _ => context.counters.refinements += 1,
            }
            if let Some(worst) = worst_cost {
                let magnify = |cost: f64| (cost / worst).clamp(-LARGEST_COST, LARGEST_COST);
                costs = reduced.iter().map(cost).map(|(c, cost)| (c, magnify(cost))).collect();
            }
            let [real, delta] = violation.map_or([1.0, 0.0], |(_, worst)| worst.distance);
            frame = Frame {
                origin: Some(self.model.clone()),
                is_infinitesimal: real == 0.0,
                magnification: (if real == 0.0 { delta } else { real }).abs().recip(),
            };
            if !frame.magnification.is_normal() || costs.iter().any(|cost| cost.1.is_nan()) {
                break;
            }
        }
        Err(FloatError::Unconfirmed)
    }

    /// Solves the program from the present basis, and adopts the basis at which that ends.
    fn propose(
        &mut self,
        frame: &Frame,
        costs: &[(Column, f64)],
        context: &mut Context<'_>,
    ) -> Result<Ending, FloatError> {
        let (atoms, bounds) = (context.atoms, context.bounds);
        let origin = |column| match &frame.origin {
            Some(point) => atoms.evaluate(column, point),
            None => DeltaRational::ZERO,
        };
        let scales = &self.matrix.scales;
        let range = |column| {
            if bounds.is_free(column) {
                return Range::ALL;
            }
            let origin = origin(column);
            let end = |side| {
                let value = atoms.bound(bounds.get(column, side)?).value;
                Some(frame.measure(value, &origin, scales[column]))
            };
            Range {
                lower: end(Side::Lower).unwrap_or(f64::NEG_INFINITY),
                upper: end(Side::Upper).unwrap_or(f64::INFINITY),
            }
        };
        let start = self.nonbasic.iter().map(|(column, value)| {
            (*column, frame.measure(&value.exact, &origin(*column), scales[*column]))
        });
        let ranges = atoms.columns().map(range).collect();
        let mut program = Program::new(&self.matrix, ranges, start.collect(), costs);
        let ending = program.solve(context)?;

        self.nonbasic.iter().for_each(|entry| self.slots[entry.0] = None);
        for ((column, rest), slot) in program.basis().zip(0..) {
            self.slots[column] = Some(slot);
            if let Some(bound) = rest.and_then(|side| bounds.get(column, side)) {
                self.nonbasic[slot as usize] =
                    (column, NonbasicValue::at(atoms.bound(bound).value));
            }
            debug_assert_eq!(self.nonbasic[slot as usize].0, column);
        }
        (self.factorized, self.working_set) = (false, None);
        atoms.columns().for_each(|column| self.changed.insert(column));
        Ok(ending)
    }

    /// A column in terms of the slots, exactly.
    fn exact_row(
        &self,
        column: Column,
        context: &mut Context<'_>,
    ) -> Result<Vec<(u32, Rational)>, FloatError> {
        let (atoms, size) = (context.atoms, self.nonbasic.len());
        let mut equations = vec![Equation::new(); size];
        for ((nonbasic, _), slot) in self.nonbasic.iter().zip(0..) {
            let entries = atoms.monomials(*nonbasic);
            entries.for_each(|(x, c)| equations[self.matrix.axis(x) as usize].push((slot, c)));
        }
        let mut form = vec![Rational::ZERO; size];
        atoms.monomials(column).for_each(|(x, c)| form[self.matrix.axis(x) as usize] = c.clone());
        let [row] = context.solver.solve(&equations, size, [form], context.limits)?;
        Ok((0..).zip(row).filter(|entry| !entry.1.is_zero()).collect())
    }

    /// Confirms that moving a slot to one side meets no bound, and improves the objective.
    fn confirm_ray(
        &mut self,
        (slot, side): (u32, Side),
        (objective, towards): (Column, Side),
        context: &mut Context<'_>,
    ) -> Result<Extremum, FloatError> {
        let atoms = context.atoms;
        let mut steps = vec![Rational::ZERO; self.nonbasic.len()];
        steps[slot as usize] = Rational::from(if side == Side::Upper { 1 } else { -1 });
        let equations = self.slot_equations(atoms);
        let [rates] = context.solver.solve(&equations, equations.len(), [steps], context.limits)?;
        let mut ray: Vec<_> = self.matrix.variables.iter().copied().zip(rates).collect();
        ray.retain(|rate| !rate.1.is_zero());
        let mut direction: IdVec<Column, _> =
            atoms.columns().map(|_| DeltaRational::ZERO).collect();
        ray.iter().for_each(|(variable, rate)| direction[*variable].real = rate.clone());
        let heading = |column| {
            let rate = atoms.evaluate(column, &direction).real;
            (!rate.is_zero()).then(|| Side::Lower.flip_if(rate.is_positive()))
        };
        let meets_bound = |column| {
            !context.bounds.is_free(column)
                && heading(column).is_some_and(|side| context.bounds.get(column, side).is_some())
        };
        if heading(objective) != Some(towards) || atoms.columns().any(meets_bound) {
            return Err(FloatError::Unconfirmed);
        }
        Ok(Extremum::Unbounded(ray))
    }
}
