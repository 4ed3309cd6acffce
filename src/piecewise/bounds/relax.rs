//! Linear bounds on the network over a box of inputs, in floating point.
//!
//! Each unit lies between two lines in its argument. A form is bounded by replacing its units with
//! their lines, latest first, until only inputs are left (Singh, Gehr, Püschel and Vechev's
//! DeepPoly). Every bound is widened a little, so that `exact.rs` can confirm it as it stands.

use super::network::{FormId, LOWER, Network, Piece, Real, SIGNS, Slot, UPPER, Unit};
use crate::index::{Id, IdVec};
use crate::limits::{Limits, UnknownReason};

/// What a bound is widened by, relative to the size of its summands. Far above the rounding error.
const MARGIN: f64 = 1e-9;

/// The last bits of a bound's mantissa are rounded away, to keep the exact numbers short.
const DROPPED_BITS: u64 = (1 << 30) - 1;

/// The slope of a chord lies a whole number of such parts of the way between two pieces' slopes.
pub(super) const SLOPE_PARTS: u32 = 1 << 10;

/// `sign·form ≤ value`
#[derive(Clone, Copy)]
pub(super) struct Bound {
    pub(super) value: f64,
    /// Of the box in which it was found.
    pub(super) depth: usize,
}

/// A slope between those of two pieces. In this form it is exact.
#[derive(Clone, Copy, Default)]
pub(super) struct Slope {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) parts: u32,
}

/// `sign·(unit - base - slope·argument) ≤ intercept`
#[derive(Clone, Copy, Default)]
pub(super) struct Line {
    pub(super) exact: Slope,
    slope: f64,
    intercept: f64,
    pub(super) depth: usize,
}

/// All that is known in one box.
#[derive(Clone)]
pub(super) struct Relaxation {
    pub(super) bounds: IdVec<FormId, [Bound; 2]>,
    /// An input has its bounds as intercepts.
    pub(super) lines: IdVec<Slot, [Line; 2]>,
    /// The units whose lines a smaller box may improve, in order.
    pub(super) open: Vec<Slot>,
}

/// The coefficients that the last substitution met: each real's, when its turn came.
pub(super) type Coefficients = IdVec<Slot, f64>;

impl Relaxation {
    /// Before anything is known of the `open` units.
    pub(super) fn new(network: &Network, open: Vec<Slot>) -> Self {
        let lines = |(_, real): &(_, Real)| match real {
            Real::Input(ends) => {
                [LOWER, UPPER].map(|side| Line { intercept: ends[side].0.float, ..Line::default() })
            }
            Real::Unit(_) => [Line::default(); 2],
        };
        let unknown = [Bound { value: f64::INFINITY, depth: 0 }; 2];
        let bounds = network.forms.ids().map(|_| unknown).collect();
        Self { bounds, lines: network.reals.iter().map(lines).collect(), open }
    }

    pub(super) fn range(&self, input: Slot) -> [f64; 2] {
        [-self.lines[input][LOWER].intercept, self.lines[input][UPPER].intercept]
    }

    pub(super) fn restrict(&mut self, input: Slot, side: usize, end: f64) {
        self.lines[input][side].intercept = SIGNS[side] * end;
    }

    /// Bounds the open units again. Returns false if a number has overflowed.
    pub(super) fn tighten_units(
        &mut self,
        depth: usize,
        network: &Network,
        work: &mut Work,
        limits: &Limits,
    ) -> Result<bool, UnknownReason> {
        let mut is_fresh: IdVec<FormId, bool> = network.forms.ids().map(|_| false).collect();
        for slot in std::mem::take(&mut self.open) {
            limits.check()?;
            let Some(unit) = network.as_unit(slot) else { continue };
            let mut bound = |this: &mut Self, form: FormId| {
                if !std::mem::replace(&mut is_fresh[form], true) {
                    [LOWER, UPPER]
                        .into_iter()
                        .for_each(|side| this.tighten(form, side, depth, network, work));
                }
                this.bounds[form].iter().all(|bound| bound.value.is_finite())
            };
            if !unit.forms.iter().all(|&form| bound(self, form)) {
                return Ok(false);
            }
            self.draw_lines(slot, unit, depth);
            // The exact derivation charges what it rounds away to the unit's widest bounds.
            if depth == 0 && !bound(self, unit.itself) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(super) fn tighten(
        &mut self,
        form: FormId,
        side: usize,
        depth: usize,
        network: &Network,
        work: &mut Work,
    ) {
        let value = self.substitute(form, side, network, work);
        if value < self.bounds[form][side].value && value.is_finite() {
            self.bounds[form][side] = Bound { value, depth };
        }
    }

    /// A bound on `sign·form`.
    pub(super) fn substitute(
        &self,
        form: FormId,
        side: usize,
        network: &Network,
        work: &mut Work,
    ) -> f64 {
        let Work { coefficients, ticks } = work;
        let form = &network.forms[form];
        coefficients.clear();
        coefficients.resize(form.end, 0.0);
        form.floats.iter().for_each(|&(slot, c)| coefficients[slot] = SIGNS[side] * c);
        let (mut total, mut size) = (0.0, 0.0);
        *ticks += form.end as u64;
        for slot in (0..form.end).rev().map(Slot::from_index) {
            let coefficient = coefficients[slot];
            if coefficient == 0.0 {
                continue;
            }
            let line = &self.lines[slot][usize::from(coefficient > 0.0)];
            total += coefficient.abs() * line.intercept;
            size += (coefficient * line.intercept).abs();
            let Some(unit) = network.as_unit(slot) else { continue };
            let argument = unit.argument.filter(|_| line.slope != 0.0);
            let argument = argument.map(|form| (&network.forms[form], coefficient * line.slope));
            for (form, factor) in argument.into_iter().chain([(&unit.base, coefficient)]) {
                form.floats.iter().for_each(|&(slot, c)| coefficients[slot] += factor * c);
                *ticks += form.floats.len() as u64 / 2;
            }
        }
        let widened: f64 = total + MARGIN * size;
        let rounded_up = if widened > 0.0 { DROPPED_BITS } else { 0 };
        f64::from_bits((widened.to_bits() + rounded_up) & !DROPPED_BITS)
    }

    /// The tightest bound on `sign·form` that holds on a piece.
    fn limit(&self, piece: &Piece, form: FormId, side: usize) -> f64 {
        let guards = piece.guards.iter().filter(|guard| (guard.form, guard.side) == (form, side));
        guards.map(|guard| guard.value.float).fold(self.bounds[form][side].value, f64::min)
    }

    /// Chooses the two lines that enclose the least area, among the pieces' slopes and the chord.
    fn draw_lines(&mut self, slot: Slot, unit: &Unit, depth: usize) {
        let range = |piece, form| [-self.limit(piece, form, LOWER), self.limit(piece, form, UPPER)];
        let is_possible = |piece| unit.forms.iter().map(|&f| range(piece, f)).all(|r| r[0] <= r[1]);
        // The ends of the pieces that the box allows: the piece, the argument, the height.
        let mut corners: Vec<(usize, f64, f64)> = Vec::new();
        for (index, piece) in unit.pieces.iter().enumerate().filter(|piece| is_possible(piece.1)) {
            let ends = unit.argument.map_or([0.0; 2], |form| range(piece, form));
            corners.extend(ends.map(|x| (index, x, piece.slope.float * x + piece.offset.float)));
        }
        corners.sort_by(|a, b| a.1.total_cmp(&b.1));
        let (Some(&left), Some(&right)) = (corners.first(), corners.last()) else {
            self.lines[slot] = [Line { depth, ..Line::default() }; 2];
            return;
        };
        let slope = |index: usize| unit.pieces[index].slope.float;
        let by_slope = |a: &usize, b: &usize| slope(*a).total_cmp(&slope(*b));
        let pieces = || corners.iter().map(|corner| corner.0);
        let (from, to) =
            (pieces().min_by(by_slope).unwrap_or(0), pieces().max_by(by_slope).unwrap_or(0));
        let way =
            ((right.2 - left.2) / (right.1 - left.1) - slope(from)) / (slope(to) - slope(from));
        // A quotient that is no number becomes zero.
        let parts = ((way * f64::from(SLOPE_PARTS)).round() as u32).min(SLOPE_PARTS);
        let slopes = || {
            pieces().map(|from| Slope { from, to: from, parts: 0 }).chain([Slope {
                from,
                to,
                parts,
            }])
        };
        self.lines[slot] = SIGNS.map(|sign| {
            let line = |exact: Slope| {
                let way = f64::from(exact.parts) / f64::from(SLOPE_PARTS);
                let chosen = slope(exact.from) + way * (slope(exact.to) - slope(exact.from));
                let gap = |&(index, x, _): &(usize, f64, f64)| {
                    sign * ((slope(index) - chosen) * x + unit.pieces[index].offset.float)
                };
                let intercept = corners.iter().map(gap).fold(f64::MIN, f64::max);
                Line { exact, slope: chosen, intercept, depth }
            };
            let height =
                |line: &Line| sign * line.slope * (left.1 + right.1) / 2.0 + line.intercept;
            slopes().map(line).min_by(|a, b| height(a).total_cmp(&height(b))).unwrap_or_default()
        });
        let value = |index: usize| (slope(index), unit.pieces[index].offset.float);
        if pieces().any(|index| value(index) != value(left.0)) {
            self.open.push(slot);
        }
    }

    /// How far apart an open unit's lines are, in the middle of its argument's range.
    pub(super) fn gap(&self, slot: Slot, unit: &Unit) -> f64 {
        let bounds = unit.argument.map(|form| self.bounds[form]);
        let middle = bounds.map_or(0.0, |bounds| (bounds[UPPER].value - bounds[LOWER].value) / 2.0);
        let [lower, upper] = self.lines[slot];
        (upper.slope - lower.slope) * middle + upper.intercept + lower.intercept
    }
}

/// Scratch space, and the ticks spent.
#[derive(Default)]
pub(super) struct Work {
    pub(super) coefficients: Coefficients,
    pub(super) ticks: u64,
}
