//! Decides only what the formula still needs.
//!
//! The formula is true once every asserted clause is, and every clause that defines a true gate.
//! Walking through those finds the next one that is open; variables in no such clause may stay
//! without a value.

use super::{Lit, Sat, Theory, Trail};
use crate::index::IdVec;

/// The most binary clauses of a gate that are searched for an atom which would cost a pivot.
const LOOKAHEAD: usize = 50;

/// The end of a chain of goals.
const NONE: u32 = u32::MAX;

/// A clause that must hold, always or once its premise does.
struct Goal {
    end: u32,
    premise: Option<Lit>,
    /// The goal with the same premise that was added before.
    previous: u32,
}

/// How far the goals are known to hold.
#[derive(Clone, Copy, Default)]
struct Cursor {
    asserted: u32,
    trail: u32,
    /// Where to go on in the chain of the literal at `trail`, so that a long one is read once.
    chained: Option<u32>,
}

#[derive(Default)]
pub(super) struct Goals {
    goals: Vec<Goal>,
    literals: Vec<Lit>,
    asserted: Vec<u32>,
    /// The last goal of each premise.
    chains: IdVec<Lit, u32>,
    /// The same for goals of a single literal. Unit propagation sees to those, so the search never
    /// walks through them.
    unit_chains: IdVec<Lit, u32>,
    cursor: Cursor,
    /// Levels, each with where the cursor last stood in it, to be restored on backtracking.
    saved: Vec<(u32, Cursor)>,
}

impl Goals {
    pub(super) fn resize(&mut self, variables: usize) {
        self.chains.resize(2 * variables, NONE);
        self.unit_chains.resize(2 * variables, NONE);
    }

    pub(super) fn len(&self) -> usize {
        self.goals.len()
    }

    pub(super) fn add(&mut self, premise: Option<Lit>, clause: &[Lit], trail: &Trail) {
        if clause.is_empty() || clause.len() == 1 && premise.is_none() {
            return;
        }
        let chains = if clause.len() == 1 { &mut self.unit_chains } else { &mut self.chains };
        let index = self.goals.len() as u32;
        let previous = premise.map_or(NONE, |lit| std::mem::replace(&mut chains[lit], index));
        self.asserted.extend(premise.is_none().then_some(index));
        self.literals.extend_from_slice(clause);
        self.goals.push(Goal { end: self.literals.len() as u32, premise, previous });
        if clause.len() > 1 && premise.is_some_and(|lit| trail.is_true(lit)) {
            self.rewind(0);
        }
    }

    /// Keeps the oldest goals. The first so many literals of the root level are `unchanged`.
    pub(super) fn truncate(&mut self, length: usize, unchanged: usize) {
        for (offset, goal) in self.goals.drain(length..).enumerate().rev() {
            match goal.premise {
                Some(lit) if self.unit_chains[lit] as usize == length + offset => {
                    self.unit_chains[lit] = goal.previous;
                }
                Some(lit) => self.chains[lit] = goal.previous,
                None => drop(self.asserted.pop()),
            }
        }
        self.literals.truncate(self.goals.last().map_or(0, |goal| goal.end as usize));
        self.rewind(unchanged);
    }

    /// At the root level, has the cursor read the trail again from `position` at the latest.
    fn rewind(&mut self, position: usize) {
        self.cursor = Cursor {
            asserted: self.cursor.asserted.min(self.asserted.len() as u32),
            trail: self.cursor.trail.min(position as u32),
            chained: None,
        };
        self.saved.clear();
        self.saved.push((0, self.cursor));
    }

    pub(super) fn backtrack(&mut self, level: u32) {
        while self.saved.pop_if(|entry| entry.0 > level).is_some() {}
        self.cursor = self.saved.last().map_or(Cursor::default(), |entry| entry.1);
    }

    fn clause(&self, goal: u32) -> &[Lit] {
        let start = goal.checked_sub(1).map_or(0, |previous| self.goals[previous as usize].end);
        &self.literals[start as usize..self.goals[goal as usize].end as usize]
    }

    /// The goals that must hold under this assignment.
    pub(super) fn due(&self, trail: &Trail) -> impl Iterator<Item = &[Lit]> {
        let is_due =
            |&goal: &u32| self.goals[goal as usize].premise.is_none_or(|lit| trail.is_true(lit));
        (0..self.goals.len() as u32).filter(is_due).map(|goal| self.clause(goal))
    }

    /// Those of them that have two literals.
    pub(super) fn pairs(&self, trail: &Trail) -> Vec<[Lit; 2]> {
        self.due(trail).filter_map(|goal| goal.try_into().ok()).collect()
    }

    /// The goals without a premise.
    pub(super) fn asserted(&self) -> impl Iterator<Item = &[Lit]> {
        self.asserted.iter().map(|&goal| self.clause(goal))
    }

    /// The goals that must hold once a gate does.
    pub(super) fn defining(&self, gate: Lit) -> impl Iterator<Item = &[Lit]> {
        let link = |goal: u32| (goal != NONE).then_some(goal);
        let chain = move |last| {
            std::iter::successors(link(last), move |&goal| link(self.goals[goal as usize].previous))
        };
        chain(self.chains[gate]).chain(chain(self.unit_chains[gate])).map(|goal| self.clause(goal))
    }

    /// A goal without a true literal.
    pub(super) fn next_open(&mut self, trail: &Trail) -> Option<u32> {
        let is_open =
            |goals: &Self, goal| !goals.clause(goal).iter().any(|&lit| trail.is_true(lit));
        let found = loop {
            if let Some(&lit) = trail.literals.get(self.cursor.trail as usize) {
                let link = |goal: u32| (goal != NONE).then_some(goal);
                let first = self.cursor.chained.or(link(self.chains[lit]));
                let mut chain =
                    std::iter::successors(first, |&g| link(self.goals[g as usize].previous));
                self.cursor.chained = chain.find(|&goal| is_open(self, goal));
                if self.cursor.chained.is_some() {
                    break self.cursor.chained;
                }
                self.cursor.trail += 1;
            } else if let Some(&goal) = self.asserted.get(self.cursor.asserted as usize) {
                if is_open(self, goal) {
                    break Some(goal);
                }
                self.cursor.asserted += 1;
            } else {
                break None;
            }
        };
        self.saved.pop_if(|entry| entry.0 == trail.level());
        self.saved.push((trail.level(), self.cursor));
        found
    }
}

/// How well making a literal true fits the polarity heuristic.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Fit {
    /// It is, or at once implies, an atom with the value that the heuristic would not give it.
    Against,
    Harmless,
    Preferred,
}

impl Sat {
    /// A decision towards an open goal, if there is one.
    pub(super) fn justify<T: Theory + ?Sized>(&mut self, theory: &mut T) -> Option<Lit> {
        let goal = self.goals.next_open(&self.trail)?;
        let mut best: Option<((Fit, f64), Lit)> = None;
        for index in 0..self.goals.clause(goal).len() {
            let lit = self.goals.clause(goal)[index];
            if !self.trail.is_false(lit) {
                let merit = (self.fit(lit, theory), self.order.activity(lit.var()));
                if best.is_none_or(|best| merit > best.0) {
                    best = Some((merit, lit));
                }
            }
        }
        let ((fit, _), lit) = best.expect("propagation leaves no clause false");
        // An atom always gets the value that the polarity heuristic prefers. If that does not
        // satisfy the goal, the next decision tries another of its literals.
        Some(lit.negate_if(fit == Fit::Against && self.is_atom[lit.var()]))
    }

    fn fit<T: Theory + ?Sized>(&mut self, lit: Lit, theory: &mut T) -> Fit {
        let preferred = self.choose_value(lit.var(), theory) == lit.is_positive();
        if self.is_atom[lit.var()] {
            return if preferred { Fit::Preferred } else { Fit::Against };
        }
        for index in 0..self.watches.binary[!lit].len().min(LOOKAHEAD) {
            let implied = self.watches.binary[!lit][index];
            if self.is_atom[implied.var()]
                && !self.trail.is_assigned(implied.var())
                && self.choose_value(implied.var(), theory) != implied.is_positive()
            {
                return Fit::Against;
            }
        }
        if preferred { Fit::Preferred } else { Fit::Harmless }
    }
}
