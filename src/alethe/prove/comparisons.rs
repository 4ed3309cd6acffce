//! Offers the Farkas lemmas among comparisons that, given some equations, bound one linear form.
//!
//! That is all the arithmetic that normalisation and rewriting need: an atom and its image compare
//! multiples of the same form, once equals are substituted for equals.

use super::propagate::Origin;
use super::{ProofError, Prover};
use crate::alethe::expr::Expr;
use crate::number::Rational;
use crate::term::{Comparison, LinearForm, Node, Relation, Term};

/// An expression `a = b`, where `a - b` is `multiple · (leaf - value)`.
pub(super) struct Equation {
    pub(super) expr: Expr,
    pub(super) leaf: Term,
    pub(super) value: Term,
    pub(super) multiple: Rational,
}

/// A comparison of `a` with `b`, where `a - b` plus the weighted equations is
/// `slope · form + offset`. The form is the common one, with 1 as its first coefficient.
pub(super) struct Comparand {
    atom: Expr,
    slope: Rational,
    offset: Rational,
    /// Each `a = b` is read as `a - b`.
    equations: Vec<(Expr, Rational)>,
}

impl Comparand {
    /// For a collected form that is `a - b` plus the weighted equations.
    pub(super) fn new(atom: Expr, form: LinearForm, equations: Vec<(Expr, Rational)>) -> Self {
        let slope = form.monomials.into_iter().next().map_or(Rational::ZERO, |first| first.1);
        Self { atom: atom.positive(), slope, offset: form.constant, equations }
    }

    /// The same, for a comparison whose other side is what this one has become.
    pub(super) fn cancelled(self) -> Self {
        Self { slope: Rational::ZERO, offset: Rational::ZERO, ..self }
    }
}

/// A literal that says `a - b ≤ 0`, or `b - a ≤ 0` if it is `reversed`, or `<` if `strict`.
struct Bound<'a> {
    literal: Expr,
    reversed: bool,
    strict: bool,
    is_equation: bool,
    comparand: &'a Comparand,
}

impl Bound<'_> {
    fn oriented(&self, number: &Rational) -> Rational {
        if self.reversed { -number } else { number.clone() }
    }
}

impl Prover<'_> {
    /// `a - b`, for real terms.
    pub(super) fn difference(&self, a: Term, b: Term) -> Result<LinearForm, ProofError> {
        let (mut form, subtracted) = (self.terms.flatten(a)?, self.terms.flatten(b)?);
        form.monomials.extend(subtracted.monomials.into_iter().map(|(leaf, by)| (leaf, -by)));
        form.constant -= &subtracted.constant;
        form.collect();
        Ok(form)
    }

    /// `a - b` for an atom, where `a` and `b` are its sides as spelled.
    pub(super) fn form_of(&self, atom: Term) -> Result<LinearForm, ProofError> {
        let Node::Atom(atom) = self.terms.node(atom) else {
            return Err(ProofError::Gap("a formula is no comparison"));
        };
        let mut form = LinearForm { constant: -atom.bound, ..self.terms.flatten(atom.form)? };
        if atom.relation == Relation::AtLeast {
            form.scale(&Rational::MINUS_ONE);
        }
        Ok(form)
    }

    /// The coefficient of a leaf in [`Prover::form_of`] an atom.
    pub(super) fn coefficient(&self, atom: Term, leaf: Term) -> Result<Rational, ProofError> {
        let found = self.form_of(atom)?.monomials.into_iter().find(|monomial| monomial.0 == leaf);
        Ok(found.ok_or(ProofError::Gap("an atom lacks a leaf"))?.1)
    }

    /// An atom as it stands; nothing for `true` and `false`.
    pub(super) fn comparand(&mut self, atom: Term) -> Option<Comparand> {
        let expr = self.spell(atom).positive();
        let Node::Atom(parts) = self.terms.node(atom) else { return None };
        let first = match self.terms.node(parts.form) {
            Node::Sum(sum) => sum.coefficients[0].clone(),
            _ => Rational::ONE,
        };
        let (slope, offset) = match parts.relation {
            Relation::AtLeast => (-first, parts.bound.clone()),
            _ => (first, -parts.bound),
        };
        Some(Comparand { atom: expr, slope, offset, equations: Vec::new() })
    }

    /// A comparison whose `a - b` is the form, after substituting by equations over distinct leaves.
    pub(super) fn substituted(
        &self,
        atom: Expr,
        mut form: LinearForm,
        equations: &[Equation],
    ) -> Result<Comparand, ProofError> {
        let (leaves, mut weighted) = (form.monomials.len(), Vec::new());
        for Equation { expr, leaf, value, multiple } in equations {
            let Ok(at) = form.monomials[..leaves].binary_search_by_key(leaf, |m| m.0) else {
                continue;
            };
            let coefficient = std::mem::take(&mut form.monomials[at].1);
            let mut value = self.terms.flatten(*value)?;
            value.scale(&coefficient);
            form.monomials.append(&mut value.monomials);
            form.constant += &value.constant;
            weighted.push((*expr, -(coefficient / multiple)));
        }
        form.collect();
        Ok(Comparand::new(atom, form, weighted))
    }

    /// Offers each conflict of one or two of the comparisons, and what defines those that are
    /// equations. The equations that were substituted appear as literals in the conflicts.
    pub(super) fn offer_conflicts<'a>(&mut self, all: impl IntoIterator<Item = &'a Comparand>) {
        let mut bounds: Vec<Bound<'_>> = Vec::new();
        for comparand in all {
            let earlier = bounds.len();
            self.add_bounds(comparand, &mut bounds);
            for bound in &bounds[earlier..] {
                let slope = bound.oriented(&comparand.slope);
                if slope.is_zero() {
                    self.offer_if_conflict(&[(bound, Rational::ONE)]);
                    continue;
                }
                for other in &bounds[..earlier] {
                    let weight = -(other.oriented(&other.comparand.slope) / &slope);
                    if weight.is_positive() {
                        self.offer_if_conflict(&[(bound, weight), (other, Rational::ONE)]);
                    }
                }
            }
        }
    }

    fn add_bounds<'a>(&mut self, comparand: &'a Comparand, bounds: &mut Vec<Bound<'a>>) {
        let atom = comparand.atom;
        let mut add = |literal, reversed, strict, is_equation| {
            bounds.push(Bound { literal, reversed, strict, is_equation, comparand });
        };
        match self.exprs.comparison(atom).expect("a comparand compares") {
            Comparison::Equal => {
                // A half is only ever refuted, since the equation says all that both halves do.
                self.offer_definition(atom, 2);
                for (half, reversed) in self.exprs.halves(atom).into_iter().zip([false, true]) {
                    add(atom, reversed, false, true);
                    add(!half, !reversed, true, false);
                }
            }
            comparison => {
                let reversed = matches!(comparison, Comparison::AtLeast | Comparison::Greater);
                let strict = matches!(comparison, Comparison::Less | Comparison::Greater);
                add(atom, reversed, strict, false);
                add(!atom, !reversed, !strict, false);
            }
        }
    }

    /// For weighted bounds in whose sum the form cancels.
    fn offer_if_conflict(&mut self, bounds: &[(&Bound<'_>, Rational)]) {
        let mut total = Rational::ZERO;
        for (bound, weight) in bounds {
            total.add_product(&bound.oriented(&bound.comparand.offset), weight);
        }
        if total.is_negative() || total.is_zero() && bounds.iter().all(|bound| !bound.0.strict) {
            return;
        }
        let mut premises = Vec::new();
        for (bound, weight) in bounds {
            let signed = bound.oriented(weight);
            let equations = bound.comparand.equations.iter();
            premises.extend(equations.map(|(equation, by)| (*equation, by * &signed)));
            premises.push((bound.literal, if bound.is_equation { signed } else { weight.clone() }));
        }
        self.offer_farkas(premises);
    }

    /// Offers the clause that denies weighted comparisons whose sum is false. An inequality is
    /// read as `… ≤ 0`, and `a = b` as `a - b = 0`.
    pub(super) fn offer_farkas(&mut self, mut premises: Vec<(Expr, Rational)>) {
        premises.sort_unstable_by_key(|premise| !premise.0);
        premises.dedup_by(|next, kept| {
            let is_same = next.0 == kept.0;
            if is_same {
                kept.1 += &next.1;
            }
            is_same
        });
        premises.retain(|premise| !premise.1.is_zero());
        // `la_generic` turns inequalities to `… ≥ 0`, which changes the sign of equations.
        let is_equation = |expr| self.exprs.comparison(expr) == Some(Comparison::Equal);
        let weights =
            premises.iter().map(|(expr, by)| if is_equation(*expr) { -by } else { by.clone() });
        let origin = Origin::Farkas(weights.collect());
        self.candidates.offer(self.exprs, premises.iter().map(|premise| !premise.0), origin);
    }
}
