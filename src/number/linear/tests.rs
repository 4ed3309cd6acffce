//! Exact solves of systems that are built from a known solution.

use super::field::PRIME;
use super::{Equation, ExactSolver, FactorizeError};
use crate::limits::Limits;
use crate::number::{Integer, Rational};

type Rows = Vec<Vec<(u32, Rational)>>;

fn integer(words: usize, random: &mut fastrand::Rng) -> Integer {
    let first = Integer::from(random.i64(1..9) * [1, -1][random.usize(..2)]);
    (0..words).fold(first, |sum, _| (sum << 50) + Integer::from(random.u32(..)))
}

/// Square, with a diagonal that outweighs the rest, so that it is regular.
fn matrix(size: usize, words: usize, random: &mut fastrand::Rng) -> Rows {
    let mut row = |own: usize| {
        let mut entries = vec![(own as u32, Rational::from(integer(words, random) << 10))];
        for other in (0..size).filter(|&other| other != own) {
            if random.usize(..size) < 2 {
                entries.push((other as u32, integer(words, random).into()));
            }
        }
        entries
    };
    (0..size).map(&mut row).collect()
}

fn apply(rows: &Rows, values: &[Rational]) -> Vec<Rational> {
    let sum = |row: &Vec<(u32, Rational)>| {
        row.iter().fold(Rational::ZERO, |sum, (x, c)| sum + c * &values[*x as usize])
    };
    rows.iter().map(sum).collect()
}

fn solve(
    solver: &mut ExactSolver,
    rows: &Rows,
    size: usize,
    right: &[Rational],
) -> Option<Vec<Rational>> {
    let equations: Vec<Equation<'_>> =
        rows.iter().map(|row| row.iter().map(|(x, c)| (*x, c)).collect()).collect();
    match solver.solve(&equations, size, [right.to_vec()], &Limits::default()) {
        Ok([solution]) => Some(solution),
        Err(FactorizeError::Singular) => None,
        Err(FactorizeError::Limit(_)) => unreachable!("there is no limit"),
    }
}

#[test]
fn lifting_and_elimination_find_the_solution() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut solvers = [0, usize::MAX].map(ExactSolver::new);
    for round in 0..60 {
        let size = random.usize(1..16);
        let mut rows = matrix(size, round % 3, &mut random);
        let mut fraction = || {
            Rational::from_parts(integer(round % 4, &mut random), integer(round % 2, &mut random))
        };
        let (values, right): (Vec<_>, Vec<_>) = (0..size).map(|_| (fraction(), fraction())).unzip();
        for solver in &mut solvers {
            assert_eq!(apply(&rows, &solve(solver, &rows, size, &right).unwrap()), right);
        }
        rows.extend(matrix(size, 0, &mut random).into_iter().take(2));
        for solver in &mut solvers {
            assert_eq!(solve(solver, &rows, size, &apply(&rows, &values)).unwrap(), values);
        }
    }
    assert!(solvers[0].digits > 0 && solvers[1].digits == 0);
}

#[test]
fn a_determinant_that_the_prime_divides_is_not_taken_for_zero() {
    let row = |a: u64, b: u64| vec![(0, (a as i64).into()), (1, (b as i64).into())];
    let (mut solver, right) = (ExactSolver::new(0), [Rational::ONE, Rational::ZERO]);
    let regular = vec![row(PRIME + 1, 1), row(1, 1)];
    assert_eq!(apply(&regular, &solve(&mut solver, &regular, 2, &right).unwrap()), right);
    assert_eq!(solve(&mut solver, &vec![row(2, 2), row(1, 1)], 2, &right), None);
}
