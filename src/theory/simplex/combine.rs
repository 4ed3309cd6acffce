//! Integer combinations of rows: in 128 bits where that is enough, else in big integers.

use super::row::{Row, Slot};
use crate::index::IdVec;
use crate::limits::{Limits, UnknownReason};
use crate::number::{DeltaRational, Integer, Rational, divide_exactly, gcd_big, gcd_wide};

/// Limits are polled at each number with more words than this.
const LONG_WORDS: usize = 32;

/// A summand of a combination, which comes with an integer factor.
#[derive(Clone, Copy)]
pub(super) enum Part<'a> {
    /// The right side of a row.
    Row(&'a Row),
    /// A single slot, with its value.
    Slot(Slot, &'a DeltaRational),
}

/// Dense sums by slot, all zero between calls.
#[derive(Default)]
pub(super) struct Combiner {
    wide: IdVec<Slot, i128>,
    big: IdVec<Slot, Integer>,
    /// The slots of the sums; one that cancelled on the way may repeat.
    touched: Vec<Slot>,
    wide_results: Vec<i128>,
}

impl Combiner {
    pub(super) fn resize(&mut self, slots: usize) {
        self.wide.resize(slots, 0);
        self.big.resize(slots, Integer::ZERO);
    }

    /// Makes `result` the row `denominator · basic = Σ factor · part`, in lowest terms.
    pub(super) fn combine<'a>(
        &mut self,
        parts: impl Iterator<Item = (Rational, Part<'a>)> + Clone,
        denominator: &Rational,
        result: &mut Row,
        limits: &Limits,
    ) -> Result<(), UnknownReason> {
        result.clear();
        result.sum = DeltaRational::ZERO;
        // An upper bound on every partial sum, with room for its own rounding.
        let mut bound = denominator.to_f64();
        for (factor, part) in parts.clone() {
            let (value, magnitude) = match part {
                Part::Row(row) if row.is_small() => (&row.sum, row.magnitude as f64),
                Part::Row(row) => (&row.sum, f64::INFINITY),
                Part::Slot(_, value) => (value, 1.0),
            };
            result.sum.add_product(&factor, value);
            if !result.sum.is_small() {
                limits.check()?;
            }
            bound += factor.as_i64().map_or(f64::INFINITY, |f| f.abs() as f64 * magnitude);
        }
        let common = match i128::try_from(denominator.numerator()) {
            Ok(denominator) if bound < 2f64.powi(126) => self.sum_wide(parts, denominator, result),
            _ => self.sum_big(parts, denominator.numerator(), result, limits)?,
        };
        if !common.is_one() {
            result.sum = &result.sum * &common.recip();
        }
        Ok(())
    }

    fn sum_wide<'a>(
        &mut self,
        parts: impl Iterator<Item = (Rational, Part<'a>)>,
        denominator: i128,
        result: &mut Row,
    ) -> Rational {
        for (factor, part) in parts {
            let factor = i128::from(factor.as_i64().expect("the bound was finite"));
            let mut add = |slot: Slot, coefficient: i64| {
                if self.wide[slot] == 0 {
                    self.touched.push(slot);
                }
                self.wide[slot] += factor * i128::from(coefficient);
            };
            match part {
                Part::Row(row) => row.slots.iter().zip(&row.small).for_each(|(&s, &c)| add(s, c)),
                Part::Slot(slot, _) => add(slot, 1),
            }
        }
        let mut magnitude = denominator as u128;
        self.wide_results.clear();
        for slot in self.touched.drain(..) {
            let sum = std::mem::take(&mut self.wide[slot]);
            if sum != 0 {
                result.slots.push(slot);
                self.wide_results.push(sum);
                magnitude |= sum.unsigned_abs();
            }
        }
        if magnitude <= i64::MAX as u128 {
            result.small.extend(self.wide_results.iter().map(|&sum| sum as i64));
            return result.reduce_small(denominator as i64).into();
        }
        let mut common = denominator as u128;
        for sum in &self.wide_results {
            if common == 1 {
                break;
            }
            common = gcd_wide(common, sum.unsigned_abs() % common);
        }
        let common = common as i128;
        if common != 1 {
            divide_exactly(&mut self.wide_results, common);
        }
        result.big.extend(self.wide_results.iter().map(|&sum| Integer::from(sum)));
        settle(result, (denominator / common).into());
        Integer::from(common).into()
    }

    fn sum_big<'a>(
        &mut self,
        parts: impl Iterator<Item = (Rational, Part<'a>)>,
        denominator: Integer,
        result: &mut Row,
        limits: &Limits,
    ) -> Result<Rational, UnknownReason> {
        let poll = |number: &Integer| match number.as_sign_words().1.len() > LONG_WORDS {
            true => limits.check(),
            false => Ok(()),
        };
        for (factor, part) in parts {
            let factor = factor.numerator();
            let mut add = |slot: Slot, product: Integer| {
                poll(&product)?;
                if self.big[slot].is_zero() {
                    self.touched.push(slot);
                    self.big[slot] = product;
                } else {
                    self.big[slot] += product;
                }
                Ok::<_, UnknownReason>(())
            };
            match part {
                Part::Row(row) => {
                    row.slots
                        .iter()
                        .zip(&row.small)
                        .try_for_each(|(&s, &c)| add(s, &factor * c))?;
                    row.slots.iter().zip(&row.big).try_for_each(|(&s, c)| add(s, &factor * c))?;
                }
                Part::Slot(slot, _) => add(slot, factor)?,
            }
        }
        let mut common = denominator.clone();
        for slot in self.touched.drain(..) {
            let sum = std::mem::take(&mut self.big[slot]);
            if !sum.is_zero() {
                if !common.is_one() {
                    poll(&sum)?;
                    common = gcd_big(&common, &(&sum % &common));
                }
                result.slots.push(slot);
                result.big.push(sum);
            }
        }
        if !common.is_one() {
            for sum in &mut result.big {
                poll(sum)?;
                *sum /= &common;
            }
        }
        settle(result, denominator / &common);
        Ok(common.into())
    }
}

/// Sets the denominator of a big row in lowest terms, and makes the row small if it fits.
fn settle(row: &mut Row, denominator: Integer) {
    row.denominator = denominator.into();
    let Some(denominator) = row.denominator.as_i64() else { return };
    let word = |c| i64::try_from(c).ok().filter(|&c| c != i64::MIN);
    row.small.extend(row.big.iter().map_while(word));
    if row.small.len() == row.big.len() {
        row.big.clear();
        row.magnitude = row.small.iter().fold(denominator as u64, |or, c| or | c.unsigned_abs());
    } else {
        row.small.clear();
    }
}
