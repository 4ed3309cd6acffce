//! From a refutation in floating point to an exact one.
//!
//! The float weights make the variables cancel only nearly. Gaussian elimination over the
//! premises, heaviest first, corrects the weights until they cancel exactly. If these are still
//! positive and the constants sum to less than zero, they refute the system.

use super::float::rational_near;
use crate::index::Id;
use crate::limits::{Limits, UnknownReason};
use crate::number::{DeltaRational, Rational};
use crate::sat::Lit;
use crate::theory::Side;
use crate::theory::conjunction::{Constraint, SolveError, System, combine, divide_by_content};

/// The heaviest premise starts with a weight of so many bits: more keep light premises in the
/// sum, and lengthen the numbers.
const WEIGHT_BITS: i32 = 50;

/// A sum of premises has a coefficient for each variable, and a weight for each premise.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    Variable(usize),
    Premise(usize),
}

type Sum = Vec<(Key, Rational)>;

/// Fails with an exact contradiction, if one lies near these weights.
pub(super) fn refute(
    premises: &[(Lit, f64)],
    system: &mut System,
    limits: &Limits,
) -> Result<(), SolveError> {
    let mut premises = premises.to_vec();
    premises.sort_by(|a, b| b.1.total_cmp(&a.1));
    let constraints: Vec<_> = premises.iter().map(|premise| system.meaning(premise.0)).collect();
    let scale = 2f64.powi(WEIGHT_BITS) / premises[0].1;

    let (mut total, mut basis) = (Sum::new(), Vec::new());
    for (index, (constraint, premise)) in constraints.iter().zip(&premises).enumerate() {
        let Some(weight) = rational_near(premise.1 * scale, WEIGHT_BITS, Side::Upper) else {
            return Ok(());
        };
        limits.check()?;
        let terms = constraint.terms().iter().map(|(x, a)| (Key::Variable(x.index()), a.clone()));
        let row: Sum = terms.chain([(Key::Premise(index), Rational::ONE)]).collect();
        total = combine((&Rational::ONE, &total), (&-(-weight).floor(), &row), limits)?;
        let row = reduce(row, &basis, limits)?;
        if matches!(row[0].0, Key::Variable(_)) {
            basis.push(row);
        }
    }

    let mut parts = Vec::new();
    let mut constant = DeltaRational::ZERO;
    for (key, weight) in reduce(total, &basis, limits)? {
        let (Key::Premise(index), true) = (key, weight.is_positive()) else { return Ok(()) };
        limits.check()?;
        constant.add_product(&weight, constraints[index].constant());
        parts.push((&*constraints[index], weight));
    }
    match &parts[..] {
        [(first, p), (second, q), rest @ ..] if constant < DeltaRational::ZERO => {
            let add = |sum: Constraint, (next, weight): &(&Constraint, Rational)| {
                limits.check().and_then(|()| sum.add(&Rational::ONE, next, weight, false, limits))
            };
            let contradiction =
                rest.iter().try_fold(first.add(p, second, q, false, limits)?, add)?;
            Err(SolveError::Refuted(Box::new(contradiction)))
        }
        _ => Ok(()),
    }
}

/// A positive multiple of `sum`, plus multiples of the basis rows that cancel their first
/// variables. No basis row has the first variable of an earlier one.
fn reduce(mut sum: Sum, basis: &[Sum], limits: &Limits) -> Result<Sum, UnknownReason> {
    for row in basis {
        let (key, pivot) = &row[0];
        if let Ok(position) = sum.binary_search_by_key(key, |entry| entry.0) {
            limits.check()?;
            let own = &sum[position].1;
            let factor = if pivot.is_negative() { own.clone() } else { -own };
            sum = combine((&pivot.abs(), &sum), (&factor, row), limits)?;
            divide_by_content(&mut sum, limits)?;
        }
    }
    Ok(sum)
}
