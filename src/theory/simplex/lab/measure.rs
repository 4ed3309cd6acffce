//! The thesis's diagnostics of decisions, taken with a second simplex that plunges each decided
//! atom both ways.
//!
//! Invariant: nothing flows back into the search. The second simplex has its own atoms, point and
//! random numbers, and is told the search's literals only when a decision needs them.

use super::super::Simplex;
use crate::limits::{Limits, UnknownReason};
use crate::options::Options;
use crate::sat::{CheckError, Lit, Theory, Var};
use crate::statistics::counters;
use crate::theory::{Arithmetic, Atoms, Mark};

counters! {
    MeasureCounters {
        /// Decisions on atoms.
        measured_decisions,
        /// Those at which the asserted atoms had a common point.
        consistent_decisions,
        /// Those of the consistent ones at which only one value of the atom kept a point.
        implied_decisions,
        right_false,
        right_saved,
        right_0_pivot,
        right_chosen,
    }
}

/// What each heuristic makes of an atom.
#[derive(Clone, Copy)]
pub(super) struct Guesses {
    pub(super) saved: bool,
    pub(super) at_point: bool,
    pub(super) chosen: bool,
}

enum Finding {
    Inconsistent,
    Open,
    Implied(bool),
}

pub(super) struct Observer {
    judge: Simplex,
    asserted: Vec<Lit>,
    /// How many of those the judge holds. They are consistent.
    told: usize,
    /// The first so many literals are known to be inconsistent.
    refuted: Option<usize>,
    pub(super) counters: MeasureCounters,
}

impl Observer {
    pub(super) fn new() -> Self {
        Self {
            judge: Simplex::new(&Options::default()),
            asserted: Vec::new(),
            told: 0,
            refuted: None,
            counters: MeasureCounters::default(),
        }
    }

    pub(super) fn prepare(&mut self, atoms: &Atoms) {
        self.judge.atoms_mut().clone_from(atoms);
        self.judge.prepare();
    }

    pub(super) fn forget(&mut self, mark: Mark) {
        self.judge.forget(mark);
    }

    pub(super) fn assert(&mut self, lit: Lit) {
        self.asserted.push(lit);
    }

    pub(super) fn backtrack(&mut self, kept: usize) {
        self.asserted.truncate(kept);
        self.refuted = self.refuted.filter(|&length| length <= kept);
        self.told = self.told.min(kept);
        self.judge.backtrack(self.told);
    }

    /// Counts a decision, unless a limit cuts its measurement short.
    pub(super) fn measure(&mut self, atom: Var, guesses: Guesses, limits: &Limits) {
        let Ok(finding) = self.examine(atom, limits) else { return };
        let counters = &mut self.counters;
        counters.measured_decisions += 1;
        counters.consistent_decisions += u64::from(!matches!(finding, Finding::Inconsistent));
        if let Finding::Implied(value) = finding {
            counters.implied_decisions += 1;
            counters.right_false += u64::from(!value);
            counters.right_saved += u64::from(guesses.saved == value);
            counters.right_0_pivot += u64::from(guesses.at_point == value);
            counters.right_chosen += u64::from(guesses.chosen == value);
        }
    }

    fn examine(&mut self, atom: Var, limits: &Limits) -> Result<Finding, UnknownReason> {
        if self.refuted.is_some() {
            return Ok(Finding::Inconsistent);
        }
        let holds = self.allows(atom.positive(), limits)?;
        Ok(match (holds, self.allows(!atom.positive(), limits)?) {
            (true, true) => Finding::Open,
            (true, false) | (false, true) => Finding::Implied(holds),
            (false, false) => {
                self.refuted = Some(self.asserted.len());
                Finding::Inconsistent
            }
        })
    }

    /// Whether the asserted literals and this one have a common point.
    fn allows(&mut self, lit: Lit, limits: &Limits) -> Result<bool, UnknownReason> {
        let mut untold = self.asserted[self.told..].iter().chain([&lit]);
        let verdict = untold.try_for_each(|&lit| self.judge.assert(lit));
        let verdict = verdict.and_then(|()| self.judge.check(true, limits));
        if verdict.is_ok() {
            self.told = self.asserted.len();
        }
        self.judge.backtrack(self.told);
        match verdict {
            Ok(()) => Ok(true),
            Err(CheckError::Conflict) => Ok(false),
            Err(CheckError::Limit(reason)) => Err(reason),
        }
    }
}
