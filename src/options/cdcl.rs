//! One switch for each technique of the SAT core, to measure what it is worth; and its schedules.

use super::search::is_cdcl;
use super::simplify::simplifies;
use super::{Options, TheoryKind, options, schedules};

pub(super) fn may_add_atoms(options: &Options) -> bool {
    is_cdcl(options) && simplifies(options)
}

impl Options {
    /// Conflict resolution finds models sooner when it is given every atom, so it goes without
    /// unless asked.
    pub(crate) fn justifies(&self) -> bool {
        self.cdcl.justify && (self.search.theory != TheoryKind::Cra || self.was_given("justify"))
    }

    pub(crate) fn splits_conflicts(&self) -> bool {
        self.cdcl.split && may_add_atoms(self) && self.invents_atoms()
    }
}

options! {
    CdclOptions in cdcl {
        /// Among variables without recent conflicts, decide only those that the formula needs. Off with
        /// --theory cra unless given
        "justify" "" justify: bool = true, needs "--search cdcl" if is_cdcl;
        /// Forget activities and phases at growing intervals
        "reorder" "" reorder: bool = true, needs "--search cdcl" if is_cdcl;
        /// In a long search, give every other slice to another polarity and order
        "excursions" "" excursions: bool = true, needs "--search cdcl" if is_cdcl;
        /// With many wide clauses, now and then decide the one with the fewest literals left
        "first-fail" "" first_fail: bool = true, needs "--search cdcl" if is_cdcl;
        /// In a long search, refute the literals of the widest clause one at a time
        "cases" "" cases: bool = true, needs "--search cdcl" if is_cdcl;
        /// Undo one level after a conflict, where a backjump would undo many
        "chrono" "" chrono: bool = true, needs "--search cdcl" if is_cdcl;
        /// Make atoms of partial sums that conflicts share, and decompose the conflicts into them
        "split" "" split: bool = true,
            needs "--search cdcl, --theory simplex and --simplify" if may_add_atoms;
    }
}

schedules! {
    CdclSchedules {
        /// Conflicts in the shortest run between restarts.
        restart_unit = 256, short 2;
        /// Conflicts in one check from which it counts as a long search.
        long_search = 2000, short 3;
        /// Takes the place of `restart_unit` in a long search.
        long_restart_unit = 40, short 2;
        /// Conflicts before the first reduction; later gaps grow with the root of their number.
        /// Longer gaps keep more learnt clauses, and slow propagation.
        reduce_interval = 500, short 4;
        /// The most levels that a backjump undoes.
        longest_jump = 10, short 1;
        /// Conflicts before activities are first forgotten, and by which each gap exceeds the last.
        reorder_gap = 1000, short 6;
        /// Times in one check that activities are forgotten before the first excursion.
        fresh_starts = 3, short 0;
        /// The fewest literals of a clause that first-fail decisions take for a choice.
        choice_width = 8, short 2;
        /// The fewest such clauses.
        fewest_choices = 16, short 2;
        /// They are made only if the theory has found at most this percentage of the conflicts.
        choice_theory_percent = 10, short 100;
        /// The literals that a run of those decisions may read, for each propagation so far.
        first_fail_reads = 100, short 100;
        /// Conflicts in one check before the search goes by cases.
        first_case = 1000, short 1;
        /// Conflicts after which it no longer begins to.
        last_case = 15_000, short 1000;
        /// It begins only if the theory has found at most this percentage of the conflicts.
        case_theory_percent = 25, short 100;
        /// The fewest literals of a clause that are taken as cases.
        fewest_cases = 6, short 2;
        /// Conflicts that the first case may take.
        case_conflicts = 300, short 2;
        /// The search without a case gets this many times as many.
        case_rest = 4, short 1;
    }
}
