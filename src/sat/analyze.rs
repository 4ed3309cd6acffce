//! Conflict analysis: the first-UIP clause, and the assumptions behind a failure.

use super::trail::{Reason, Trail};
use super::{Lit, Sat, Step, Theory, Var};
use crate::index::IdVec;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    Unseen,
    /// Met on the way from the conflict.
    Seen,
    /// Implied by the learnt clause's other literals.
    Removable,
    /// Known not to be so implied.
    Needed,
}

#[derive(Default)]
pub(super) struct Analysis {
    pub(super) marks: IdVec<Var, Mark>,
    /// Every variable with a mark.
    pub(super) marked: Vec<Var>,
    /// The variables to credit with the conflict.
    involved: Vec<Var>,
    pub(super) learnt: Vec<Lit>,
    pub(super) levels: LevelSet,
    /// The depth-first search of minimisation: a variable and the next of its antecedents.
    pub(super) stack: Vec<(Var, usize)>,
}

impl Analysis {
    pub(super) fn resize(&mut self, variables: usize) {
        self.marks.resize(variables, Mark::Unseen);
    }

    #[inline]
    pub(super) fn mark(&mut self, var: Var, mark: Mark) {
        self.marks[var] = mark;
        self.marked.push(var);
    }

    /// Credits a variable with the conflict, unless it is already.
    #[inline]
    fn involve(&mut self, var: Var) {
        if self.marks[var] != Mark::Seen {
            self.mark(var, Mark::Seen);
            self.involved.push(var);
        }
    }

    pub(super) fn clear_marks(&mut self) {
        for var in self.marked.drain(..) {
            self.marks[var] = Mark::Unseen;
        }
    }

    /// Takes in a false literal. Returns whether it is new and on the conflict's level.
    #[inline]
    fn meet(&mut self, lit: Lit, trail: &Trail) -> bool {
        let level = trail.level_of(lit.var());
        if level == 0 || self.marks[lit.var()] != Mark::Unseen {
            return false;
        }
        self.mark(lit.var(), Mark::Seen);
        if level < trail.level() {
            self.learnt.push(lit);
        }
        level == trail.level()
    }
}

/// The decision levels of some literals.
#[derive(Default)]
pub(super) struct LevelSet {
    stamps: Vec<u64>,
    now: u64,
}

impl LevelSet {
    /// Becomes the set of these literals' levels, and returns its size: their glue.
    pub(super) fn fill(&mut self, literals: &[Lit], trail: &Trail) -> u32 {
        self.now += 1;
        if self.stamps.len() <= trail.level() as usize {
            self.stamps.resize(trail.level() as usize + 1, 0);
        }
        let mut glue = 0;
        for lit in literals {
            let stamp = &mut self.stamps[trail.level_of(lit.var()) as usize];
            glue += u32::from(std::mem::replace(stamp, self.now) != self.now);
        }
        glue
    }

    pub(super) fn contains(&self, level: u32) -> bool {
        self.stamps[level as usize] == self.now
    }
}

impl Sat {
    /// Learns a clause from `self.conflict`, backjumps and asserts it; or finds the refutation.
    pub(super) fn learn_from_conflict<T: Theory + ?Sized>(&mut self, theory: &mut T) {
        self.counters.conflicts += 1;
        debug_assert!(self.conflict.iter().all(|&lit| self.trail.is_false(lit)));
        // A theory may notice a conflict levels after it arose.
        self.backtrack(self.trail.highest_level(&self.conflict), theory);
        if self.trail.level() == 0 {
            self.refuted = true;
            return;
        }
        self.resolve_to_first_uip(theory);
        self.analysis.involved.clone_from(&self.analysis.marked);
        self.minimize(theory);
        self.involve_reasons();
        self.order.bump_all(&self.analysis.involved);
        self.analysis.clear_marks();

        let mut learnt = std::mem::take(&mut self.analysis.learnt);
        debug_assert!(self.trail.highest_level(&learnt[1..]) < self.trail.level());
        let glue = self.analysis.levels.fill(&learnt, &self.trail) - 1;
        self.counters.learnt_literals += learnt.len() as u64;
        self.restarts.count_conflict();
        self.strategy.conflicts += 1;
        self.proof.log(|| Step::Learnt(learnt.clone()));
        self.outbox.iter_mut().for_each(|outbox| outbox.offer_learnt(&learnt, glue));
        let highest = (1..learnt.len()).max_by_key(|&at| self.trail.level_of(learnt[at].var()));
        if let Some(highest) = highest {
            learnt.swap(1, highest);
            let level = self.trail.level_of(learnt[1].var());
            let target = self.backjump_target(level);
            self.backtrack(target, theory);
            let reason = self.attach(&learnt, Some(glue));
            self.trail.assign(learnt[0], reason);
            self.trail.set_level(learnt[0].var(), level);
        } else {
            self.backtrack(0, theory);
            self.trail.assign(learnt[0], Reason::None);
        }
        self.analysis.learnt = learnt;
    }

    /// Leaves the clause in `analysis.learnt`, with its one literal of this level first.
    fn resolve_to_first_uip<T: Theory + ?Sized>(&mut self, theory: &mut T) {
        self.analysis.learnt.clear();
        self.analysis.learnt.push(Lit::default());
        let mut open = 0;
        for &lit in &self.conflict {
            open += usize::from(self.analysis.meet(lit, &self.trail));
        }
        for position in (0..self.trail.literals.len()).rev() {
            let lit = self.trail.literals[position];
            if self.analysis.marks[lit.var()] == Mark::Unseen
                || self.trail.level_of(lit.var()) < self.trail.level()
            {
                continue;
            }
            open -= 1;
            if open == 0 {
                self.analysis.learnt[0] = !lit;
                return;
            }
            let reason = self.explained_reason(lit.var(), theory);
            if let Reason::Clause(clause) = reason {
                self.mark_used(clause);
            }
            for &antecedent in reason.antecedents(&self.clauses) {
                open += usize::from(self.analysis.meet(antecedent, &self.trail));
            }
        }
    }

    /// Also credits the variables that implied the learnt clause's literals (Liang, Ganesh, Poupart
    /// and Czarnecki, "Learning Rate Based Branching Heuristic for SAT Solvers").
    fn involve_reasons(&mut self) {
        for index in 0..self.analysis.learnt.len() {
            let reason = self.trail.reason(self.analysis.learnt[index].var());
            for var in reason.antecedents(&self.clauses).iter().map(|lit| lit.var()) {
                if self.trail.level_of(var) > 0 {
                    self.analysis.involve(var);
                }
            }
        }
    }

    /// The false assumption `failed`, and the earlier ones that made it false.
    pub(crate) fn assumptions_behind<T: Theory + ?Sized>(
        &mut self,
        failed: Lit,
        theory: &mut T,
    ) -> Vec<Lit> {
        let mut core = self.decisions_behind(&[failed], theory);
        core.insert(0, failed);
        core
    }

    /// The decisions and assumptions that gave these literals their values, newest first.
    pub(crate) fn decisions_behind<T: Theory + ?Sized>(
        &mut self,
        literals: &[Lit],
        theory: &mut T,
    ) -> Vec<Lit> {
        let mut decisions = Vec::new();
        literals.iter().for_each(|lit| self.analysis.mark(lit.var(), Mark::Seen));
        for position in (self.trail.end_of(0)..self.trail.literals.len()).rev() {
            let lit = self.trail.literals[position];
            if self.analysis.marks[lit.var()] == Mark::Unseen {
                continue;
            }
            let reason = self.explained_reason(lit.var(), theory);
            if reason == Reason::None {
                decisions.push(lit);
            }
            for antecedent in reason.antecedents(&self.clauses) {
                self.analysis.mark(antecedent.var(), Mark::Seen);
            }
        }
        self.analysis.clear_marks();
        decisions
    }
}
