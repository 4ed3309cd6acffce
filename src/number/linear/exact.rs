//! Solves a sparse system with integer coefficients exactly.
//!
//! Most of a simplex basis is triangular, and is solved by substitution. What remains is the
//! *nucleus*. A small one is factorised over the rationals, and a large one goes to `lifting.rs`.

use super::lifting::Lifter;
use super::lu::{FactorizeError, Lu};
use crate::limits::Limits;
use crate::number::Rational;

/// The left side of an equation: distinct unknowns, each with an integer other than zero.
pub(crate) type Equation<'a> = Vec<(u32, &'a Rational)>;

pub(crate) struct ExactSolver {
    /// A nucleus with more unknowns than this is solved by p-adic lifting.
    lift_above: usize,
    /// The p-adic digits computed for each unknown, summed over all solves.
    pub(crate) digits: u64,
    factors: Lu<Rational>,
}

/// The order in which equations give their unknowns, as pairs of the two.
struct Plan {
    /// Each has no unknown left but its own, once those before it are solved.
    before: Vec<(usize, usize)>,
    nucleus_rows: Vec<usize>,
    nucleus_unknowns: Vec<usize>,
    /// Each has an unknown that no equation after it, and none in the nucleus, has.
    after: Vec<(usize, usize)>,
}

impl Plan {
    fn new(equations: &[Equation<'_>], unknowns: usize) -> Self {
        let mut holders = vec![Vec::new(); unknowns];
        for (row, equation) in equations.iter().enumerate() {
            equation.iter().for_each(|entry| holders[entry.0 as usize].push(row));
        }
        // The open unknowns of each open equation, and the open equations of each open unknown.
        let mut lengths: Vec<usize> = equations.iter().map(Vec::len).collect();
        let mut counts: Vec<usize> = holders.iter().map(Vec::len).collect();
        let mut is_open = vec![true; unknowns];
        let members = |row: usize| equations[row].iter().map(|entry| entry.0 as usize);

        let mut before = Vec::new();
        let mut pending: Vec<_> = (0..equations.len()).filter(|&row| lengths[row] == 1).collect();
        while let Some(row) = pending.pop() {
            let Some(unknown) = members(row).find(|&unknown| is_open[unknown]) else { continue };
            is_open[unknown] = false;
            before.push((row, unknown));
            for &other in &holders[unknown] {
                lengths[other] -= 1;
                pending.extend((lengths[other] == 1).then_some(other));
            }
        }

        let mut after = Vec::new();
        pending.extend((0..unknowns).filter(|&unknown| is_open[unknown] && counts[unknown] == 1));
        while let Some(unknown) = pending.pop() {
            let Some(&row) = holders[unknown].iter().find(|&&row| lengths[row] > 0) else {
                continue;
            };
            (is_open[unknown], lengths[row]) = (false, 0);
            after.push((row, unknown));
            for other in members(row).filter(|&other| is_open[other]) {
                counts[other] -= 1;
                pending.extend((counts[other] == 1).then_some(other));
            }
        }
        let nucleus_rows = (0..equations.len()).filter(|&row| lengths[row] > 0).collect();
        let nucleus_unknowns = (0..unknowns).filter(|&unknown| is_open[unknown]).collect();
        Self { before, nucleus_rows, nucleus_unknowns, after }
    }

    /// The equations of the nucleus, with its unknowns numbered from zero.
    fn nucleus<'a>(&self, equations: &[Equation<'a>]) -> Vec<Equation<'a>> {
        let renumber = |&(unknown, coefficient): &(u32, &'a Rational)| {
            let position = self.nucleus_unknowns.binary_search(&(unknown as usize)).ok()?;
            Some((position as u32, coefficient))
        };
        let rows = self.nucleus_rows.iter();
        rows.map(|&row| equations[row].iter().filter_map(renumber).collect()).collect()
    }
}

impl ExactSolver {
    pub(crate) fn new(lift_above: usize) -> Self {
        Self { lift_above, digits: 0, factors: Lu::default() }
    }

    /// A solution for each of the right sides, if the unknowns' columns are independent. Of more
    /// equations than unknowns, it satisfies as many independent ones as there are unknowns.
    pub(crate) fn solve<const N: usize>(
        &mut self,
        equations: &[Equation<'_>],
        unknowns: usize,
        right_sides: [Vec<Rational>; N],
        limits: &Limits,
    ) -> Result<[Vec<Rational>; N], FactorizeError> {
        let plan = Plan::new(equations, unknowns);
        let (nucleus, size) = (plan.nucleus(equations), plan.nucleus_unknowns.len());
        let lifter =
            if size > self.lift_above { Lifter::new(&nucleus, size, limits)? } else { None };
        if lifter.is_none() {
            let entries = nucleus.iter().zip(0..).flat_map(|(equation, row)| {
                equation.iter().map(move |&(unknown, value)| (row, unknown, value.clone()))
            });
            self.factors.factorize((nucleus.len(), size), entries, limits)?;
        }

        let mut solutions = [(); N].map(|()| vec![Rational::ZERO; unknowns]);
        for (right, solution) in right_sides.iter().zip(&mut solutions) {
            // What an equation still lacks. The unknowns that are not solved yet are zero.
            let residual = |row: usize, solution: &[Rational]| {
                let terms = equations[row].iter().map(|&(x, value)| (value, &solution[x as usize]));
                limits.check().map(|()| &right[row] - &Rational::dot(terms))
            };
            let substitute = |&(row, unknown): &(usize, usize), solution: &mut [Rational]| {
                let own = equations[row].iter().find(|entry| entry.0 as usize == unknown);
                let pivot = own.expect("the plan pairs an equation with one of its unknowns").1;
                residual(row, solution).map(|rest| solution[unknown] = &rest / pivot)
            };
            plan.before.iter().try_for_each(|pair| substitute(pair, solution))?;
            let rows = plan.nucleus_rows.iter();
            let mut rest: Vec<_> =
                rows.map(|&row| residual(row, solution)).collect::<Result<_, _>>()?;
            let mut values = vec![Rational::ZERO; size];
            match &lifter {
                Some(lifter) => values = lifter.solve(&rest, &mut self.digits, limits)?,
                None => self.factors.solve(&mut rest, &mut values, limits)?,
            }
            plan.nucleus_unknowns.iter().zip(values).for_each(|(&x, value)| solution[x] = value);
            plan.after.iter().rev().try_for_each(|pair| substitute(pair, solution))?;
        }
        Ok(solutions)
    }
}
