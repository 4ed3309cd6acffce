//! The reals of a system whose values can be bounded: inputs with two bounds, and units.
//!
//! A *unit* equals `base + slope·argument + offset` on each of its pieces, where the base and the
//! argument are linear in earlier reals, and only the slope and the offset differ between pieces.
//! That takes in sums, ReLU, `abs`, the least or greatest of two, clamps, steps and tables.

use hashbrown::HashMap;

use super::cubes::Cubes;
use crate::index::{Id, IdVec, id_type};
use crate::limits::{Limits, UnknownReason};
use crate::number::Rational;
use crate::piecewise::system::System;
use crate::term::{LinearForm, Node, Relation, Sort, Term, Terms};

id_type!(
    /// A real. Each depends only on earlier ones.
    Slot
);

id_type!(
    /// A linear form with coprime whole coefficients and no constant, as atoms have.
    FormId
);

/// Bounds come in pairs, with these indices. Each is kept as `sign·x ≤ value`.
pub(super) const LOWER: usize = 0;
pub(super) const UPPER: usize = 1;
pub(super) const SIGNS: [f64; 2] = [-1.0, 1.0];

pub(super) fn signed(number: &Rational, side: usize) -> Rational {
    if side == UPPER { number.clone() } else { -number }
}

/// An exact number, and a float near it.
#[derive(Clone, Default)]
pub(super) struct Number {
    pub(super) exact: Rational,
    pub(super) float: f64,
}

impl From<Rational> for Number {
    fn from(exact: Rational) -> Self {
        Self { float: exact.to_f64(), exact }
    }
}

#[derive(Default)]
pub(super) struct Form {
    pub(super) exact: LinearForm,
    /// In the order of `exact`.
    pub(super) floats: Vec<(Slot, f64)>,
    /// One more than its latest slot.
    pub(super) end: usize,
}

/// `sign·form ≤ value`
#[derive(Clone)]
pub(super) struct Limit {
    pub(super) form: FormId,
    pub(super) side: usize,
    pub(super) value: Number,
    /// Literals whose weighted sum it is.
    pub(super) because: Vec<(Term, Rational)>,
}

pub(super) struct Piece {
    pub(super) slope: Number,
    pub(super) offset: Number,
    /// For each side, the literal and the weight that give `sign·(unit - value) ≤ 0`.
    pub(super) halves: [(Term, Rational); 2],
    pub(super) guards: Vec<Limit>,
}

pub(super) struct Unit {
    pub(super) base: Form,
    pub(super) argument: Option<FormId>,
    pub(super) pieces: Vec<Piece>,
    /// The argument, and the forms of the guards.
    pub(super) forms: Vec<FormId>,
    /// The form that is the unit alone.
    pub(super) itself: FormId,
    pub(super) cubes: Cubes,
    pub(super) conjuncts: Vec<usize>,
}

pub(super) enum Real {
    /// For each side, the value and the conjunct.
    Input([(Number, usize); 2]),
    Unit(Box<Unit>),
}

#[derive(Default)]
pub(super) struct Network {
    pub(super) reals: IdVec<Slot, (Term, Real)>,
    pub(super) forms: IdVec<FormId, Form>,
    pub(super) slots: HashMap<Term, Slot>,
    ids: HashMap<Vec<(Term, Rational)>, FormId>,
}

impl Network {
    pub(super) fn new(
        system: &System,
        terms: &mut Terms,
        limits: &Limits,
    ) -> Result<Self, UnknownReason> {
        let mut network = Self::default();
        for &term in &system.order {
            let real = match (terms.sort(term), system.ranges.get(&term)) {
                (Sort::Bool, _) => continue,
                (_, Some([Some(low), Some(high)])) if system.is_input(term, terms) => {
                    Real::Input([((-&low.0).into(), low.1), (high.0.clone().into(), high.1)])
                }
                _ => match network.unit(term, system, terms) {
                    Some(unit) => Real::Unit(Box::new(unit)),
                    None => continue,
                },
            };
            limits.check()?;
            network.slots.insert(term, network.reals.add((term, real)));
        }
        Ok(network)
    }

    pub(super) fn as_unit(&self, slot: Slot) -> Option<&Unit> {
        match &self.reals[slot].1 {
            Real::Unit(unit) => Some(unit),
            Real::Input(_) => None,
        }
    }

    /// `form ≤ 0` as a limit, if it is over reals of the network.
    pub(super) fn limit(
        &mut self,
        form: &LinearForm,
        mut because: Vec<(Term, Rational)>,
    ) -> Option<Limit> {
        let (id, factor) = self.form_of(form)?;
        because.iter_mut().for_each(|premise| premise.1 /= &factor.abs());
        let value = (-&form.constant / factor.abs()).into();
        Some(Limit { form: id, side: usize::from(factor.is_positive()), value, because })
    }

    /// The monomials as a multiple of a form.
    pub(super) fn form_of(&mut self, multiple: &LinearForm) -> Option<(FormId, Rational)> {
        let factor = Some(multiple.divisor()).filter(|factor| !factor.is_zero())?;
        let mut form =
            LinearForm { monomials: multiple.monomials.clone(), constant: Rational::ZERO };
        form.scale(&factor.recip());
        if let Some(&id) = self.ids.get(&form.monomials) {
            return Some((id, factor));
        }
        let form = self.form(form)?;
        self.ids.insert(form.exact.monomials.clone(), FormId::from_index(self.forms.len()));
        Some((self.forms.add(form), factor))
    }

    pub(super) fn form(&self, exact: LinearForm) -> Option<Form> {
        let floats = exact.monomials.iter().map(|(x, c)| Some((*self.slots.get(x)?, c.to_f64())));
        let floats: Vec<(Slot, f64)> = floats.collect::<Option<_>>()?;
        let end = floats.iter().map(|monomial| monomial.0.index() + 1).max().unwrap_or(0);
        Some(Form { exact, floats, end })
    }
}

pub(super) fn add_multiple(sum: &mut LinearForm, form: &LinearForm, factor: &Rational) {
    sum.monomials.extend(form.monomials.iter().map(|(leaf, c)| (*leaf, c * factor)));
    sum.constant.add_product(&form.constant, factor);
    sum.collect();
}

/// The form that an inequality puts at or below zero.
pub(super) fn as_inequality(literal: Term, terms: &Terms) -> Option<LinearForm> {
    let Node::Atom(atom) = terms.node(literal) else { return None };
    let mut form = LinearForm { constant: -atom.bound, ..terms.flatten(atom.form).ok()? };
    if (atom.relation == Relation::AtLeast) != literal.is_negated() {
        form.scale(&Rational::MINUS_ONE);
    }
    (atom.relation != Relation::Equal).then_some(form)
}
