//! Confirms that a cost is unbounded, or comes as close as one likes to a value, along a line.
//!
//! The line goes through two points, at times 0 and 1. A linear term changes evenly with time, so
//! from some time on each comparison keeps one truth value, and each `ite` one branch. The formulas
//! are evaluated with those last values. Booleans are those of the second point throughout.

use std::cmp::Ordering;

use num_bigint::BigInt;

use super::fraction::{Abort, Fraction, Whole, widening};
use super::model::{Values, arguments_first};
use super::{CertifyError, refuse};
use crate::limits::Limits;
use crate::number::Rational;
use crate::term::{Model, Node, Relation, Sort, Term, Terms};

/// What the cost does on the line, and so which times count.
#[derive(Clone, Copy)]
pub(crate) enum Limit<'a> {
    /// It falls without end. The formulas hold at all late times.
    Falls,
    /// It would have this value at time 2. The formulas hold at all times shortly before.
    Approaches(&'a Rational),
}

pub(crate) fn confirm_line(
    terms: &Terms,
    points: &[Model; 2],
    formulas: &[Term],
    cost: (Term, Limit<'_>),
    limits: &Limits,
) -> Result<(), CertifyError> {
    widening(confirm::<i128>(terms, points, formulas, cost, limits), || {
        confirm::<BigInt>(terms, points, formulas, cost, limits)
    })
}

fn confirm<N: Whole>(
    terms: &Terms,
    points: &[Model; 2],
    formulas: &[Term],
    (cost, limit): (Term, Limit<'_>),
    limits: &Limits,
) -> Result<(), Abort> {
    let [mut first, mut second] = [(); 2].map(|()| Values::<N>::new(terms, limits));
    for term in arguments_first(terms, &[formulas, &[cost]].concat()) {
        second.poll()?;
        let truth = match terms.node(term) {
            Node::Atom(atom) => {
                let values = [first.real(atom.form), second.real(atom.form)];
                let order = last_order(values, &N::read(atom.bound)?, limit)?;
                match atom.relation {
                    Relation::AtMost => order.is_le(),
                    Relation::AtLeast => order.is_ge(),
                    Relation::Equal => order.is_eq(),
                }
            }
            _ => {
                second.evaluate(term, &points[1])?;
                if terms.sort(term) == Sort::Real {
                    first.evaluate(term, &points[0])?;
                    continue;
                }
                second.truth(term)
            }
        };
        [&mut first, &mut second].into_iter().for_each(|values| values.set_truth(term, truth));
    }
    if !formulas.iter().all(|&formula| second.truth(formula)) {
        refuse("a formula is false at the end of the line towards an optimum")?;
    }
    let values = [first.real(cost), second.real(cost)];
    let is_as_claimed = match limit {
        Limit::Falls => values[1].compare(values[0])?.is_lt(),
        Limit::Approaches(value) => at_time_two(values)?.compare(&N::read(value)?)?.is_eq(),
    };
    if !is_as_claimed {
        refuse("the line does not lead to the optimum")?;
    }
    Ok(())
}

/// How a term with these values at the two points compares with a bound, at the times that count.
fn last_order<N: Whole>(
    values: [&Fraction<N>; 2],
    bound: &Fraction<N>,
    limit: Limit<'_>,
) -> Result<Ordering, Abort> {
    let trend = match limit {
        Limit::Falls => values[1].compare(values[0])?,
        Limit::Approaches(_) => at_time_two(values)?.compare(bound)?,
    };
    Ok(trend.then(values[1].compare(bound)?))
}

fn at_time_two<N: Whole>([first, second]: [&Fraction<N>; 2]) -> Result<Fraction<N>, Abort> {
    let mut value = first.scaled(&Fraction::whole(-N::one()))?;
    value.add(second)?;
    value.add(second)?;
    Ok(value)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::term::{Comparison, Value};

    /// Whether `x` is confirmed to do as `limit` says while it goes through two values, under the
    /// formula `x comparison bound`.
    fn confirms(values: [i64; 2], comparison: Comparison, bound: i64, limit: Limit<'_>) -> bool {
        let mut terms = Terms::default();
        let (x, bound) = (terms.fresh_variable(Sort::Real), terms.constant(bound.into()));
        let formula = terms.compare(x, comparison, bound).unwrap();
        let points = values.map(|value| {
            let mut model = Model::default();
            model.set(x, Value::Real(value.into()));
            model
        });
        confirm_line(&terms, &points, &[formula], (x, limit), &Limits::default()).is_ok()
    }

    #[test]
    fn a_ray_must_fall_and_never_leave_the_formula() {
        assert!(confirms([9, 8], Comparison::Less, 0, Limit::Falls));
        assert!(!confirms([9, 8], Comparison::Greater, -1_000_000, Limit::Falls));
        assert!(!confirms([8, 8], Comparison::Less, 10, Limit::Falls));
    }

    #[test]
    fn a_line_must_end_at_the_value_and_stay_in_the_formula_until_then() {
        let (seven, six) = (Rational::from(7), Rational::from(6));
        assert!(confirms([9, 8], Comparison::Greater, 7, Limit::Approaches(&seven)));
        assert!(!confirms([9, 8], Comparison::Greater, 0, Limit::Approaches(&six)));
        assert!(!confirms([10, 8], Comparison::Greater, 7, Limit::Approaches(&six)));
        assert!(!confirms([9, 8], Comparison::AtMost, 7, Limit::Approaches(&seven)));
    }
}
