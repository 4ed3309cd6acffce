//! The facts that the relaxations claim, and the exact derivation of their lines.
//!
//! A line is one Farkas lemma for each piece of its unit, over the piece's literals and bounds.
//! A bound is one lemma over lines and the box (`exact.rs`). Each fact depends only on facts about
//! earlier reals.

use hashbrown::HashMap;

use super::network::{FormId, LOWER, Network, Piece, Real, Slot, UPPER, add_multiple, signed};
use super::relax::{Relaxation, SLOPE_PARTS};
use crate::index::Id;
use crate::number::Rational;
use crate::term::{LinearForm, Term};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Subject {
    Bound(FormId),
    Line(Slot),
}

/// Something that holds in the box at a depth of the present branch.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Fact {
    pub(super) depth: usize,
    pub(super) subject: Subject,
    pub(super) side: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Premise {
    Literal(Term),
    Fact(Fact),
    /// A side of the box of the fact that is derived.
    End(Slot, usize),
    /// The negation of the fact that is derived.
    Denial,
}

/// Weighted premises that add up to a contradiction.
pub(super) type Lemma = Vec<(Premise, Rational)>;

pub(super) struct Derivation {
    /// The fact, as `form ≤ 0` with coprime whole coefficients.
    pub(super) form: LinearForm,
    pub(super) lemmas: Vec<Lemma>,
}

/// The boxes of the present branch, from the whole one down.
pub(super) struct Branch<'a> {
    pub(super) network: &'a Network,
    pub(super) relaxations: &'a [Relaxation],
    /// For each, the exact bounds of the inputs.
    pub(super) boxes: &'a [HashMap<Slot, [Rational; 2]>],
}

impl Branch<'_> {
    pub(super) fn bound(&self, depth: usize, form: FormId, side: usize) -> (Fact, Rational) {
        let bound = self.relaxations[depth].bounds[form][side];
        let value = Rational::from_f64(bound.value).expect("only finite bounds are used");
        (Fact { depth: bound.depth, subject: Subject::Bound(form), side }, value)
    }

    pub(super) fn line(&self, depth: usize, slot: Slot, side: usize) -> Fact {
        let depth = self.relaxations[depth].lines[slot][side].depth;
        Fact { depth, subject: Subject::Line(slot), side }
    }

    /// Facts depend only on those of a lower rank.
    pub(super) fn rank(&self, fact: Fact) -> (usize, Fact) {
        match fact.subject {
            Subject::Line(slot) => (2 * slot.index() + 1, fact),
            Subject::Bound(form) => (2 * self.network.forms[form].end, fact),
        }
    }

    /// The tightest bound on `sign·form` on a piece, and the premises whose sum it is.
    fn limit(&self, depth: usize, piece: &Piece, form: FormId, side: usize) -> (Rational, Lemma) {
        let (fact, value) = self.bound(depth, form, side);
        let guards = piece.guards.iter().filter(|guard| (guard.form, guard.side) == (form, side));
        match guards.min_by_key(|guard| &guard.value.exact).filter(|g| g.value.exact <= value) {
            Some(guard) => {
                let because = guard.because.iter().map(|(l, w)| (Premise::Literal(*l), w.clone()));
                (guard.value.exact.clone(), because.collect())
            }
            None => (value, vec![(Premise::Fact(fact), Rational::ONE)]),
        }
    }

    /// Finds the least intercept that every piece allows the line's slope.
    pub(super) fn derive_line(&self, slot: Slot, Fact { depth, side, .. }: Fact) -> Derivation {
        let (term, Real::Unit(unit)) = &self.network.reals[slot] else {
            unreachable!("only units have lines")
        };
        let chosen = self.relaxations[depth].lines[slot][side].exact;
        let [from, to] = [chosen.from, chosen.to].map(|piece| &unit.pieces[piece].slope.exact);
        let slope = (to - from) * Rational::new(chosen.parts.into(), SLOPE_PARTS.into()) + from;
        let mut form = unit.base.exact.clone();
        form.monomials.push((*term, Rational::MINUS_ONE));
        form.collect();
        if let Some(argument) = unit.argument.filter(|_| !slope.is_zero()) {
            add_multiple(&mut form, &self.network.forms[argument].exact, &slope);
        }
        let content = form.content();

        let (mut lemmas, mut intercept) = (Vec::new(), None);
        for piece in &unit.pieces {
            let impossible = unit.forms.iter().find_map(|&form| {
                let [lower, upper] =
                    [LOWER, UPPER].map(|side| self.limit(depth, piece, form, side));
                (lower.0 + upper.0).is_negative().then(|| [lower.1, upper.1].concat())
            });
            lemmas.push(impossible.unwrap_or_else(|| {
                let (half, weight) = piece.halves[side].clone();
                let mut lemma =
                    vec![(Premise::Denial, content.clone()), (Premise::Literal(half), weight)];
                let mut most = signed(&piece.offset.exact, side);
                let excess = signed(&(&piece.slope.exact - &slope), side);
                if let Some(argument) = unit.argument.filter(|_| !excess.is_zero()) {
                    let (end, because) =
                        self.limit(depth, piece, argument, usize::from(excess.is_positive()));
                    most.add_product(&excess.abs(), &end);
                    lemma.extend(
                        because.into_iter().map(|(premise, w)| (premise, w * excess.abs())),
                    );
                }
                intercept = intercept.take().max(Some(most));
                lemma
            }));
        }

        let own = content.recip();
        form.scale(&-signed(&own, side));
        form.constant = -(intercept.unwrap_or_default() * &own);
        Derivation { form, lemmas }
    }
}
