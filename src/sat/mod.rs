//! Conflict-driven clause learning, generic over a [`Theory`]. Knows no arithmetic.
//!
//! `search.rs` has the main loop; each of its steps has a file of that name.

mod analyze;
mod cases;
mod chrono;
mod clauses;
mod consequences;
mod decide;
mod first_fail;
mod implicant;
mod implications;
mod invariants;
mod justify;
mod lookahead;
mod minimize;
mod order;
mod phases;
mod propagate;
mod reduce;
mod reorder;
mod restart;
mod scopes;
mod search;
mod share;
mod steer;
mod strategy;
#[cfg(test)]
mod tests;
mod theory;
mod trail;
mod watches;

pub(crate) use crate::literal::{Lit, Var};
pub(crate) use crate::proof::Conflict;
pub(crate) use implicant::Implicant;
pub(crate) use lookahead::Lookahead;
pub(crate) use order::Order;
pub(crate) use phases::Phases;
pub(crate) use restart::Restarts;
pub(crate) use search::Outcome;
pub(crate) use share::Shared;
pub(crate) use theory::{Branch, CheckError, Theory};
pub(crate) use trail::Trail;

use crate::index::IdVec;
use crate::options::{CdclOptions, CdclSchedules, Options, Polarity};
use crate::proof::{Origin, Proof, Step};
use crate::statistics::counters;
use clauses::Clauses;
use trail::Reason;
use watches::Watches;

counters! {
    SatCounters {
        decisions,
        /// Decisions on fractional values.
        branches,
        /// Decisions on the wide clause with the fewest literals left.
        first_fail_decisions,
        conflicts,
        theory_conflicts,
        propagations,
        theory_propagations,
        /// Implied literals that the theory was asked to explain.
        theory_explanations,
        /// Conflicts after which one level was undone in place of a long backjump.
        short_backtracks,
        restarts,
        reorders,
        /// Slices of a long search that were given to another polarity and order.
        excursions,
        /// Literals of a wide clause that a long search refuted one at a time.
        refuted_cases,
        learnt_literals,
        deleted_clauses,
    }
}

pub(crate) struct Sat {
    trail: Trail,
    clauses: Clauses,
    watches: Watches,
    order: order::Order,
    phases: Phases,
    goals: justify::Goals,
    analysis: analyze::Analysis,
    implications: implications::Implications,
    restarts: restart::Restarts,
    reductions: reduce::Reductions,
    scopes: Vec<scopes::Scope>,
    /// Whether the theory wants to hear of each variable.
    is_atom: IdVec<Var, bool>,
    /// The clauses have been refuted without any assumption.
    refuted: bool,
    /// The false clause that the last propagation ran into.
    conflict: Vec<Lit>,
    /// A buffer for clauses on their way in.
    incoming: Vec<Lit>,
    polarity: Polarity,
    strategy: strategy::Strategy,
    techniques: CdclOptions,
    schedules: CdclSchedules,
    /// Whether debug builds check the invariants that take a pass over all clauses.
    checks_invariants: bool,
    random: fastrand::Rng,
    /// If the owner puts a list here, the theory's conflicts are added to it, until a pop.
    pub(crate) theory_conflicts: Option<Vec<Conflict>>,
    /// While other workers search the same formula: the clauses for them.
    outbox: Option<Box<share::Outbox>>,
    pub(crate) proof: Proof,
    pub(crate) counters: SatCounters,
}

impl Sat {
    pub(crate) fn new(options: &Options) -> Self {
        Self {
            trail: Trail::default(),
            clauses: Clauses::default(),
            watches: Watches::default(),
            order: order::Order::new(options.run.seed),
            phases: Phases::default(),
            goals: justify::Goals::default(),
            analysis: analyze::Analysis::default(),
            implications: implications::Implications::default(),
            restarts: restart::Restarts::new(options),
            reductions: reduce::Reductions::new(options),
            scopes: Vec::new(),
            is_atom: IdVec::default(),
            refuted: false,
            conflict: Vec::new(),
            incoming: Vec::new(),
            polarity: options.search.polarity,
            strategy: strategy::Strategy::default(),
            techniques: CdclOptions { justify: options.justifies(), ..options.cdcl.clone() },
            schedules: options.search.schedules.cdcl.clone(),
            checks_invariants: options.search.schedules.are_short(),
            random: fastrand::Rng::with_seed(options.run.seed),
            theory_conflicts: None,
            outbox: None,
            proof: Proof::new(false),
            counters: SatCounters::default(),
        }
    }

    pub(crate) fn variables(&self) -> usize {
        self.is_atom.len()
    }

    /// Makes a variable. The theory is told the value of each one that `is_atom`.
    pub(crate) fn new_var(&mut self, is_atom: bool) -> Var {
        let var = self.is_atom.add(is_atom);
        self.trail.resize(self.variables());
        self.watches.resize(self.variables());
        self.analysis.resize(self.variables());
        self.phases.resize(self.variables());
        self.goals.resize(self.variables());
        self.order.add(var, is_atom);
        var
    }

    /// The current assignment; after [`Outcome::Sat`], the model.
    pub(crate) fn trail(&self) -> &Trail {
        &self.trail
    }

    /// Adds a clause that holds until the innermost scope is popped.
    pub(crate) fn assert_clause(&mut self, literals: &[Lit], origin: Origin) {
        self.goals.add(None, literals, &self.trail);
        self.add_input(literals, true, origin);
    }

    /// Adds a clause that only defines variables in terms of others, so that what is learnt from
    /// it stays true after its scope is popped.
    ///
    /// With a `gate`, the last literal is its negation, and the clause matters only while it is true.
    pub(crate) fn define_clause(&mut self, gate: Option<Lit>, literals: &[Lit], origin: Origin) {
        self.goals.add(
            gate,
            &literals[..literals.len() - usize::from(gate.is_some())],
            &self.trail,
        );
        self.add_input(literals, false, origin);
    }

    /// Adds a theory lemma: the clause that is the negation of a conflict.
    pub(crate) fn add_lemma(&mut self, conflict: &Conflict) {
        self.proof.log(|| Step::Lemma(conflict.clone()));
        if let Some(clause) = self.prepare(conflict.literals.iter().map(|&lit| !lit), false) {
            self.add_at_root(clause, true);
        }
    }

    fn add_input(&mut self, literals: &[Lit], guarded: bool, origin: Origin) {
        if let Some(clause) = self.prepare(literals.iter().copied(), guarded) {
            self.proof.log(|| Step::Input(clause.clone(), origin));
            self.add_at_root(clause, false);
        }
    }

    /// The clause without repeats and with its scope's guard, or nothing if it is true anyway.
    fn prepare(&mut self, literals: impl Iterator<Item = Lit>, guarded: bool) -> Option<Vec<Lit>> {
        debug_assert_eq!(self.trail.level(), 0);
        let mut clause = std::mem::take(&mut self.incoming);
        clause.clear();
        clause.extend(literals);
        clause.extend(self.guard_for(&clause, guarded));
        clause.sort_unstable();
        clause.dedup();
        if clause.windows(2).any(|pair| pair[0] == !pair[1])
            || clause.iter().any(|&lit| self.trail.is_true(lit))
        {
            self.incoming = clause;
            return None;
        }
        Some(clause)
    }

    fn add_at_root(&mut self, mut clause: Vec<Lit>, redundant: bool) {
        let length = clause.len();
        clause.retain(|&lit| !self.trail.is_false(lit));
        if clause.len() < length {
            self.proof.log(|| Step::Learnt(clause.clone()));
        }
        match clause[..] {
            [] => self.refuted = true,
            [unit] => self.trail.assign(unit, Reason::None),
            _ => drop(self.attach(&clause, redundant.then_some(0))),
        }
        self.incoming = clause;
    }

    /// Stores a clause of two or more literals and watches the first two. A clause with a glue is
    /// redundant. Returns the reason that it would give its first literal.
    fn attach(&mut self, literals: &[Lit], glue: Option<u32>) -> Reason {
        if let [first, second] = *literals {
            self.watches.add_binary(first, second);
            Reason::Binary(second)
        } else {
            let clause = self.clauses.add(literals, glue);
            self.watches.add_long(clause, literals);
            Reason::Clause(clause)
        }
    }
}
