//! What the simplifier claims, step by step. Every premise must be known from the steps before.
//!
//! Each conclusion follows from its premises, once every indicator is read as `(ite switch 1 0)`.

use hashbrown::{HashMap, HashSet};

use crate::number::Rational;
use crate::term::{Term, Terms};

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
        premises: Vec<Term>,
        branches: Vec<Branch>,
        conclusions: Vec<Term>,
    },
    /// The formulas still hold when nodes in them are replaced. The oldest node comes first.
    Rewrite {
        formulas: Vec<Term>,
        replacements: Vec<Replacement>,
        /// What each formula becomes.
        images: Vec<Term>,
    },
    /// The formulas still hold when each variable is replaced by its value, since it matters in
    /// them only under its condition.
    Unguard {
        formulas: Vec<Term>,
        solutions: Vec<Guarded>,
        images: Vec<Term>,
    },
    /// Each switch gets a new real that is 1 if it is on and 0 if not. The tables then hold.
    Linearize {
        indicators: HashMap<Term, Term>,
        tables: Vec<Table>,
        /// The equation of each table; that each switch is on exactly when its indicator is at
        /// least 1; and for each indicator its two bounds, and that it is at one of them.
        conclusions: Vec<Term>,
    },
}

/// The weighted premises add up to the conclusion, which is an atom or a constant. The module
/// `certify::farkas` says how atoms are read.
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
    /// This known formula is their equation or equivalence. For a real `ite`, it is that of the node
    /// before its arguments were replaced.
    Known(Term),
    /// The two agree wherever these literals on the same form hold.
    Bounds([Term; 2]),
    /// The image is the atom with a real `ite` lifted out: the last of these, after its branches.
    Lifted(Vec<Term>),
    /// Likewise, where so many `ite`s along the else branches test one term against different
    /// constants: each test implies its lifted branch, and one of them or the rest holds.
    CaseTable(Vec<Term>, usize),
    /// The image spells the node out over the values that these known disjunctions give its
    /// variables: the two of an equation, or the one of each argument of a `distinct`.
    Values(Vec<Term>),
}

/// The premise is `condition → variable = value`.
#[derive(Clone, Debug)]
pub(crate) struct Guarded {
    pub(crate) premise: Term,
    pub(crate) condition: Term,
    pub(crate) variable: Term,
    pub(crate) value: Term,
}

/// `variable = value`, where the value is a term over the indicators of the switches. The variable
/// may be an `ite` of two constants: its switch is then its condition, and both lines are `true`.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub(crate) variable: Term,
    pub(crate) value: Term,
    pub(crate) switches: Vec<Term>,
    /// The formula that decides the variable for each assignment, with a bit for each switch.
    pub(crate) lines: Vec<Term>,
}

impl Inference {
    pub(crate) fn conclusions(&self) -> &[Term] {
        match self {
            Self::Deduce(Deduction { conclusion, .. }) | Self::Bound { conclusion, .. } => {
                std::slice::from_ref(conclusion)
            }
            Self::Cases { conclusions, .. } | Self::Linearize { conclusions, .. } => conclusions,
            Self::Rewrite { images, .. } | Self::Unguard { images, .. } => images,
        }
    }

    /// The premises of the conclusions at these positions.
    pub(crate) fn premises(&self, needed: &[usize], terms: &Terms) -> Vec<Term> {
        match self {
            Self::Deduce(deduction) => deduction.premises.iter().map(|pair| pair.0).collect(),
            Self::Bound { premises, .. } => premises.to_vec(),
            Self::Cases { premises, .. } => premises.clone(),
            Self::Rewrite { formulas, replacements, .. } => {
                let mut premises = select(formulas, needed);
                for replacement in below(&premises, replacements, |r| r.node, terms) {
                    match &replacement.reason {
                        Reason::Known(premise) => premises.push(*premise),
                        Reason::Values(domains) => premises.extend(domains),
                        Reason::Bounds(bounds) => premises.extend(bounds),
                        Reason::Lifted(_) | Reason::CaseTable(..) => {}
                    }
                }
                premises
            }
            Self::Unguard { formulas, solutions, .. } => {
                let mut premises = select(formulas, needed);
                let used = below(&premises, solutions, |solution| solution.variable, terms);
                premises.extend(used.iter().map(|solution| solution.premise));
                premises
            }
            Self::Linearize { tables, .. } => {
                let used = needed.iter().filter_map(|&at| tables.get(at));
                used.flat_map(|table| table.lines.iter().copied()).collect()
            }
        }
    }

    /// An inference that has the conclusions at these positions, and needs only their premises.
    pub(crate) fn restricted(&self, needed: &[usize], terms: &Terms) -> Self {
        match self {
            Self::Deduce(_) | Self::Bound { .. } | Self::Cases { .. } => self.clone(),
            Self::Rewrite { formulas, replacements, images } => {
                let (formulas, images) = (select(formulas, needed), select(images, needed));
                let used = below(&formulas, replacements, |r| r.node, terms);
                Self::Rewrite {
                    replacements: used.into_iter().cloned().collect(),
                    formulas,
                    images,
                }
            }
            Self::Unguard { formulas, solutions, images } => {
                let (formulas, images) = (select(formulas, needed), select(images, needed));
                let used = below(&formulas, solutions, |solution| solution.variable, terms);
                Self::Unguard { solutions: used.into_iter().cloned().collect(), formulas, images }
            }
            Self::Linearize { indicators, tables: all, conclusions } => {
                let used = &needed[..needed.partition_point(|&at| at < all.len())];
                let conclusions = [&select(conclusions, used), &conclusions[all.len()..]].concat();
                let (indicators, tables) = (indicators.clone(), select(all, used));
                Self::Linearize { indicators, tables, conclusions }
            }
        }
    }
}

fn select<T: Clone>(all: &[T], positions: &[usize]) -> Vec<T> {
    positions.iter().map(|&at| all[at].clone()).collect()
}

/// The items whose node occurs in one of the formulas.
fn below<'a, T>(
    formulas: &[Term],
    items: &'a [T],
    node: impl Fn(&T) -> Term,
    terms: &Terms,
) -> Vec<&'a T> {
    let (mut reached, mut pending) = (HashSet::new(), formulas.to_vec());
    while let Some(term) = pending.pop() {
        if reached.insert(term.positive()) {
            pending.extend(terms.arguments(term));
        }
    }
    items.iter().filter(|item| reached.contains(&node(item))).collect()
}
