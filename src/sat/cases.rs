//! Proof by cases: a long search refutes the literals of its widest clause one at a time.
//!
//! "The property fails at some step" is such a clause. Left to its activities, the search works on
//! all steps at once. Taken in order, each step's refutation builds on the clauses of the last.
//!
//! A case is only the first decision after each restart, so it is refuted by ordinary learning.
//! Which end of the clause holds the easy cases is unknown. The search stays at one end while it
//! makes progress there, then tries the other, and then goes without a case for a while.

use std::collections::VecDeque;

use super::{Lit, Sat};
use crate::options::CdclSchedules;

/// Where the search spends its conflicts at present.
#[derive(Clone, Copy, PartialEq)]
enum Turn {
    First,
    Last,
    NoCase,
}

pub(super) struct Cases {
    open: VecDeque<Lit>,
    turn: Turn,
    /// The count of conflicts when the present case or turn began.
    start: u64,
    /// The conflicts that any case may take. It doubles in each round of turns.
    budget: u64,
    /// For each turn, the conflicts in it that ended in a refuted case. They earn it more.
    credit: [u64; 3],
}

impl Cases {
    fn current(&self) -> Option<Lit> {
        match self.turn {
            Turn::First => self.open.front().copied(),
            Turn::Last => self.open.back().copied(),
            Turn::NoCase => None,
        }
    }

    /// Moves from a refuted case to its neighbour.
    fn close_current(&mut self, conflicts: u64) {
        let _ = if self.turn == Turn::Last { self.open.pop_back() } else { self.open.pop_front() };
        self.credit[self.turn as usize] += conflicts - self.start;
        self.start = conflicts;
    }

    fn end_turn_if_due(&mut self, conflicts: u64, schedules: &CdclSchedules) {
        let allowed = match self.turn {
            Turn::NoCase => self.budget.saturating_mul(schedules.case_rest),
            turn => self.budget.saturating_add(2 * self.credit[turn as usize]),
        };
        if conflicts - self.start < allowed {
            return;
        }
        self.start = conflicts;
        self.turn = match self.turn {
            Turn::First => Turn::Last,
            Turn::Last => Turn::NoCase,
            Turn::NoCase => {
                self.budget = self.budget.saturating_mul(2);
                Turn::First
            }
        };
    }
}

impl Sat {
    /// The case to decide, if any. The trail must hold the assumptions and no other decision.
    pub(super) fn next_case(&mut self) -> Option<Lit> {
        let conflicts = self.strategy.conflicts;
        if self.strategy.cases.is_none() && self.are_cases_due() {
            let (open, budget) = (self.widest_goal(), self.schedules.case_conflicts);
            self.strategy.cases =
                Some(Cases { open, turn: Turn::First, start: conflicts, budget, credit: [0; 3] });
        }
        let cases = self.strategy.cases.as_mut()?;
        while let Some(case) = cases.current().filter(|case| self.trail.is_assigned(case.var())) {
            if self.trail.is_true(case) {
                cases.open.clear();
            } else {
                self.counters.refuted_cases += 1;
                log::debug!("a case is refuted after {conflicts} conflicts");
                cases.close_current(conflicts);
            }
        }
        cases.end_turn_if_due(conflicts, &self.schedules);
        cases.current().filter(|case| !self.trail.is_assigned(case.var()))
    }

    /// Where the theory finds many of the conflicts, cases cost more than they gain. So they do
    /// in a search that has come far without them.
    fn are_cases_due(&self) -> bool {
        let window = self.schedules.first_case..self.schedules.last_case;
        self.techniques.cases
            && window.contains(&self.strategy.conflicts)
            && self.theory_share_is_within(self.schedules.case_theory_percent)
    }

    /// The open literals of the clause that has the most, if they are enough to be worth the while.
    /// Atoms do not count, since their values are left to the polarity heuristic.
    fn widest_goal(&self) -> VecDeque<Lit> {
        let is_case = |lit: &&Lit| !self.trail.is_assigned(lit.var()) && !self.is_atom[lit.var()];
        let is_open = |goal: &&[Lit]| !goal.iter().any(|&lit| self.trail.is_true(lit));
        let open = self.goals.due(&self.trail).filter(is_open);
        let widest = open.max_by_key(|goal| goal.iter().filter(is_case).count());
        let cases: VecDeque<Lit> = widest.into_iter().flatten().filter(is_case).copied().collect();
        if (cases.len() as u64) < self.schedules.fewest_cases {
            return VecDeque::new();
        }
        log::info!("the search drags on: taking {} cases one at a time", cases.len());
        cases
    }
}
