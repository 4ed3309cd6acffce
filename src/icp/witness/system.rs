//! Looks for a rational solution of polynomial constraints: solves equations where it can, fixes
//! unknowns until the rest is linear, and hands that to the exact solver.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::WitnessError;
use super::range::Range;
use crate::icp::Task;
use crate::icp::interval::{Interval, exact};
use crate::icp::linear::{LinearAnswer, Linearization};
use crate::icp::polynomial::{self, Polynomial};
use crate::icp::search::Ends;
use crate::icp::translate::Images;
use crate::number::Rational;
use crate::term::{Comparison, Term};

/// The time of a step on one monomial, and of starting the exact solver, in contractions.
pub(super) const WORK_PER_MONOMIAL: u64 = 3;
const WORK_PER_SIMPLEX: u64 = 400;

/// A conjunction has few conflicts: the theory's first one ends the search.
const CONFLICTS: u64 = 1000;

pub(super) struct System<'a> {
    pub(super) task: &'a Task<'a>,
    pub(super) images: &'a Images,
    pub(super) ends: &'a Ends,
    pub(super) random: fastrand::Rng,
    /// Each polynomial is compared with zero.
    pub(super) constraints: Vec<(Polynomial, Comparison)>,
    pub(super) values: HashMap<Term, Rational>,
    /// Unknowns in terms of those that were still left, in the order of their elimination.
    pub(super) solved: Vec<(Term, Polynomial)>,
    /// A guess is the simplest number in one of this many parts of the range.
    parts: i64,
    pub(super) work: u64,
}

impl<'a> System<'a> {
    pub(super) fn new(
        task: &'a Task<'a>,
        images: &'a Images,
        ends: &'a Ends,
        mut random: fastrand::Rng,
    ) -> Self {
        let parts = [1, 1, 4, 64][random.usize(..4)];
        let (constraints, values, solved) = Default::default();
        Self { task, images, ends, random, constraints, values, solved, parts, work: 0 }
    }

    pub(super) fn solve(&mut self) -> Result<(), WitnessError> {
        let terms = self.task.terms;
        let powers = self.constraints.iter().flat_map(|constraint| constraint.0.powers());
        let integers: Vec<Term> =
            powers.map(|power| power.0).filter(|&x| terms.is_integer(x)).collect();
        integers.into_iter().for_each(|integer| _ = self.value(integer));
        loop {
            self.simplify()?;
            if self.constraints.iter().all(|constraint| constraint.0.degree() <= 1) {
                break;
            } else if !self.solve_an_equation()? {
                let unknown = self.most_nonlinear();
                self.value(unknown);
            }
        }
        self.solve_linear()?;
        while let Some((unknown, solution)) = self.solved.pop() {
            let value = self.evaluate(&solution)?;
            self.values.insert(unknown, value);
        }
        Ok(())
    }

    /// Puts in the values, and drops the constraints that they decide.
    fn simplify(&mut self) -> Result<(), WitnessError> {
        for (mut polynomial, comparison) in std::mem::take(&mut self.constraints) {
            self.task.limits.check()?;
            self.work += 1;
            if polynomial.powers().any(|power| self.values.contains_key(&power.0)) {
                self.work += WORK_PER_MONOMIAL * polynomial.size();
                polynomial = polynomial
                    .at(|unknown| self.values.get(&unknown))
                    .ok_or(WitnessError::NotFound)?;
            }
            match polynomial.as_constant() {
                Some(constant) if holds(&constant, comparison) => {}
                Some(_) => return Err(WitnessError::NotFound),
                None => self.constraints.push((polynomial, comparison)),
            }
        }
        Ok(())
    }

    /// The unknown whose fixing does most to make equations solvable, and then the rest linear.
    fn most_nonlinear(&mut self) -> Term {
        let mut scores = BTreeMap::<Term, (u32, u32, u32)>::new();
        for (polynomial, comparison) in &self.constraints {
            for (monomial, _) in polynomial.monomials().filter(|m| polynomial::degree(m.0) > 1) {
                for &(unknown, exponent) in monomial {
                    let score = scores.entry(unknown).or_default();
                    let in_equation = if *comparison == Comparison::Equal { exponent } else { 0 };
                    *score = (score.0.max(in_equation), score.1.max(exponent), score.2 + 1);
                }
            }
        }
        let best = scores
            .into_iter()
            .max_by_key(|(_, score)| (score.0, score.1.min(2), self.random.u32(..=4 * score.2)));
        best.expect("some monomial is not linear").0
    }

    fn solve_linear(&mut self) -> Result<(), WitnessError> {
        if self.constraints.is_empty() {
            return Ok(());
        }
        let mut linear = Linearization::default();
        let mut formulas = Vec::new();
        for (polynomial, comparison) in &self.constraints {
            self.task.limits.check()?;
            self.work += 8 * WORK_PER_MONOMIAL * polynomial.size();
            formulas.push(linear.compare(polynomial, *comparison));
        }
        self.work += WORK_PER_SIMPLEX;
        let LinearAnswer::Sat(model) = (self.task.linear)(&mut linear.terms, &formulas, CONFLICTS)?
        else {
            return Err(WitnessError::NotFound);
        };
        for (monomial, variable) in linear.variables {
            let value = model.variable(&linear.terms, variable);
            self.values.extend(value.as_real().map(|value| (monomial[0].0, value.clone())));
        }
        Ok(())
    }

    pub(super) fn interval(&self, unknown: Term) -> Interval {
        self.ends.interval(self.images.reals[&unknown])
    }

    /// The unknown's value, which is guessed now if it has none.
    pub(super) fn value(&mut self, unknown: Term) -> Rational {
        if !self.values.contains_key(&unknown) {
            let guess = self.guess(unknown);
            self.values.insert(unknown, guess);
        }
        self.values[&unknown].clone()
    }

    pub(super) fn evaluate(&mut self, polynomial: &Polynomial) -> Result<Rational, WitnessError> {
        for unknown in polynomial.unknowns() {
            self.task.limits.check()?;
            self.value(unknown);
        }
        self.work += WORK_PER_MONOMIAL * polynomial.size();
        let constant = polynomial.at(|unknown| self.values.get(&unknown));
        constant.and_then(|constant| constant.as_constant()).ok_or(WitnessError::NotFound)
    }

    /// The value in the middle of the box, roughly.
    pub(super) fn estimate(&self, polynomial: &Polynomial) -> f64 {
        let power = |&(unknown, exponent): &(Term, u32)| {
            libm::pow(self.interval(unknown).middle(), exponent.into())
        };
        let values =
            polynomial.monomials().map(|(m, c)| c.to_f64() * m.iter().map(power).product::<f64>());
        values.sum()
    }

    /// A simple number in the box that keeps to the constraints on this unknown alone.
    pub(super) fn guess(&mut self, unknown: Term) -> Rational {
        let interval = self.interval(unknown);
        let mut range = Range::from(interval);
        self.work += 8 * WORK_PER_MONOMIAL + self.constraints.len() as u64 / 4;
        for (polynomial, comparison) in &self.constraints {
            if polynomial.powers().eq([(unknown, 1)]) {
                let slope = polynomial.coefficient(&[(unknown, 1)]);
                let zero = -(&polynomial.coefficient(&[]) / &slope);
                for (is_low, outside) in [(true, -&slope), (false, slope.clone())] {
                    if !holds(&outside, *comparison) {
                        range.confine(zero.clone(), holds(&Rational::ZERO, *comparison), is_low);
                    }
                }
            }
        }
        if self.parts > 1 {
            range.keep_part(self.random.i64(0..self.parts), self.parts);
        }
        let guess = range.simplest().unwrap_or_else(|| exact(interval.middle()));
        if self.task.terms.is_integer(unknown) { guess.floor() } else { guess }
    }
}

/// `value comparison 0`.
fn holds(value: &Rational, comparison: Comparison) -> bool {
    match comparison {
        Comparison::Less => value.is_negative(),
        Comparison::AtMost => !value.is_positive(),
        Comparison::Equal => value.is_zero(),
        Comparison::AtLeast => !value.is_negative(),
        Comparison::Greater => value.is_positive(),
    }
}
