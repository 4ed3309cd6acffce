//! First-fail decisions for finite choices (Haralick and Elliott, "Increasing Tree Search Efficiency
//! for Constraint Satisfaction Problems").
//!
//! A *choice* is a wide clause that must hold, such as "the queen is in one of these columns". Where
//! there are many, deciding the one with the fewest literals left often finds a model that
//! activities would take thousands of conflicts to reach. It is poor at refuting, so it only gets
//! the runs after restarts 1, 4, 9, … of a check, and only while the theory finds few conflicts.

use super::{Lit, Sat};

/// One run of such decisions, which ends at the next restart.
pub(super) struct FirstFail {
    choices: Vec<Vec<Lit>>,
    /// How many more literals the run may look at.
    reads: u64,
    /// The level from which all choices were last seen to hold.
    settled: u32,
}

impl Sat {
    /// After a restart: starts such a run if it is its turn, and else ends the last.
    pub(super) fn plan_first_fail(&mut self) {
        self.strategy.first_fail = None;
        let restarts = self.strategy.restarts;
        if !self.techniques.first_fail
            || restarts.isqrt().pow(2) != restarts
            || !self.theory_share_is_within(self.schedules.choice_theory_percent)
        {
            return;
        }
        // The values of atoms are left to the polarity heuristic.
        let is_choice = |goal: &&[Lit]| {
            goal.len() as u64 >= self.schedules.choice_width
                && goal.iter().all(|lit| !self.is_atom[lit.var()] && !self.trail.is_true(*lit))
        };
        let choices: Vec<_> =
            self.goals.due(&self.trail).filter(is_choice).map(<[Lit]>::to_vec).collect();
        if choices.len() as u64 >= self.schedules.fewest_choices {
            let reads = self.schedules.first_fail_reads.saturating_mul(self.counters.propagations);
            self.strategy.first_fail = Some(FirstFail { choices, reads, settled: u32::MAX });
        }
    }

    /// During such a run, a random literal of the open choice that has the fewest left.
    pub(super) fn first_fail(&mut self) -> Option<Lit> {
        let run = self.strategy.first_fail.as_mut()?;
        if run.reads == 0 || self.trail.level() >= run.settled {
            return None;
        }
        let is_left = |lit: &&Lit| !self.trail.is_false(**lit);
        let open = run.choices.iter().filter(|choice| {
            run.reads = run.reads.saturating_sub(choice.len() as u64);
            !choice.iter().any(|&lit| self.trail.is_true(lit))
        });
        let narrowest = open.min_by_key(|choice| choice.iter().filter(is_left).count());
        run.settled = if narrowest.is_some() { u32::MAX } else { self.trail.level() };
        let left: Vec<Lit> = narrowest?.iter().filter(is_left).copied().collect();
        self.counters.first_fail_decisions += 1;
        self.random.choice(left)
    }
}
