//! Replaces all the literals that a learnt clause has on one level by that level's unique
//! implication point (Fleury and Biere, "Efficient All-UIP Learned Clause Minimization").
//!
//! It does so only where no literal of a lower level must be added, so the clause gets shorter and
//! keeps its glue. That costs more than it saves in short searches, and is left to long ones.

use std::cmp::Reverse;

use super::analyze::Mark;
use super::trail::Reason;
use super::{Lit, Sat, Theory, Var};

impl Sat {
    /// Follows minimisation, whose marks tell which literals the clause implies.
    pub(super) fn shrink<T: Theory + ?Sized>(&mut self, theory: &mut T) {
        let mut learnt = std::mem::take(&mut self.analysis.learnt);
        // From the highest level down, so that the marks below the level at hand are still exact.
        learnt[1..].sort_unstable_by_key(|lit| Reverse(self.trail.level_of(lit.var())));
        let (mut start, mut kept) = (1, 1);
        while let Some(first) = learnt.get(start) {
            let level = self.trail.level_of(first.var());
            let on_level = |lit: &&Lit| self.trail.level_of(lit.var()) == level;
            let end = start + learnt[start..].iter().take_while(on_level).count();
            if end - start > 1
                && let Some(point) = self.implication_point(&learnt[start..end], level, theory)
            {
                self.counters.shrunk_literals += (end - start - 1) as u64;
                self.analysis.involve(point.var());
                learnt[kept] = !point;
                kept += 1;
            } else {
                learnt.copy_within(start..end, kept);
                kept += end - start;
            }
            start = end;
        }
        learnt.truncate(kept);
        self.analysis.learnt = learnt;
    }

    /// The one true literal of the level that, with the clause's lower levels, falsifies the `block`.
    fn implication_point<T: Theory + ?Sized>(
        &mut self,
        block: &[Lit],
        level: u32,
        theory: &mut T,
    ) -> Option<Lit> {
        self.analysis.frontier.clear();
        self.analysis.frontier.extend(block.iter().map(|lit| self.trail.position_of(lit.var())));
        loop {
            let position = self.analysis.frontier.pop()?;
            while self.analysis.frontier.peek() == Some(&position) {
                self.analysis.frontier.pop();
            }
            let lit = self.trail.literals[position as usize];
            if self.analysis.frontier.is_empty() {
                return Some(lit);
            }
            let reason = self.explained_reason(lit.var(), theory);
            debug_assert_ne!(reason, Reason::None, "a decision comes first in its level");
            for index in 0..reason.antecedents(&self.clauses).len() {
                let var = reason.antecedents(&self.clauses)[index].var();
                if self.trail.level_of(var) == level {
                    self.analysis.frontier.push(self.trail.position_of(var));
                } else if !self.follows_from_clause(var, theory) {
                    return None;
                }
            }
        }
    }

    fn follows_from_clause<T: Theory + ?Sized>(&mut self, var: Var, theory: &mut T) -> bool {
        let level = self.trail.level_of(var);
        match self.analysis.marks[var] {
            _ if level == 0 => true,
            Mark::Seen | Mark::Removable => true,
            Mark::Needed => false,
            Mark::Unseen => {
                let follows = self.analysis.levels.contains(level) && self.is_implied(var, theory);
                self.analysis.mark(var, if follows { Mark::Removable } else { Mark::Needed });
                follows
            }
        }
    }
}
