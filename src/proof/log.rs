//! A log of every clause that enters or leaves the database, and of what each literal means.

use super::conflict::Conflict;
use crate::literal::Lit;
use crate::term::Term;

/// About what a step takes in memory besides its literals, in the log and in its replay.
const BYTES_PER_STEP: usize = 160;

/// Why an input clause holds when each literal is read as the term that it stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// It follows from this conjunct, in the scope whose selector it has.
    Conjunct(Term),
    /// It has the negation of `gate`, and the rest follows from `part`, which is the gate or lies
    /// below it through conjunctions.
    Gate { gate: Term, part: Term },
    /// It has the negation of `gate`, a `distinct`, and says that two of its terms differ.
    Pair { gate: Term, terms: [Term; 2] },
    /// It has the negation of the path's condition, and one half of the path's equation.
    Branch(Path),
    /// It is a bound on this `ite` that both of its constant branches meet.
    Range(Term),
}

/// Where `condition` holds, the real `ite` equals `value`, which is the `ite` or lies below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Path {
    pub(crate) ite: Term,
    pub(crate) condition: Term,
    pub(crate) value: Term,
}

#[derive(Clone, Debug)]
pub(crate) enum Step {
    /// The literal of a new variable stands for this formula.
    Meaning(Lit, Term),
    /// The literal of a new variable switches a new scope on.
    Selector(Lit),
    /// The value of this path is an `ite`, and the two paths into its branches will be used.
    Fork(Path),
    /// A clause of the encoded formula.
    Input(Vec<Lit>, Origin),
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

impl Step {
    /// About how much memory it takes until it has been checked.
    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::Lemma(conflict) | Self::Conflict(conflict) | Self::Explanation(conflict) => {
                let weights = conflict.weights.iter().map(|w| size_of_val(w) + w.bits() / 8);
                BYTES_PER_STEP + 2 * size_of_val(&conflict.literals[..]) + weights.sum::<usize>()
            }
            Self::Learnt(literals) | Self::Conclusion(literals) | Self::Deleted(literals) => {
                BYTES_PER_STEP + size_of_val(&literals[..])
            }
            // These stay for as long as the formula does, checked or not.
            Self::Meaning(..) | Self::Selector(_) | Self::Fork(_) | Self::Input(..) => 0,
            Self::Forget { .. } => 0,
        }
    }
}

#[derive(Debug)]
pub(crate) struct Proof {
    steps: Option<Vec<Step>>,
    /// How much of the root level has been logged as units.
    pub(crate) units: usize,
}

impl Proof {
    pub(crate) fn new(enabled: bool) -> Self {
        Self { steps: enabled.then(Vec::new), units: 0 }
    }

    #[inline]
    pub(crate) fn log(&mut self, step: impl FnOnce() -> Step) {
        if let Some(steps) = &mut self.steps {
            steps.push(step());
        }
    }

    pub(crate) fn is_on(&self) -> bool {
        self.steps.is_some()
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
