//! A linear program in floating point, and the primal simplex that minimises it.
//!
//! While a column is outside its range, the cost is the sum of such violations instead. The first
//! pass widens the ranges a little at random, so that no vertex is degenerate. The second starts
//! from its result with the true ranges, and has little left to do.

use crate::index::IdVec;
use crate::number::linear::Field;
use crate::theory::simplex::float::basis::Basis;
use crate::theory::simplex::float::matrix::Matrix;
use crate::theory::simplex::float::{Context, FloatError, TOLERANCE};
use crate::theory::{Column, Side};

/// The first pass widens each range by about this share of its ends.
const PERTURBATION: f64 = 1e-6;

/// Steps in one pass, and more for each column, after which it is given up as cycling.
const PATIENCE: (usize, usize) = (1000, 20);

/// Entries of a row below this are taken for zero.
const NOISE: f64 = 1e-12;

/// Two computations of a pivot that differ by more than this share show that the factors decayed.
const DECAY: f64 = 1e-8;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Range {
    pub(super) lower: f64,
    pub(super) upper: f64,
}

impl Range {
    pub(super) const ALL: Self = Self { lower: f64::NEG_INFINITY, upper: f64::INFINITY };

    pub(super) fn end(self, side: Side) -> f64 {
        if side == Side::Lower { self.lower } else { self.upper }
    }

    /// The side on which a value is outside, by more than the tolerance.
    pub(super) fn violated_by(self, value: f64) -> Option<Side> {
        let tolerance = 2.0 * TOLERANCE * (1.0 + value.abs());
        let below = (value < self.lower - tolerance).then_some(Side::Lower);
        below.or((value > self.upper + tolerance).then_some(Side::Upper))
    }
}

#[derive(Clone, Copy)]
pub(super) enum Ending {
    /// No slot improves the cost.
    Optimal,
    /// Nothing stops this slot on its way to this side.
    Unbounded(u32, Side),
}

pub(super) struct Pricing {
    /// How fast the cost grows with each slot.
    pub(super) reduced_costs: Vec<f64>,
    /// The squared length of each slot's edge.
    pub(super) weights: Vec<f64>,
    pub(super) is_counted: IdVec<Column, bool>,
}

impl Pricing {
    fn new(is_basic: &[bool], slots: usize) -> Self {
        Self {
            reduced_costs: vec![0.0; slots],
            weights: vec![1.0; slots],
            is_counted: is_basic.iter().map(|is_basic| !is_basic).collect(),
        }
    }
}

pub(super) struct Program<'a> {
    pub(super) matrix: &'a Matrix,
    /// By axis: the columns whose values are followed, each with the axis's coefficient.
    users: Vec<Vec<(Column, f64)>>,
    followed: Vec<Column>,
    /// The cost, by axis.
    cost: Vec<f64>,
    true_ranges: IdVec<Column, Range>,
    pub(super) ranges: IdVec<Column, Range>,
    pub(super) values: IdVec<Column, f64>,
    /// The column in each slot, and the end of its range at which a step has put it.
    pub(super) nonbasic: Vec<(Column, Option<Side>)>,
    pub(super) is_basic: IdVec<Column, bool>,
    pub(super) factors: Basis,
    pub(super) pricing: Pricing,
    /// The basic columns that move with the entering slot, and how fast.
    pub(super) rates: Vec<(Column, f64)>,
    /// Zero between uses.
    pub(super) by_axis: Vec<f64>,
    pub(super) by_slot: Vec<f64>,
    by_column: IdVec<Column, f64>,
}

impl<'a> Program<'a> {
    /// `start` has the column and the value of each slot. The cost is a weighted sum of columns.
    pub(super) fn new(
        matrix: &'a Matrix,
        ranges: IdVec<Column, Range>,
        start: Vec<(Column, f64)>,
        costs: &[(Column, f64)],
    ) -> Self {
        let size = start.len();
        let zeros: IdVec<Column, f64> = ranges.iter().map(|_| 0.0).collect();
        let mut is_basic: IdVec<Column, bool> = ranges.iter().map(|_| true).collect();
        let mut values = zeros.clone();
        for &(column, value) in &start {
            (is_basic[column], values[column]) = (false, value);
        }
        let followed: Vec<Column> =
            ranges.ids().filter(|&c| !is_basic[c] || ranges[c] != Range::ALL).collect();
        let mut users = vec![Vec::new(); size];
        for &column in &followed {
            let entries = matrix.definition(column).iter();
            entries.for_each(|&(axis, value)| users[axis as usize].push((column, value)));
        }
        let mut cost = vec![0.0; size];
        costs.iter().for_each(|&(column, weight)| matrix.add_multiple(&mut cost, weight, column));
        Self {
            matrix,
            users,
            followed,
            cost,
            true_ranges: ranges.clone(),
            ranges,
            values,
            nonbasic: start.iter().map(|entry| (entry.0, None)).collect(),
            pricing: Pricing::new(&is_basic, size),
            is_basic,
            factors: Basis::default(),
            rates: Vec::new(),
            by_axis: vec![0.0; size],
            by_slot: vec![0.0; size],
            by_column: zeros,
        }
    }

    /// The column in each slot, and the end of its range at which it is, unless it never moved.
    pub(super) fn basis(&self) -> impl Iterator<Item = (Column, Option<Side>)> {
        self.nonbasic.iter().copied()
    }

    pub(super) fn solve(&mut self, context: &mut Context<'_>) -> Result<Ending, FloatError> {
        for index in 0..self.followed.len() {
            if self.is_basic[self.followed[index]] {
                self.widen(self.followed[index], context);
            }
        }
        self.pass(true, context)?;
        self.ranges.clone_from(&self.true_ranges);
        for &(column, rest) in &self.nonbasic {
            if let Some(side) = rest {
                self.values[column] = self.ranges[column].end(side);
            }
        }
        self.pass(false, context)
    }

    /// An equation stays as it is: once it is in a slot, it never leaves.
    fn widen(&mut self, column: Column, context: &mut Context<'_>) {
        let Range { lower, upper } = self.ranges[column];
        if lower < upper && self.ranges[column] == self.true_ranges[column] {
            let mut margin =
                |end: f64| PERTURBATION * (1.0 + end.abs()) * (1.0 + context.random.f64());
            self.ranges[column] =
                Range { lower: lower - margin(lower), upper: upper + margin(upper) };
        }
    }

    fn pass(&mut self, widens: bool, context: &mut Context<'_>) -> Result<Ending, FloatError> {
        self.refactorize(context)?;
        // Whether the reduced costs are those of the true cost, which each pivot keeps them.
        let mut is_feasible = false;
        for _ in 0..PATIENCE.0 + PATIENCE.1 * self.followed.len() {
            context.limits.check()?;
            if !is_feasible || self.factors.is_fresh() {
                is_feasible = self.compute_reduced_costs(context)?;
            }
            let Some((slot, side)) = self.select_entering() else {
                if self.factors.is_fresh() {
                    return Ok(Ending::Optimal);
                }
                self.refactorize(context)?;
                continue;
            };
            self.compute_rates(slot, context)?;
            match self.first_obstacle(slot, side) {
                None if self.factors.is_fresh() => return Ok(Ending::Unbounded(slot, side)),
                None => self.refactorize(context)?,
                Some(obstacle) => {
                    let entering = self.nonbasic[slot as usize].0;
                    self.step(slot, obstacle, context)?;
                    if widens && self.is_basic[entering] {
                        self.widen(entering, context);
                    }
                }
            }
        }
        Err(FloatError::Unconfirmed)
    }

    /// Prices the violations if there are any, and otherwise the cost. Says whether there were none.
    fn compute_reduced_costs(&mut self, context: &Context<'_>) -> Result<bool, FloatError> {
        let mut is_feasible = true;
        for &column in self.followed.iter().filter(|&&column| self.is_basic[column]) {
            if let Some(side) = self.ranges[column].violated_by(self.values[column]) {
                let slope = if side == Side::Upper { 1.0 } else { -1.0 };
                self.matrix.add_multiple(&mut self.by_axis, slope, column);
                is_feasible = false;
            }
        }
        if is_feasible {
            self.by_axis.copy_from_slice(&self.cost);
        }
        self.pricing.reduced_costs.fill(0.0);
        self.factors.express(&mut self.by_axis, &mut self.pricing.reduced_costs, context.limits)?;
        Ok(is_feasible)
    }

    fn compute_rates(&mut self, slot: u32, context: &Context<'_>) -> Result<(), FloatError> {
        self.by_slot[slot as usize] = 1.0;
        self.factors.locate(&mut self.by_slot, &mut self.by_axis, context.limits)?;
        self.rates.clear();
        for (rate, users) in self.by_axis.iter_mut().zip(&self.users) {
            let rate = std::mem::take(rate);
            if !rate.vanishes() {
                for &(column, coefficient) in users {
                    if self.by_column[column] == 0.0 {
                        self.rates.push((column, 0.0));
                    }
                    self.by_column[column] += coefficient * rate;
                }
            }
        }
        self.rates.retain_mut(|(column, rate)| {
            *rate = std::mem::take(&mut self.by_column[*column]);
            self.is_basic[*column] && rate.abs() > NOISE
        });
        Ok(())
    }

    /// Moves the slot until the obstacle is met, and puts the obstacle's column in the slot.
    fn step(
        &mut self,
        slot: u32,
        obstacle: super::ratio::Obstacle,
        context: &mut Context<'_>,
    ) -> Result<(), FloatError> {
        let (entering, leaving) = (self.nonbasic[slot as usize].0, obstacle.column);
        if leaving != entering {
            self.matrix.add_multiple(&mut self.by_axis, 1.0, leaving);
            self.factors.express(&mut self.by_axis, &mut self.by_slot, context.limits)?;
            let error = (self.by_slot[slot as usize] - obstacle.rate).abs();
            self.by_slot[slot as usize] = obstacle.rate;
            let entries = (0..).zip(self.by_slot.iter_mut().map(std::mem::take));
            let row: Vec<(u32, f64)> = entries.filter(|entry| entry.1.abs() > NOISE).collect();
            if error > DECAY * obstacle.rate.abs() && !self.factors.is_fresh() {
                return self.refactorize(context);
            }
            self.update_pricing(slot, &row, obstacle.rate, context)?;
            self.factors.replace(slot, &row);
            (self.is_basic[entering], self.is_basic[leaving]) = (true, false);
            context.counters.float_pivots += 1;
            context.counters.primal_pivots += 1;
        }
        self.values[entering] += obstacle.step;
        self.rates.iter().for_each(|&(column, rate)| self.values[column] += rate * obstacle.step);
        self.nonbasic[slot as usize] = (leaving, Some(obstacle.side));
        if self.factors.is_worn() { self.refactorize(context) } else { Ok(()) }
    }

    /// Factorises afresh, and computes the basic columns' values afresh from those of the slots.
    fn refactorize(&mut self, context: &mut Context<'_>) -> Result<(), FloatError> {
        context.counters.factorizations += 1;
        let entries = self.nonbasic.iter().zip(0..).flat_map(|(&(column, _), slot)| {
            self.matrix.definition(column).iter().map(move |&(axis, value)| (axis, slot, value))
        });
        self.factors.factorize(self.nonbasic.len(), entries, context.limits)?;
        for (value, &(column, _)) in self.by_slot.iter_mut().zip(&self.nonbasic) {
            *value = self.values[column];
        }
        self.factors.locate(&mut self.by_slot, &mut self.by_axis, context.limits)?;
        for &column in self.followed.iter().filter(|&&column| self.is_basic[column]) {
            let entries = self.matrix.definition(column).iter();
            self.values[column] = entries.map(|&(axis, c)| c * self.by_axis[axis as usize]).sum();
        }
        self.by_axis.fill(0.0);
        Ok(())
    }
}
