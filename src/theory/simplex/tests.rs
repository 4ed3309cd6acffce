//! The tableau against dense elimination in `num-rational`, where machine words overflow.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use proptest::prelude::*;

use super::tableau::{Place, Tableau};
use crate::index::Id;
use crate::limits::Limits;
use crate::number::tests::{edgy_integer, seeded};
use crate::number::{DeltaRational, Rational};
use crate::theory::Column;

const VARIABLES: usize = 4;
const FORMS: usize = 4;

fn exact(value: &BigInt) -> Rational {
    (&BigRational::from(value.clone())).into()
}

/// Checks that each row is in lowest terms, holds at the current point, and is an identity
/// among the columns' definitions.
fn assert_sound(tableau: &Tableau, definitions: &[Vec<BigRational>]) {
    for column in tableau.places.ids() {
        let Place::Row(id) = tableau.places[column] else { continue };
        let row = &tableau.rows[id];
        let denominator = BigRational::from(&row.denominator);
        let mut rest: Vec<_> =
            definitions[column.index()].iter().map(|c| c * &denominator).collect();
        let (mut sum, mut common) = (BigRational::zero(), row.denominator.clone());
        let mut fits = row.denominator.as_i64().is_some();
        for (position, &slot) in row.slots.iter().enumerate() {
            let coefficient = BigRational::from(&row.coefficient(position));
            assert!(!coefficient.is_zero());
            for (rest, c) in rest.iter_mut().zip(&definitions[tableau.nonbasic[slot].index()]) {
                *rest -= c * &coefficient;
            }
            sum += coefficient * BigRational::from(&tableau.values[slot].exact.real);
            common = common.gcd(&row.coefficient(position));
            fits &= row.coefficient(position).as_i64().is_some();
        }
        assert!(rest.iter().all(Zero::is_zero));
        assert_eq!(BigRational::from(&row.sum.real), sum);
        assert!(common.is_one() && row.denominator.is_positive());
        assert_eq!(row.is_small(), fits);
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn pivots_keep_rows_exact(
        slacks in prop::collection::vec(prop::collection::vec(edgy_integer(), VARIABLES), FORMS),
        pivots in prop::collection::vec((0..VARIABLES + FORMS, 0..VARIABLES, edgy_integer()), 12),
    ) {
        let mut tableau = Tableau::new(2);
        (0..VARIABLES + FORMS).for_each(|index| tableau.add_column(index < VARIABLES));
        let unit = |i| (0..VARIABLES).map(|j| BigInt::from(u8::from(i == j))).collect::<Vec<_>>();
        let mut integers: Vec<_> = (0..VARIABLES).map(unit).chain(slacks).collect();
        integers[VARIABLES..].iter_mut().for_each(|slack| slack[0] = One::one());
        let definitions: Vec<Vec<BigRational>> =
            integers.iter().map(|slack| slack.iter().cloned().map(Into::into).collect()).collect();

        for (index, position, target) in pivots {
            let column = Column::from_index(index);
            let row = match tableau.places[column] {
                Place::Slot(_) => continue,
                Place::Row(row) => row,
                Place::Asleep => {
                    let monomials = integers[index].iter().enumerate().filter(|m| !m.1.is_zero());
                    let slack: Vec<_> = monomials.map(|(x, c)| (Column::from_index(x), exact(c))).collect();
                    tableau.wake(column, &slack, &Limits::default()).unwrap()
                }
            };
            let position = position % tableau.rows[row].len();
            let last = Column::from_index(VARIABLES + FORMS - 1);
            tableau.find_affected(tableau.rows[row].slots[position], |c| c == last && c != column);
            tableau.pivot(row, position, &DeltaRational::from(exact(&target)), &Limits::default()).unwrap();
            assert_sound(&tableau, &definitions);
            prop_assert_eq!(tableau.value(column).real, exact(&target));
        }
    }
}
