//! What the simplifier claims, step by step. Every premise must be known from the steps before.

use hashbrown::HashMap;

use crate::number::Rational;
use crate::term::Term;

#[derive(Clone, Debug)]
pub(crate) enum Inference {
    Deduce(Deduction),
    /// Two literals imply a third. Each compares the same form, or is `true` or `false`.
    Bound {
        premises: [Term; 2],
        conclusion: Term,
    },
    /// The conclusions hold in every branch of a tree of cases, which is listed depth first.
    Cases {
        branches: Vec<Branch>,
        conclusions: Vec<Term>,
    },
    /// The formulas still hold when nodes in them are replaced. The oldest node comes first.
    Rewrite {
        formulas: Vec<Term>,
        replacements: Vec<Replacement>,
    },
    /// The formulas still hold when each variable is given its value. All else is forgotten.
    Unguard {
        formulas: Vec<Term>,
        solutions: Vec<Guarded>,
    },
    /// Each switch gets a new real that is 1 if it is on and 0 if not. The tables then hold.
    Linearize {
        indicators: HashMap<Term, Term>,
        tables: Vec<Table>,
    },
}

/// The weighted premises add up to the conclusion, which is an atom or a constant. The module
/// `farkas` says how atoms are read.
#[derive(Clone, Debug)]
pub(crate) struct Deduction {
    pub(crate) premises: Vec<(Term, Rational)>,
    pub(crate) conclusion: Term,
}

/// The way from one leaf of a tree of cases to the next, and what follows there.
#[derive(Clone, Debug)]
pub(crate) struct Branch {
    /// Disjunctions and disequalities, each entered at its first case.
    pub(crate) entered: Vec<Term>,
    pub(crate) deductions: Vec<Deduction>,
}

/// The node, once its arguments have been replaced, equals the image.
#[derive(Clone, Debug)]
pub(crate) struct Replacement {
    pub(crate) node: Term,
    pub(crate) image: Term,
    pub(crate) reason: Reason,
}

#[derive(Clone, Debug)]
pub(crate) enum Reason {
    /// The equation or equivalence is known.
    Known,
    /// The two agree wherever these literals on the same form hold.
    Bounds([Term; 2]),
    /// The image is the atom with a real `ite` lifted out: the last of these, after its branches.
    Choice(Vec<Term>),
}

/// `condition → variable = value` is known.
#[derive(Clone, Debug)]
pub(crate) struct Guarded {
    pub(crate) condition: Term,
    pub(crate) variable: Term,
    pub(crate) value: Term,
}

/// `variable = value`, where the value is a term over the indicators of the switches.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub(crate) variable: Term,
    pub(crate) value: Term,
    pub(crate) switches: Vec<Term>,
    /// The formula that decides the variable for each assignment, with a bit for each switch.
    pub(crate) lines: Vec<Term>,
}
