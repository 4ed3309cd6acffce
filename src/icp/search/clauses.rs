//! Clauses of bounds, each watched at its first two literals.
//!
//! Invariant: no two literals of a clause bound the same side.

use super::graph::Ends;
use crate::icp::network::Bound;
use crate::index::IdVec;
use crate::options::IcpSchedules;
use crate::sat::Lit;

struct Clause {
    literals: Box<[Bound]>,
    /// When it was last learnt or found to propagate. `None` if it must stay.
    used: Option<u64>,
}

#[derive(Clone, Copy)]
struct Watch {
    /// The negation of the watched literal.
    trigger: Bound,
    clause: u32,
}

pub(super) struct Clauses {
    clauses: Vec<Clause>,
    /// By the side of the trigger.
    watches: IdVec<Lit, Vec<Watch>>,
    learnt: usize,
    reduce_at: usize,
    /// Counts the watches and literals looked at.
    pub(super) ticks: u64,
}

impl Clauses {
    pub(super) fn new(sides: usize, schedules: &IcpSchedules) -> Self {
        let watches = (0..sides).map(|_| Vec::new()).collect();
        Self {
            clauses: Vec::new(),
            watches,
            learnt: 0,
            reduce_at: schedules.icp_first_reduction as usize,
            ticks: 0,
        }
    }

    /// Takes two literals or more. The first two must be the last to have become false, if any has.
    pub(super) fn add(&mut self, literals: &[Bound], is_learnt: bool) {
        self.learnt += usize::from(is_learnt);
        self.attach(Clause { literals: literals.into(), used: is_learnt.then_some(self.ticks) });
    }

    fn attach(&mut self, clause: Clause) {
        for &literal in &clause.literals[..2] {
            let watch = Watch { trigger: !literal, clause: self.clauses.len() as u32 };
            self.watches[watch.trigger.side].push(watch);
        }
        self.clauses.push(clause);
    }

    /// The next clause, among the watches of a narrowed side from `position` on, in which all
    /// literals but the first are false and the first is not true.
    #[inline]
    pub(super) fn next_unit(
        &mut self,
        side: Lit,
        position: &mut usize,
        ends: &Ends,
    ) -> Option<&[Bound]> {
        while let Some(&watch) = self.watches[side].get(*position) {
            *position += 1;
            self.ticks += 1;
            if !ends.entails(watch.trigger) {
                continue;
            }
            let clause = &mut self.clauses[watch.clause as usize];
            let literals = &mut clause.literals;
            if literals[0].side == !side {
                literals.swap(0, 1);
            }
            self.ticks += 4;
            if ends.entails(literals[0]) {
                continue;
            }
            self.ticks += literals.len() as u64;
            let Some(other) = (2..literals.len()).find(|&at| !ends.entails(!literals[at])) else {
                clause.used = clause.used.map(|_| self.ticks);
                return Some(&self.clauses[watch.clause as usize].literals);
            };
            literals.swap(1, other);
            self.watches[!literals[1].side].push(Watch { trigger: !literals[1], ..watch });
            *position -= 1;
            self.watches[side].swap_remove(*position);
        }
        None
    }

    /// When due, drops the half of the learnt clauses that has been idle longest, and those that
    /// hold at level 0. The graph has its own copy of each reason.
    pub(super) fn reduce(&mut self, root: &Ends, schedules: &IcpSchedules) {
        if self.learnt < self.reduce_at {
            return;
        }
        self.reduce_at += schedules.icp_reduction_step as usize;
        let mut times: Vec<u64> = self.clauses.iter().filter_map(|clause| clause.used).collect();
        let median = *times.select_nth_unstable(self.learnt / 2).1;
        self.watches.iter_mut().for_each(Vec::clear);
        self.learnt = 0;
        for clause in std::mem::take(&mut self.clauses) {
            let is_idle = clause.used.is_some_and(|used| used < median);
            if !is_idle && !clause.literals.iter().any(|&literal| root.entails(literal)) {
                self.learnt += usize::from(clause.used.is_some());
                self.attach(clause);
            }
        }
    }
}
