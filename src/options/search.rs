//! Options that choose the search and its decision heuristic.

use super::{Options, Schedules, choices, options};

choices! {
    /// The back end that decides conjunctions of atoms.
    TheoryKind {
        /// The general simplex
        Simplex = "simplex",
        /// Conflict resolution
        Cra = "cra",
        /// Bound propagation with collapsing inequalities
        Bpa = "bpa",
        /// Fourier-Motzkin elimination
        FourierMotzkin = "fm" | "fourier-motzkin",
        /// Fourier-Motzkin elimination with Chernikov's rules against redundancy
        Chernikov = "chernikov",
        /// Interval constraint propagation, which also takes nonlinear terms
        Icp = "icp",
    }
}

choices! {
    /// How a decided atom gets its value.
    Polarity {
        /// Always false
        False = "false",
        /// The value that it had last
        Saved = "saved",
        /// A coin toss
        Random = "random",
        /// The value that it has at the theory's current point
        Pivot = "pivot",
    }
}

choices! {
    /// What is searched for a model.
    SearchKind {
        /// Truth assignments, with conflict-driven clause learning
        Cdcl = "cdcl",
        /// The cells of the arrangement of the atoms' hyperplanes
        Cells = "cells",
    }
}

choices! {
    /// When the simplex checks the asserted atoms in full.
    TheoryCheck {
        /// Before each decision
        Eager = "eager",
        /// At intervals, and when no decision is left
        Lazy = "lazy",
    }
}

options! {
    SearchOptions in search {
        /// The back end for arithmetic
        "theory" "NAME" theory: TheoryKind = TheoryKind::Simplex,
            needs "a back end other than icp beside --search, --polarity or --hardest"
            if super::icp::stands_alone;
        /// What is searched for a model
        "search" "SPACE" kind: SearchKind = SearchKind::Cdcl;
        /// How a decided atom gets its value
        "polarity" "RULE" polarity: Polarity = Polarity::Pivot;
        /// Before a decision, pivot at most K times toward the cell, and decide by the point that
        /// satisfies most bounds. Above 0 it implies a lazy check
        "pivots" "K" pivots: u64 = 0,
            needs "--polarity pivot, --theory simplex and --search cdcl"
            if |options| is_cdcl_with_simplex(options)
                && options.search.polarity == Polarity::Pivot;
        /// Learn from a conflict that the K pivots run into, instead of waiting for the next check
        "pivot-conflicts" "" pivot_conflicts: bool = false,
            needs "--pivots above 0"
            if |options| !options.search.pivot_conflicts || options.search.pivots > 0;
        /// When the simplex checks in full; eager unless there are pivots before each decision
        "theory-check" "WHEN" theory_check: Option<TheoryCheck> = None,
            needs "--theory simplex and --search cdcl, and --pivots 0 to be eager"
            if |options| is_cdcl_with_simplex(options) && !options.search.is_eager_with_pivots();
        /// A lazy check is a full one every Nth time; with 0, only when no decision is left
        "check-interval" "N" check_interval: u64 = 10,
            needs "a lazy --theory-check" if |options| options.search.is_lazy();
        /// A lazy check is also a full one after each backjump
        "check-backjumps" "" check_backjumps: bool = false,
            needs "a lazy --theory-check"
            if |options| !options.search.check_backjumps || options.search.is_lazy();
        /// How many hyperplanes each step of the traversal adds to the arrangement
        "cells-hyperplanes" "R" hyperplanes: u64 = 1,
            needs "--search cells and a number above 0"
            if |options| options.search.kind == SearchKind::Cells && options.search.hyperplanes > 0;
        /// Count, for the statistics, how often a decided atom was implied and who guessed it right
        "measure-decisions" "" measure_decisions: bool = false,
            needs "--theory simplex"
            if |options| !options.search.measure_decisions || is_simplex(options);
        /// Change internal schedules, for tests and tuning: short, or NAME:VALUE, joined by +.
        /// The names may change in any release
        "schedules" "LIST" schedules: Schedules = Schedules::default();
    }
}

impl SearchOptions {
    pub(crate) fn is_lazy(&self) -> bool {
        self.theory_check == Some(TheoryCheck::Lazy) || self.pivots > 0
    }

    fn is_eager_with_pivots(&self) -> bool {
        self.theory_check == Some(TheoryCheck::Eager) && self.pivots > 0
    }
}

pub(super) fn is_simplex(options: &Options) -> bool {
    options.search.theory == TheoryKind::Simplex
}

pub(super) fn is_cdcl(options: &Options) -> bool {
    options.search.kind == SearchKind::Cdcl
}

pub(super) fn is_cdcl_with_simplex(options: &Options) -> bool {
    is_cdcl(options) && is_simplex(options)
}
