//! Dixon's method ("Exact Solution of Linear Equations Using P-Adic Expansions").
//!
//! The matrix is factorised once, modulo a prime `p`. Each solve with those factors gives one more
//! digit of the solution in base `p`, so no number in the loop is much longer than a coefficient.
//! From time to time the digits are read as fractions, which are returned only if they satisfy the
//! equations exactly. So a short solution is found early.

use super::field::{PRIME, Residue};
use super::lu::{FactorizeError, Lu};
use crate::limits::{Limits, UnknownReason};
use crate::number::continued::simplest_between;
use crate::number::rational::length;
use crate::number::{Integer, Rational, gcd_big};

/// Between two attempts to read fractions, the digits grow by one part in so many.
const GROWTH: usize = 4;

/// Bits to spare before a fraction is believed. With fewer, more attempts fail late.
const SPARE_BITS: usize = 20;

/// The values may exceed the right sides by one part in so many of the bits computed so far.
const MAGNITUDE_SHARE: usize = 16;

fn residue(integer: &Integer) -> Residue {
    let remainder = i128::try_from(integer).unwrap_or_else(|_| {
        i128::try_from(integer % Integer::from(PRIME)).expect("it is smaller than the prime")
    });
    Residue(remainder.rem_euclid(PRIME.into()) as u64)
}

pub(super) struct Lifter {
    equations: Vec<Vec<(u32, Integer)>>,
    unknowns: usize,
    factors: Lu<Residue>,
}

impl Lifter {
    /// Nothing if the columns are dependent modulo the prime.
    pub(super) fn new(
        equations: &[Vec<(u32, &Rational)>],
        unknowns: usize,
        limits: &Limits,
    ) -> Result<Option<Self>, UnknownReason> {
        let equations: Vec<Vec<_>> = (equations.iter())
            .map(|equation| equation.iter().map(|(x, value)| (*x, value.numerator())).collect())
            .collect();
        let entries = equations.iter().zip(0..).flat_map(|(equation, row)| {
            equation.iter().map(move |(unknown, value)| (row, *unknown, residue(value)))
        });
        let mut factors = Lu::default();
        let entries = entries.filter(|entry| entry.2.0 != 0);
        match factors.factorize((equations.len(), unknowns), entries, limits) {
            Ok(()) => Ok(Some(Self { equations, unknowns, factors })),
            Err(FactorizeError::Singular) => Ok(None),
            Err(FactorizeError::Limit(reason)) => Err(reason),
        }
    }

    /// Adds the digits that it computes for each unknown to `counter`.
    pub(super) fn solve(
        &self,
        right: &[Rational],
        counter: &mut u64,
        limits: &Limits,
    ) -> Result<Vec<Rational>, UnknownReason> {
        let mut scale = Integer::ONE;
        for denominator in right.iter().map(Rational::denominator).filter(|d| !d.is_one()) {
            limits.check()?;
            scale *= &denominator / gcd_big(&scale, &denominator);
        }
        let mut scaled = Vec::new();
        for value in right {
            limits.check()?;
            scaled.push(value.numerator() * (&scale / value.denominator()));
        }
        let right_bits = scaled.iter().map(length).max().unwrap_or(0);

        // Invariant: `matrix · expansions + modulus · residual = scaled`, in the pivot rows.
        let mut expansions = vec![Integer::ZERO; self.unknowns];
        let (mut residual, mut modulus, mut digits) = (scaled.clone(), Integer::ONE, 0);
        loop {
            let batch = 1 + digits / GROWTH;
            let new: Vec<_> = (0..batch)
                .map(|_| self.next_digits(&mut residual, limits))
                .collect::<Result<_, _>>()?;
            for (unknown, expansion) in expansions.iter_mut().enumerate() {
                limits.check()?;
                let horner = |sum: Integer, digits: &Vec<Residue>| sum * PRIME + digits[unknown].0;
                *expansion += new.iter().rev().fold(Integer::ZERO, horner) * &modulus;
            }
            modulus *= Integer::from(PRIME).pow(batch);
            digits += batch;
            *counter += batch as u64;

            let value_bits = right_bits + length(&modulus) / MAGNITUDE_SHARE;
            if let Some((numerators, common)) = read(&expansions, &modulus, value_bits, limits)?
                && self.is_solution(&numerators, &common, &scaled, limits)?
            {
                let denominator = common * scale;
                let reduce =
                    |n| limits.check().map(|()| Rational::from_parts(n, denominator.clone()));
                return numerators.into_iter().map(reduce).collect();
            }
        }
    }

    /// The next digit of each unknown. Takes what they contribute out of the residual.
    fn next_digits(
        &self,
        residual: &mut [Integer],
        limits: &Limits,
    ) -> Result<Vec<Residue>, UnknownReason> {
        limits.check()?;
        let mut right: Vec<_> = residual.iter().map(residue).collect();
        let mut digits = vec![Residue::default(); self.unknowns];
        self.factors.solve(&mut right, &mut digits, limits)?;
        for row in self.factors.pivot_rows() {
            for (unknown, coefficient) in &self.equations[row] {
                residual[row] -= coefficient * digits[*unknown as usize].0;
            }
            residual[row] /= Integer::from(PRIME);
        }
        Ok(digits)
    }

    fn is_solution(
        &self,
        numerators: &[Integer],
        denominator: &Integer,
        right: &[Integer],
        limits: &Limits,
    ) -> Result<bool, UnknownReason> {
        for row in self.factors.pivot_rows() {
            limits.check()?;
            let terms =
                self.equations[row].iter().map(|(x, value)| value * &numerators[*x as usize]);
            if terms.sum::<Integer>() != denominator * &right[row] {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Rational reconstruction: numerators over a common denominator that are congruent to the
/// expansions, for values below `2^value_bits`. Nothing if there are too few digits to tell.
///
/// If `x ≡ n / d`, then `x / modulus` is within `|n / d| / modulus` of a fraction with the
/// denominator `d`. With enough digits, that is the simplest fraction so near.
fn read(
    expansions: &[Integer],
    modulus: &Integer,
    value_bits: usize,
    limits: &Limits,
) -> Result<Option<(Vec<Integer>, Integer)>, UnknownReason> {
    let half = modulus >> 1;
    let nearest_zero = |x: Integer| match x % modulus {
        rest if rest > half => rest - modulus,
        rest if -&rest > half => rest + modulus,
        rest => rest,
    };
    // Each numerator, with the common denominator as it was then.
    let (mut found, mut commons) = (Vec::new(), vec![Integer::ONE]);
    for expansion in expansions {
        limits.check()?;
        let common = &commons[commons.len() - 1];
        let bits = value_bits + length(common);
        let Some(room) = length(modulus).checked_sub(bits + SPARE_BITS) else { return Ok(None) };
        let mut numerator = nearest_zero(expansion * common);
        if length(&numerator) > bits {
            let (centre, radius) = (&numerator + modulus, Integer::ONE << bits);
            let ends = [&centre - &radius, centre + radius].map(|end| [end, modulus.clone()]);
            let [low, high] = ends;
            let [_, factor] = simplest_between(low, high);
            if 2 * length(&factor) > room {
                return Ok(None);
            }
            numerator = nearest_zero(numerator * &factor);
            commons.push(common * factor);
        }
        found.push((numerator, commons.len() - 1));
    }
    let common = commons[commons.len() - 1].clone();
    let missing: Vec<_> = commons.iter().map(|earlier| &common / earlier).collect();
    Ok(Some((found.into_iter().map(|(n, at)| n * &missing[at]).collect(), common)))
}
