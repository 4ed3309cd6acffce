//! A log of every clause that enters or leaves the database, for an independent checker.

use super::{Conflict, Lit};

#[derive(Clone, Debug)]
pub(crate) enum Step {
    /// A clause of the encoded formula.
    Input(Vec<Lit>),
    /// The clause that forbids these literals together, valid in the theory.
    Lemma(Conflict),
    /// A lemma that the core holds only until its next such conflict, or the end of the check.
    Conflict(Conflict),
    /// A lemma that implies the negation of its first literal. The core holds it only until that
    /// variable is explained again, or the end of the check.
    Explanation(Conflict),
    /// A search has ended: assuming these literals gives a conflict by unit propagation.
    Conclusion(Vec<Lit>),
    /// A clause that follows by unit propagation from those present.
    Learnt(Vec<Lit>),
    /// The core will not use this clause again; its literals may be in another order. Literals
    /// that it fixed without assumptions have been logged as learnt units before.
    Deleted(Vec<Lit>),
    /// Only this many variables remain. Clauses with any other are gone, and the other numbers
    /// will be given new meanings.
    Forget { variables: usize },
}

#[derive(Debug)]
pub(crate) struct Proof {
    steps: Option<Vec<Step>>,
    /// How much of the root level has been logged as units.
    pub(super) units: usize,
}

impl Proof {
    pub(super) fn new(enabled: bool) -> Self {
        Self { steps: enabled.then(Vec::new), units: 0 }
    }

    #[inline]
    pub(super) fn log(&mut self, step: impl FnOnce() -> Step) {
        if let Some(steps) = &mut self.steps {
            steps.push(step());
        }
    }

    /// Notes that a search ended because these assumptions failed.
    pub(crate) fn conclude(&mut self, failed: &[Lit]) {
        self.log(|| Step::Conclusion(failed.to_vec()));
    }

    /// The steps since the last call.
    pub(crate) fn take(&mut self) -> Vec<Step> {
        self.steps.as_mut().map(std::mem::take).unwrap_or_default()
    }
}
