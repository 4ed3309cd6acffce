//! Drops the literals of a learnt clause that its other literals imply (Sörensson and Biere,
//! "Minimizing Learned Clauses").

use super::analyze::Mark;
use super::trail::Reason;
use super::{Sat, Theory, Var};

impl Sat {
    pub(super) fn minimize<T: Theory + ?Sized>(&mut self, theory: &mut T) {
        let mut learnt = std::mem::take(&mut self.analysis.learnt);
        self.analysis.levels.fill(&learnt, &self.trail);
        let asserting = learnt[0];
        learnt.retain(|&lit| lit == asserting || !self.is_implied(lit.var(), theory));
        self.analysis.learnt = learnt;
    }

    /// Whether every path back from `start` ends in the learnt clause or at the root level.
    fn is_implied<T: Theory + ?Sized>(&mut self, start: Var, theory: &mut T) -> bool {
        if self.trail.reason(start) == Reason::None {
            return false;
        }
        self.analysis.stack.clear();
        let (mut var, mut next) = (start, 0);
        loop {
            let reason = self.explained_reason(var, theory);
            let Some(antecedent) = reason.antecedents(&self.clauses).get(next).map(|lit| lit.var())
            else {
                let Some(parent) = self.analysis.stack.pop() else { return true };
                self.analysis.mark(var, Mark::Removable);
                (var, next) = parent;
                continue;
            };
            next += 1;
            let (mark, level) = (self.analysis.marks[antecedent], self.trail.level_of(antecedent));
            if level == 0 || matches!(mark, Mark::Seen | Mark::Removable) {
                continue;
            }
            self.analysis.stack.push((var, next));
            if mark == Mark::Needed
                || self.trail.reason(antecedent) == Reason::None
                || !self.analysis.levels.contains(level)
            {
                for index in 1..self.analysis.stack.len() {
                    self.analysis.mark(self.analysis.stack[index].0, Mark::Needed);
                }
                return false;
            }
            (var, next) = (antecedent, 0);
        }
    }
}
