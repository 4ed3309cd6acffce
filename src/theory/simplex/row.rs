//! One equation of the tableau, in integers: `denominator · basic = Σ coefficient · slot`.
//!
//! Invariants: the denominator is positive and shares no factor with all the coefficients; no
//! coefficient is zero; coefficients are machine words whenever they and the denominator fit.

use std::cmp::Ordering;

use crate::index::id_type;
use crate::number::{DeltaRational, ExactDivisor, Integer, Rational, gcd};

id_type! {
    /// The place of a nonbasic column. In a pivot, the leaving column takes over the entering one's.
    Slot
}

#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    /// In no special order.
    pub(super) slots: Vec<Slot>,
    /// The coefficients are in one of these two; the other is empty. None is `i64::MIN`.
    pub(super) small: Vec<i64>,
    pub(super) big: Vec<Integer>,
    /// For a small row: the bitwise or of all magnitudes, the denominator's among them.
    pub(super) magnitude: u64,
    pub(super) denominator: Rational,
    /// The right side at the slots' values. It is an integer whenever they are, so keeping it
    /// instead of the basic variable's value saves a gcd in each update.
    pub(super) sum: DeltaRational,
}

impl Row {
    pub(super) fn len(&self) -> usize {
        self.slots.len()
    }

    #[inline]
    pub(super) fn is_small(&self) -> bool {
        self.big.is_empty()
    }

    /// What it costs to compute the row, in operations on machine words.
    pub(super) fn weight(&self) -> u64 {
        let each = if self.is_small() { 1 } else { 10 + self.denominator.bits() / 16 };
        (self.len() * each) as u64
    }

    pub(super) fn clear(&mut self) {
        self.slots.clear();
        self.small.clear();
        self.big.clear();
    }

    #[inline]
    pub(super) fn position(&self, slot: Slot) -> Option<usize> {
        // A test of eight at once has no branch inside, and compiles to vector instructions.
        let (chunks, _) = self.slots.as_chunks::<8>();
        let holds = |chunk: &[Slot; 8]| chunk.iter().fold(false, |found, &s| found | (s == slot));
        let start = 8 * chunks.iter().position(holds).unwrap_or(chunks.len());
        self.slots[start..].iter().position(|&other| other == slot).map(|offset| start + offset)
    }

    #[inline]
    pub(super) fn coefficient(&self, position: usize) -> Rational {
        if self.is_small() {
            self.small[position].into()
        } else {
            self.big[position].clone().into()
        }
    }

    #[inline]
    pub(super) fn is_positive(&self, position: usize) -> bool {
        if self.is_small() { self.small[position] > 0 } else { self.big[position] > Integer::ZERO }
    }

    pub(super) fn value(&self) -> DeltaRational {
        &self.sum * &self.denominator.recip()
    }

    #[inline]
    pub(super) fn approximate_value(&self) -> [f64; 2] {
        let denominator = self.denominator.to_f64();
        [self.sum.real.to_f64() / denominator, self.sum.delta.to_f64() / denominator]
    }

    /// How the basic variable's value compares with a bound.
    #[inline]
    pub(super) fn compare(&self, bound: &DeltaRational) -> Ordering {
        let compare = |sum: &Rational, bound: &Rational| match (
            sum.as_i64(),
            bound.as_small(),
            self.denominator.as_i64(),
        ) {
            (Some(sum), Some((n, d)), Some(denominator)) => {
                (i128::from(sum) * i128::from(d)).cmp(&(i128::from(n) * i128::from(denominator)))
            }
            _ => sum.cmp(&(bound * &self.denominator)),
        };
        compare(&self.sum.real, &bound.real).then_with(|| compare(&self.sum.delta, &bound.delta))
    }

    /// The squared length of the equation, scaled so that the basic variable has coefficient 1.
    pub(super) fn norm(&self) -> f64 {
        let squares: f64 = match self.is_small() {
            true => self.small.iter().map(|&c| c as f64 * c as f64).sum(),
            false => self.big.iter().map(|c| c.to_f64().value().powi(2)).sum(),
        };
        1.0 + squares / self.denominator.to_f64().powi(2)
    }

    /// Solves the equation for the slot at `position`; the basic variable takes its place.
    /// Leaves `sum` to the caller.
    pub(super) fn solve_for(&mut self, position: usize) {
        let pivot = self.coefficient(position);
        let old = -std::mem::replace(&mut self.denominator, pivot.abs());
        match old.as_i64() {
            Some(old) if self.is_small() => self.small[position] = old,
            _ => self.big[position] = old.numerator(),
        }
        if pivot.is_positive() {
            self.small.iter_mut().for_each(|c| *c = -*c);
            self.big.iter_mut().for_each(|c| *c = -std::mem::take(c));
        }
    }

    /// Divides a small row's coefficients and the given denominator by their gcd, and returns it.
    #[inline]
    pub(super) fn reduce_small(&mut self, denominator: i64) -> i64 {
        let common = if denominator == 1 { 1 } else { self.divide_by_gcd(denominator as u64) };
        let denominator = if common == 1 { denominator } else { denominator / common };
        self.denominator = denominator.into();
        self.magnitude = self.small.iter().fold(denominator as u64, |or, c| or | c.unsigned_abs());
        common
    }

    fn divide_by_gcd(&mut self, mut common: u64) -> i64 {
        let mut divisor = ExactDivisor::new(common);
        for coefficient in &self.small {
            if !divisor.divides(coefficient.unsigned_abs()) {
                common = gcd(common, coefficient.unsigned_abs());
                if common == 1 {
                    return 1;
                }
                divisor = ExactDivisor::new(common);
            }
        }
        self.small.iter_mut().for_each(|c| *c = divisor.divide(*c));
        common as i64
    }
}
