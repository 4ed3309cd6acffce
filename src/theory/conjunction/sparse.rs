//! Sparse vectors: lists of pairs, sorted by their distinct keys.

use std::cmp::Ordering;

use crate::limits::{Limits, UnknownReason};
use crate::number::{Integer, Rational, gcd_big};

/// One operation on a number with more bits takes long enough to be worth a look at the limits.
const LONG: usize = 2048;

fn poll(number: &Rational, limits: &Limits) -> Result<(), UnknownReason> {
    if number.as_small().is_none() && number.bits() > LONG { limits.check() } else { Ok(()) }
}

/// Visits each key of either vector, and keeps the entries that `join` makes for them.
#[inline]
pub(crate) fn merge<K: Copy + Ord, T>(
    mut left: &[(K, T)],
    mut right: &[(K, T)],
    mut join: impl FnMut(K, Option<&T>, Option<&T>) -> Option<T>,
) -> Vec<(K, T)> {
    let mut merged = Vec::with_capacity(left.len() + right.len());
    loop {
        let (key, order) = match (left.first(), right.first()) {
            (Some(a), Some(b)) => (a.0.min(b.0), a.0.cmp(&b.0)),
            (Some(a), None) => (a.0, Ordering::Less),
            (None, Some(b)) => (b.0, Ordering::Greater),
            (None, None) => return merged,
        };
        let a = if order.is_le() { left.split_off_first() } else { None };
        let b = if order.is_ge() { right.split_off_first() } else { None };
        if let Some(value) = join(key, a.map(|a| &a.1), b.map(|b| &b.1)) {
            merged.push((key, value));
        }
    }
}

/// `p * left + q * right` without zeros, where all numbers are integers.
pub(crate) fn combine<K: Copy + Ord>(
    (p, left): (&Rational, &[(K, Rational)]),
    (q, right): (&Rational, &[(K, Rational)]),
    limits: &Limits,
) -> Result<Vec<(K, Rational)>, UnknownReason> {
    let small = |entry: Option<&Rational>| entry.map_or(Some(0), Rational::as_i64).map(i128::from);
    let big = |factor: &Integer, entry: Option<&Rational>| {
        entry.map_or(Integer::ZERO, |entry| factor * entry.numerator())
    };
    let (small_p, small_q) = (small(Some(p)), small(Some(q)));
    let (p, q) = (p.numerator(), q.numerator());
    let mut status = Ok(());
    let sums = merge(left, right, |_, a, b| {
        status.ok()?;
        let sum: Rational = match (small_p, small(a), small_q, small(b)) {
            (Some(p), Some(a), Some(q), Some(b)) => match i64::try_from(p * a + q * b) {
                Ok(sum) => sum.into(),
                Err(_) => Integer::from(p * a + q * b).into(),
            },
            _ => (big(&p, a) + big(&q, b)).into(),
        };
        status = poll(&sum, limits);
        (!sum.is_zero()).then_some(sum)
    });
    status.map(|()| sums)
}

/// Divides integers by their greatest common divisor, and returns it; 1 if there are none.
pub(crate) fn divide_by_content<K>(
    vector: &mut [(K, Rational)],
    limits: &Limits,
) -> Result<Rational, UnknownReason> {
    let mut content = Rational::ZERO;
    for (_, entry) in vector.iter() {
        poll(entry, limits)?;
        content = match (content.as_i64(), entry.as_i64()) {
            (Some(_), Some(_)) => content.gcd(entry),
            _ => gcd_big(&content.numerator(), &entry.numerator()).into(),
        };
        if content.is_one() {
            return Ok(content);
        }
    }
    for (_, entry) in vector.iter_mut() {
        poll(entry, limits)?;
        *entry = match (entry.as_i64(), content.as_i64()) {
            (Some(entry), Some(content)) => (entry / content).into(),
            _ => (entry.numerator() / content.numerator()).into(),
        };
    }
    Ok(if content.is_zero() { Rational::ONE } else { content })
}
