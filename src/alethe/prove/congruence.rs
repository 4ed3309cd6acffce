//! Equations between expressions whose arguments are equal.

use super::{Claim, Prover};
use crate::alethe::expr::{Expr, Head};
use crate::alethe::steps::StepId;

impl Prover<'_> {
    /// The step for a claim that `left = right`, unless the two are the same.
    pub(super) fn promise_equal(
        &mut self,
        claim: Claim,
        left: Expr,
        right: Expr,
    ) -> Option<StepId> {
        let equation = (left != right).then(|| self.exprs.equal(left, right))?;
        Some(self.claims.promise(claim, &[equation], &mut self.steps))
    }

    /// `node = target`. Each argument is replaced by an image, with the
    /// step that equates the two if they differ, and then `rule` leads to the target.
    pub(super) fn by_congruence(
        &mut self,
        node: Expr,
        images: &[(Expr, Option<StepId>)],
        rule: &'static str,
        target: Expr,
    ) -> StepId {
        let (middle, step) = self.replace_arguments(node, images);
        let mut links = Vec::from_iter(step);
        if middle != target {
            links.push(self.steps.by(rule, &[self.exprs.equal(middle, target)], &[]));
        }
        self.by_transitivity(node, target, &links)
    }

    /// The node over the images of its arguments, and the step that equates the two if they differ.
    pub(super) fn replace_arguments(
        &mut self,
        node: Expr,
        images: &[(Expr, Option<StepId>)],
    ) -> (Expr, Option<StepId>) {
        let Head::Apply(operator) = self.exprs.head(node) else { unreachable!("it has arguments") };
        let image = self.exprs.apply(operator, &Vec::from_iter(images.iter().map(|image| image.0)));
        let premises: Vec<StepId> = images.iter().filter_map(|image| image.1).collect();
        let equation = (image != node).then(|| self.exprs.equal(node, image));
        (image, equation.map(|equation| self.steps.by("cong", &[equation], &premises)))
    }

    /// `left = right`, from a chain of equations.
    pub(super) fn by_transitivity(&mut self, left: Expr, right: Expr, links: &[StepId]) -> StepId {
        match links {
            [] => self.steps.by("eq_reflexive", &[self.exprs.equal(left, right)], &[]),
            &[only] => only,
            _ => self.steps.by("trans", &[self.exprs.equal(left, right)], links),
        }
    }
}
