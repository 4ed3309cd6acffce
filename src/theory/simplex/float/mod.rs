//! A dual simplex in floating point over a factorised basis, for tableaux that have become dense
//! or whose numbers have become long.
//!
//! It decides nothing: `confirm.rs` proves each conflict and each model in exact arithmetic, and
//! what cannot be proved goes back to the exact tableau.

mod basis;
mod confirm;
mod lu;
mod matrix;
mod optimize;
mod ratio;

use super::bounds::Bounds;
use super::shadow::{Approximation, Shadow, approximate};
use super::tableau::Tableau;
use super::worklist::Worklist;
use crate::index::{Id, IdVec};
use crate::limits::{Limits, UnknownReason};
use crate::number::DeltaRational;
use crate::sat::{Lemma, Lit};
use crate::statistics::counters;
use crate::theory::{Atoms, Column, Side};
use basis::Basis;
use lu::{Failure, Field};
use matrix::Matrix;

/// A column violates a bound if it is off by more than this, and this share of the bound.
const TOLERANCE: f64 = 1e-9;

/// Entries of a row below this are taken for zero.
const NOISE: f64 = 1e-11;

/// Pivots in one check, and more for each variable, after which it is given up as cycling.
const PATIENCE: (usize, usize) = (1000, 30);

/// Exact violations of a nearly feasible point that are pivoted on before it is given up.
const MOST_CORRECTIONS: usize = 40;

counters! {
    FloatCounters {
        float_pivots,
        factorizations,
        /// Conflicts whose coefficients needed an exact linear solve.
        exact_solves,
        /// Checks that went back to the exact tableau.
        float_failures,
    }
}

/// Why a check did not end with a feasible point.
pub(super) enum Setback {
    /// Confirmed, and written to the lemma.
    Conflict,
    /// Floating point has gone astray.
    Unconfirmed,
    Limit(UnknownReason),
}

impl From<UnknownReason> for Setback {
    fn from(reason: UnknownReason) -> Self {
        Self::Limit(reason)
    }
}

impl From<Failure> for Setback {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Singular => Self::Unconfirmed,
            Failure::Limit(reason) => Self::Limit(reason),
        }
    }
}

/// What a check shares with the exact simplex.
pub(super) struct Context<'a> {
    pub(super) atoms: &'a Atoms,
    pub(super) bounds: &'a Bounds,
    /// Only for its lists of bounded forms.
    pub(super) shadow: &'a Shadow,
    pub(super) limits: &'a Limits,
    pub(super) lemma: &'a mut Lemma,
    pub(super) counters: &'a mut FloatCounters,
    pub(super) random: &'a mut fastrand::Rng,
}

/// A basic column outside a bound.
#[derive(Clone, Copy)]
struct Violation {
    bound: Lit,
    /// The scaled step that would bring it to the bound.
    gap: Approximation,
}

pub(super) struct FloatSimplex {
    matrix: Matrix,
    basis: Basis,
    /// False until the basis is first factorised, and after that has failed or been interrupted.
    factorized: bool,
    /// The column in each slot, and its exact value.
    nonbasic: Vec<(Column, DeltaRational)>,
    slots: IdVec<Column, Option<u32>>,
    /// By axis: the scaled value of each variable, and how the last pivot moved it.
    point: Vec<Approximation>,
    direction: Vec<f64>,
    /// Columns whose bounds or value have changed.
    pub(super) changed: Worklist,
    violated: Worklist,
    violations: IdVec<Column, Option<Violation>>,
    /// Devex estimates of the squared length of each column's row.
    weights: IdVec<Column, f64>,
    costs: ratio::Costs,
    /// A bound that the point is kept far from.
    pub(super) budget: Option<Lit>,
    /// Bounds have been retracted since the point was last optimised.
    relaxed: bool,
    /// The leaving column in terms of the slots.
    row: Vec<(u32, f64)>,
    /// Zero between uses.
    by_axis: Vec<f64>,
    by_slot: Vec<f64>,
    confirmer: confirm::Confirmer,
    /// After a complete check.
    pub(super) model: IdVec<Column, DeltaRational>,
}

impl FloatSimplex {
    /// Starts from the tableau's basis and point, unless a coefficient is too large for floats.
    pub(super) fn new(atoms: &Atoms, tableau: &Tableau) -> Option<Self> {
        let matrix = Matrix::new(atoms)?;
        let size = matrix.variables.len();
        let nonbasic: Vec<_> =
            atoms.columns().filter_map(|c| Some((c, tableau.slot_value(c)?.clone()))).collect();
        let mut slots: IdVec<Column, _> = atoms.columns().map(|_| None).collect();
        nonbasic.iter().zip(0..).for_each(|((column, _), slot)| slots[*column] = Some(slot));
        let (mut changed, mut violated) = (Worklist::default(), Worklist::default());
        changed.resize(slots.len());
        violated.resize(slots.len());
        atoms.columns().for_each(|column| changed.insert(column));
        Some(Self {
            matrix,
            basis: Basis::default(),
            factorized: false,
            nonbasic,
            slots,
            point: vec![[0.0; 2]; size],
            direction: vec![0.0; size],
            changed,
            violated,
            violations: atoms.columns().map(|_| None).collect(),
            weights: atoms.columns().map(|_| 1.0).collect(),
            costs: ratio::Costs::new(size),
            budget: None,
            relaxed: true,
            row: Vec::new(),
            by_axis: vec![0.0; size],
            by_slot: vec![0.0; size],
            confirmer: confirm::Confirmer::default(),
            model: IdVec::default(),
        })
    }

    pub(super) fn check(
        &mut self,
        complete: bool,
        context: &mut Context<'_>,
    ) -> Result<(), Setback> {
        if !self.factorized {
            self.refactorize(context)?;
        }
        let pivots = context.counters.float_pivots;
        self.move_misplaced(context)?;
        self.repair(context)?;
        if let Some(budget) = self.budget
            && (context.counters.float_pivots > pivots || std::mem::take(&mut self.relaxed))
        {
            self.optimize(budget, context)?;
            self.repair(context)?;
        }
        if !complete {
            return Ok(());
        }
        for _ in 0..MOST_CORRECTIONS {
            let Some((column, violation)) = self.confirm_point(context)? else { return Ok(()) };
            self.pivot_on(column, violation, context)?;
            self.repair(context)?;
        }
        Err(Setback::Unconfirmed)
    }

    /// Whether a literal seems to hold at the current point.
    pub(super) fn holds(&self, lit: Lit, atoms: &Atoms) -> bool {
        self.violation(self.value(atoms.bound(lit).column), lit, atoms).is_none()
    }

    pub(super) fn real_value(&self, column: Column) -> f64 {
        self.value(column)[0] / self.matrix.scales[column]
    }

    fn repair(&mut self, context: &mut Context<'_>) -> Result<(), Setback> {
        for pivots in 0..PATIENCE.0 + PATIENCE.1 * self.nonbasic.len() {
            self.review_changed(None, context);
            let Some((column, violation)) = self.select_leaving(context) else { return Ok(()) };
            if pivots == 0 {
                self.renew_costs(context)?;
            }
            context.limits.check()?;
            self.pivot_on(column, violation, context)?;
        }
        Err(Setback::Unconfirmed)
    }

    #[inline]
    fn value(&self, column: Column) -> Approximation {
        self.matrix.definition(column).iter().fold([0.0; 2], |sum, &(axis, coefficient)| {
            let value = self.point[axis as usize];
            [sum[0] + coefficient * value[0], sum[1] + coefficient * value[1]]
        })
    }

    fn scaled(&self, column: Column, value: &DeltaRational) -> Approximation {
        approximate(value).map(|part| part * self.matrix.scales[column])
    }

    #[inline]
    fn violation(&self, value: Approximation, lit: Lit, atoms: &Atoms) -> Option<Violation> {
        let bound = atoms.bound(lit);
        let target = self.scaled(bound.column, bound.value);
        let gap = [target[0] - value[0], target[1] - value[1]];
        let inwards = if bound.side == Side::Lower { 1.0 } else { -1.0 };
        let tolerance = TOLERANCE * (1.0 + target[0].abs());
        if gap[0] * inwards > tolerance {
            Some(Violation { bound: lit, gap })
        } else if gap[0] * inwards >= -tolerance
            && gap[1] * inwards > TOLERANCE * (1.0 + target[1].abs())
        {
            Some(Violation { bound: lit, gap: [0.0, gap[1]] })
        } else {
            None
        }
    }

    /// Finds out which of the changed columns violate a bound. After a pivot, `reference` is the
    /// leaving row's weight over the square of the pivot.
    fn review_changed(&mut self, reference: Option<f64>, context: &Context<'_>) {
        while let Some(column) = self.changed.pop() {
            self.violations[column] = None;
            if self.slots[column].is_some() || context.bounds.is_free(column) {
                continue;
            }
            let (mut value, mut rate) = ([0.0; 2], 0.0);
            for &(axis, coefficient) in self.matrix.definition(column) {
                let part = self.point[axis as usize];
                value = [value[0] + coefficient * part[0], value[1] + coefficient * part[1]];
                rate += coefficient * self.direction[axis as usize];
            }
            if let Some(reference) = reference {
                self.weights[column] = self.weights[column].max(rate * rate * reference);
            }
            let violation =
                |side| self.violation(value, context.bounds.get(column, side)?, context.atoms);
            self.violations[column] = violation(Side::Lower).or_else(|| violation(Side::Upper));
            if self.violations[column].is_some() {
                self.violated.insert(column);
            }
        }
    }

    fn select_leaving(&mut self, context: &Context<'_>) -> Option<(Column, Violation)> {
        let mut best: Option<(f64, Column, Violation)> = None;
        let mut index = 0;
        while let Some(&column) = self.violated.members().get(index) {
            let Some(violation) = self.violations[column] else {
                self.violated.remove_at(index);
                continue;
            };
            debug_assert_eq!(
                context.bounds.get(column, Side::of(violation.bound)),
                Some(violation.bound)
            );
            index += 1;
            let gap = violation.gap[0].abs() + 1e-12 * violation.gap[1].abs();
            let merit = gap * gap / self.weights[column];
            if best.is_none_or(|best| merit > best.0) {
                best = Some((merit, column, violation));
            }
        }
        best.map(|(_, column, violation)| (column, violation))
    }

    /// Some of the bounds that were violated have been retracted.
    pub(super) fn backtrack(&mut self) {
        self.relaxed = true;
        while let Some(column) = self.violated.pop() {
            self.changed.insert(column);
        }
    }

    /// Moves the nonbasic columns among the changed onto the bounds that they violate.
    fn move_misplaced(&mut self, context: &mut Context<'_>) -> Result<(), Setback> {
        let mut steps = Vec::new();
        for &column in self.changed.members() {
            if let Some(slot) = self.slots[column]
                && let value = &self.nonbasic[slot as usize].1
                && let Some(lit) =
                    context.bounds.violated(column, context.atoms, |bound| value.cmp(bound))
            {
                let bound = context.atoms.bound(lit).value;
                steps.push((slot, self.scaled(column, &(bound - value))));
                self.nonbasic[slot as usize].1 = bound.clone();
            }
        }
        self.shift(&steps, context)
    }

    /// Moves the point by steps of the slots.
    fn shift(
        &mut self,
        steps: &[(u32, Approximation)],
        context: &Context<'_>,
    ) -> Result<(), Setback> {
        for part in (0..2).filter(|&part| steps.iter().any(|step| step.1[part] != 0.0)) {
            steps.iter().for_each(|&(slot, step)| self.by_slot[slot as usize] = step[part]);
            self.find_direction(context)?;
            self.advance(if part == 0 { [1.0, 0.0] } else { [0.0, 1.0] }, context);
        }
        Ok(())
    }

    /// How the variables move when the slots move by `by_slot`.
    fn find_direction(&mut self, context: &Context<'_>) -> Result<(), Setback> {
        self.direction.fill(0.0);
        Ok(self.basis.locate(&mut self.by_slot, &mut self.direction, context.limits)?)
    }

    fn advance(&mut self, step: Approximation, context: &Context<'_>) {
        for (axis, &rate) in self.direction.iter().enumerate() {
            if !rate.vanishes() {
                let (value, variable) = (&mut self.point[axis], self.matrix.variables[axis]);
                *value = [value[0] + rate * step[0], value[1] + rate * step[1]];
                self.changed.insert(variable);
                context
                    .shadow
                    .watchers(variable)
                    .iter()
                    .for_each(|&form| self.changed.insert(form));
            }
        }
    }

    /// Factorises afresh, and computes the point afresh from the slots' values.
    fn refactorize(&mut self, context: &mut Context<'_>) -> Result<(), Setback> {
        context.counters.factorizations += 1;
        self.factorized = false;
        let entries = self.nonbasic.iter().zip(0..).flat_map(|((column, _), slot)| {
            self.matrix.definition(*column).iter().map(move |&(axis, value)| (axis, slot, value))
        });
        self.basis.factorize(self.nonbasic.len(), entries, context.limits)?;
        self.factorized = true;
        for part in 0..2 {
            for (slot, (column, value)) in self.nonbasic.iter().enumerate() {
                self.by_slot[slot] = self.scaled(*column, value)[part];
            }
            self.find_direction(context)?;
            for (rate, value) in self.direction.iter_mut().zip(&mut self.point) {
                // The old value, where it is as good, saves a look at the forms over it.
                *rate -= value[part];
                if rate.abs() < TOLERANCE / 100.0 {
                    value[part] += std::mem::take(rate);
                }
            }
            self.advance(if part == 0 { [1.0, 0.0] } else { [0.0, 1.0] }, context);
        }
        Ok(())
    }

    /// Brings a violated column to its bound by a pivot, or confirms that none can.
    fn pivot_on(
        &mut self,
        leaving: Column,
        violation: Violation,
        context: &mut Context<'_>,
    ) -> Result<(), Setback> {
        self.compute_row(leaving, context)?;
        let Some((slot, pivot)) = self.select_entering(Side::of(violation.bound), context) else {
            return match self.confirm_conflict(violation.bound, context) {
                Err(Setback::Unconfirmed) if !self.basis.is_fresh() => self.refactorize(context),
                Err(setback) => Err(setback),
                Ok(()) => Err(Setback::Conflict),
            };
        };
        self.by_slot[slot as usize] = 1.0;
        self.find_direction(context)?;
        // The pivot has now been computed in two ways. If they differ, the factors have decayed.
        if (self.rate(leaving) - pivot).abs() > 1e-7 * pivot.abs() && !self.basis.is_fresh() {
            return self.refactorize(context);
        }
        self.exchange(slot, violation, pivot, context)
    }

    /// Sets `row` to a column in terms of the slots.
    fn compute_row(&mut self, column: Column, context: &Context<'_>) -> Result<(), Setback> {
        self.matrix
            .definition(column)
            .iter()
            .for_each(|&(axis, value)| self.by_axis[axis as usize] = value);
        self.basis.express(&mut self.by_axis, &mut self.by_slot, context.limits)?;
        self.row.resize(self.by_slot.len(), (0, 0.0));
        let mut length = 0;
        for (value, slot) in self.by_slot.iter_mut().zip(0..) {
            self.row[length] = (slot, *value);
            length += usize::from(std::mem::take(value).abs() > NOISE);
        }
        self.row.truncate(length);
        Ok(())
    }

    /// How fast a column changes along `direction`.
    fn rate(&self, column: Column) -> f64 {
        self.matrix
            .definition(column)
            .iter()
            .map(|&(axis, c)| c * self.direction[axis as usize])
            .sum()
    }

    #[inline]
    fn is_at(&self, slot: u32, side: Side, context: &Context<'_>) -> bool {
        let (column, value) = &self.nonbasic[slot as usize];
        context.bounds.get(*column, side).is_some_and(|lit| context.atoms.bound(lit).value == value)
    }

    /// Moves along `direction` until the column of `row`, which changes at this rate, is at its
    /// bound, and puts it in the slot.
    fn exchange(
        &mut self,
        slot: u32,
        target: Violation,
        rate: f64,
        context: &mut Context<'_>,
    ) -> Result<(), Setback> {
        context.counters.float_pivots += 1;
        let bound = context.atoms.bound(target.bound);
        let (entering, _) = std::mem::replace(
            &mut self.nonbasic[slot as usize],
            (bound.column, bound.value.clone()),
        );
        (self.slots[entering], self.slots[bound.column]) = (None, Some(slot));
        self.basis.replace(slot, &self.row);
        self.advance(target.gap.map(|gap| gap / rate), context);
        let reference =
            self.row.iter().fold(1.0, |sum, entry| sum + entry.1 * entry.1) / (rate * rate);
        self.weights[entering] = reference;
        self.changed.insert(bound.column);
        self.review_changed(Some(reference), context);
        if self.basis.is_worn() { self.refactorize(context) } else { Ok(()) }
    }
}
