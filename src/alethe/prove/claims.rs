//! The lemmas that a proof has used but not yet proved.
//!
//! A lemma's clause is known long before its proof is. So its user only takes a promise, and the
//! promises are kept one after another. Nothing recurses, and nothing unused is ever proved.

use hashbrown::HashMap;

use crate::alethe::expr::Expr;
use crate::alethe::steps::{Rule, StepId, Steps};
use crate::term::Term;

/// What a lemma says. Each rests only on lemmas about smaller terms or earlier inferences.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Claim {
    /// This literal is asserted or assumed, or is a conjunct of one that is.
    Written(Expr),
    /// This literal of the script implies its normal form.
    ImpliesNormal(Expr),
    /// This expression of the script equals its normal form.
    EqualsNormal(Expr),
    /// This formula follows from the assertions and assumptions.
    Known(Term),
    /// This formula implies what the inference of that number rewrites it to.
    ImpliesImage(usize, Term),
    /// This term equals what the inference of that number rewrites it to.
    EqualsImage(usize, Term),
    /// The first formula implies the second, which lies below it through conjunctions.
    HasPart(Term, Term),
}

#[derive(Default)]
pub(super) struct Claims {
    steps: HashMap<Claim, StepId>,
    unproved: Vec<(Claim, StepId)>,
}

impl Claims {
    /// The step for a claim, which has this clause.
    pub(super) fn promise(&mut self, claim: Claim, clause: &[Expr], steps: &mut Steps) -> StepId {
        *self.steps.entry(claim).or_insert_with(|| {
            let promise = steps.add(Rule::Promised(None), clause, &[], &[]);
            self.unproved.push((claim, promise));
            promise
        })
    }

    pub(super) fn next_unproved(&mut self) -> Option<(Claim, StepId)> {
        self.unproved.pop()
    }
}
