//! Gives a cutting plane an atom, and a theory lemma for each case of its proof.
//!
//! Nothing about the cut is trusted. The cases are summed again here, from the terms that their
//! literals stand for, and the atom is not asserted: the search must refute its negation.

use super::decompose::as_form;
use super::{Encoder, Target};
use crate::proof::Conflict;
use crate::sat::Lit;
use crate::term::{Comparison, LinearForm, Terms};
use crate::theory::CuttingPlane;

impl Encoder {
    /// Returns the cut's literal, if all its cases agree on it. [`Encoder::run`] must follow.
    pub(crate) fn add_cutting_plane(
        &mut self,
        cut: CuttingPlane,
        target: &mut Target<'_>,
    ) -> Option<Lit> {
        let mut sum = self.weighted_sum(cut.cases.first()?, target.terms);
        let is_sound = cut.cases.iter().all(|case| {
            case.weights.iter().all(|weight| weight.is_positive())
                && self.weighted_sum(case, target.terms) == sum
        });
        debug_assert!(is_sound, "the cases of a cutting plane differ");
        if !is_sound || sum.monomials.is_empty() {
            return None;
        }
        let weight = sum.content();
        let atom = target.terms.compare_with_zero(&mut sum, Comparison::AtMost);
        let lit = self.literal(atom, target);
        for mut case in cut.cases {
            case.add(!lit, weight.clone());
            target.sat.add_lemma(&case);
        }
        Some(lit)
    }

    /// A form that is at most zero where the literals hold.
    fn weighted_sum(&self, premises: &Conflict, terms: &Terms) -> LinearForm {
        let mut sum = LinearForm::default();
        for (&lit, weight) in premises.literals.iter().zip(&premises.weights) {
            let (form, _) = as_form(self.meaning(lit), terms);
            sum.monomials.extend(form.monomials.iter().map(|(leaf, c)| (*leaf, c * weight)));
            sum.constant.add_product(&form.constant, weight);
        }
        sum.collect();
        sum
    }
}
