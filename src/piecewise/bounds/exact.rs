//! Derives, in exact arithmetic, those bounds of the relaxations that are needed.
//!
//! It substitutes lines as the relaxation did, with whole multipliers. Where a multiplier is
//! rounded down, a little of the unit is left, and its bound over the whole box takes that up.

use std::collections::BTreeMap;

use dashu_int::ops::{Abs, BitTest, DivEuclid, DivRem, Gcd};
use hashbrown::{HashMap, HashSet};

use super::facts::{Branch, Derivation, Fact, Premise, Subject};
use super::network::{FormId, Slot, signed};
use crate::index::IdVec;
use crate::limits::{Limits, UnknownReason};
use crate::number::{Integer, Rational};

/// The bits to which a sum's coefficients are scaled. Beyond two words, numbers are much slower.
const SUM_BITS: usize = 112;

/// Constants are rounded up to so many binary places.
const PLACES: usize = 128;

/// The longest multiplier, in bits, where none is rounded. Longer ones would not pay.
const LONGEST_MULTIPLIER: usize = 1 << 13;

/// What a product costs, in ticks.
const PRODUCT_TICKS: u64 = 4;

/// A line as `own·sign·unit + Σ others ≤ bound`, the last in fixed point.
struct Row {
    own: Integer,
    others: Vec<(Slot, Integer)>,
    bound: Integer,
    /// The fact that bounds `sign·unit` over the whole box, with its value in fixed point.
    widest: (Fact, Integer),
}

/// The least number of [`PLACES`] binary places that is not below this one.
fn fixed_point(number: &Rational) -> Integer {
    -(-number.numerator() << PLACES).div_euclid(number.denominator())
}

/// What has been derived on the present branch.
#[derive(Default)]
pub(super) struct Prover {
    /// For each depth.
    derived: Vec<HashSet<Fact>>,
    rows: Vec<HashMap<Fact, Row>>,
    pub(super) ticks: u64,
}

impl Prover {
    /// Forgets what was derived at this depth and below.
    pub(super) fn truncate(&mut self, depth: usize) {
        self.derived.truncate(depth);
        self.rows.truncate(depth);
    }

    /// Derives these facts and all that they need, unless it has before. Premises come first in
    /// the result. Nothing if floating point was wrong, after which the prover is of no use.
    pub(super) fn derive(
        &mut self,
        wanted: Vec<Fact>,
        branch: &Branch<'_>,
        limits: &Limits,
    ) -> Result<Option<Vec<(Fact, Derivation)>>, UnknownReason> {
        self.derived.resize_with(branch.relaxations.len(), HashSet::new);
        self.rows.resize_with(branch.relaxations.len(), HashMap::new);
        let (mut found, mut pending) = (BTreeMap::new(), wanted);
        while let Some(fact) = pending.pop() {
            limits.check()?;
            let mut new = Vec::new();
            match fact.subject {
                Subject::Line(slot) => drop(self.row(slot, fact, branch, &mut new)),
                Subject::Bound(form) if self.derived[fact.depth].insert(fact) => {
                    let mut derive =
                        |rounds| self.derive_bound(form, fact, rounds, branch, &mut new);
                    let Some(derivation) = derive(true).or_else(|| derive(false)) else {
                        return Ok(None);
                    };
                    new.push((fact, derivation));
                }
                Subject::Bound(_) => {}
            }
            for (fact, derivation) in new {
                pending.extend(derivation.lemmas.iter().flatten().filter_map(|p| match p.0 {
                    Premise::Fact(bound @ Fact { subject: Subject::Bound(_), .. }) => Some(bound),
                    _ => None,
                }));
                found.insert(branch.rank(fact), derivation);
            }
        }
        Ok(Some(found.into_iter().map(|((_, fact), derivation)| (fact, derivation)).collect()))
    }

    /// A line's row. If it is new, its derivation is added to `new`.
    fn row(
        &mut self,
        slot: Slot,
        fact: Fact,
        branch: &Branch<'_>,
        new: &mut Vec<(Fact, Derivation)>,
    ) -> &Row {
        self.rows[fact.depth].entry(fact).or_insert_with(|| {
            let (network, derivation) = (branch.network, branch.derive_line(slot, fact));
            let monomials = derivation.form.monomials.iter();
            let mut others: Vec<_> =
                monomials.map(|(x, c)| (network.slots[x], c.numerator())).collect();
            let own = others.extract_if(.., |other| other.0 == slot).map(|own| own.1.abs()).sum();
            let itself = network.as_unit(slot).expect("only units have lines").itself;
            let (widest, value) = branch.bound(0, itself, fact.side);
            let bound = fixed_point(&-&derivation.form.constant);
            self.ticks += 32 * PRODUCT_TICKS * (others.len() + 4 * derivation.lemmas.len()) as u64;
            new.push((fact, derivation));
            Row { own, others, bound, widest: (widest, fixed_point(&value)) }
        })
    }

    /// Nothing if the sum exceeds the bound. Unless it `rounds`, it scales the sum until each
    /// multiplier is whole, which is slower and loses nothing.
    fn derive_bound(
        &mut self,
        id: FormId,
        fact: Fact,
        rounds: bool,
        branch: &Branch<'_>,
        new: &mut Vec<(Fact, Derivation)>,
    ) -> Option<Derivation> {
        let given = &branch.network.forms[id];
        let mut form = given.exact.clone();
        form.scale(&signed(&Rational::ONE, fact.side));
        form.constant = -branch.bound(fact.depth, id, fact.side).1;
        let mut sum: IdVec<Slot, Integer> = (0..given.end).map(|_| Integer::ZERO).collect();
        for ((_, coefficient), &(slot, _)) in form.monomials.iter().zip(&given.floats) {
            sum[slot] = coefficient.numerator();
        }
        let largest = sum.iter().map(BitTest::bit_len).max().unwrap_or(0);
        let (mut weights, mut excess) =
            (vec![(Premise::Denial, Integer::ONE)], fixed_point(&form.constant));
        // Nothing of the latest unit may be left: this may be the bound that would take it up.
        let mut is_latest = true;
        for slot in sum.ids().rev() {
            let coefficient = sum.pop().unwrap_or_default();
            if coefficient.is_zero() {
                continue;
            }
            let (side, mut size) = (usize::from(coefficient > Integer::ZERO), coefficient.abs());
            if let Some(ends) = branch.boxes[fact.depth].get(&slot) {
                excess += &size * fixed_point(&ends[side]);
                weights.push((Premise::End(slot, side), size));
                continue;
            }
            let line = branch.line(fact.depth, slot, side);
            let row = self.row(slot, line, branch, new);
            let factor = match std::mem::take(&mut is_latest) {
                true => &row.own << SUM_BITS.saturating_sub(largest + row.own.bit_len()),
                false if rounds => Integer::ONE,
                false => &row.own / Integer::from((&size).gcd(&row.own)),
            };
            if !factor.is_one() {
                let earlier = weights.iter_mut().map(|weight| &mut weight.1);
                sum.iter_mut()
                    .chain(earlier)
                    .chain([&mut size, &mut excess])
                    .for_each(|n| *n *= &factor);
            }
            let (weight, rest) = size.div_rem(&row.own);
            row.others.iter().for_each(|(other, c)| sum[*other] -= &weight * c);
            let (products, bits) = (row.others.len() + 24, weight.bit_len());
            let parts = [(line, weight, &row.bound), (row.widest.0, rest, &row.widest.1)];
            for (premise, weight, bound) in parts.into_iter().filter(|part| !part.1.is_zero()) {
                excess += &weight * bound;
                weights.push((Premise::Fact(premise), weight));
            }
            self.ticks += PRODUCT_TICKS * (products * (1 + bits / 128)) as u64;
            (bits <= LONGEST_MULTIPLIER).then_some(())?;
        }
        let lemma = weights.into_iter().map(|(premise, weight)| (premise, weight.into())).collect();
        (excess <= Integer::ZERO).then(|| Derivation { form, lemmas: vec![lemma] })
    }
}
