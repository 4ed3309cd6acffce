//! From terms to clauses and atoms: Tseitin's encoding, with each gate defined only in the
//! directions in which it is used (Plaisted and Greenbaum, "A Structure-Preserving Clause Form
//! Translation").
//!
//! Work waits on a stack, so depth costs no recursion and an interrupted encoding can go on.
//! Invariant: the stack holds only work of the innermost scope.

mod arithmetic;
mod bound_axioms;
mod cutting_planes;
mod decompose;
mod distinct;
mod gates;
mod meanings;
mod model;
mod table;

use hashbrown::HashSet;

use crate::index::Id;
use crate::limits::{Limits, UnknownReason};
use crate::options::EncodeSchedules;
use crate::sat::{Lit, Sat};
use crate::term::{Term, Terms};
use crate::theory::{Atoms, Mark};
use bound_axioms::BoundAxioms;
pub(crate) use distinct::Violation;
use table::Table;

#[derive(Clone, Copy)]
enum Task {
    /// Make a formula true.
    Assert(Term),
    /// Make a formula's literal imply the formula.
    Define(Term),
    /// Tie a real `ite`'s variable to its branches.
    DefineIte(arithmetic::Fork),
}

/// What the encoder reads and writes.
pub(crate) struct Target<'a> {
    pub(crate) terms: &'a mut Terms,
    pub(crate) sat: &'a mut Sat,
    pub(crate) atoms: &'a mut Atoms,
}

#[derive(Default)]
pub(crate) struct Encoder {
    table: Table,
    schedules: EncodeSchedules,
    bound_axioms: BoundAxioms,
    pub(crate) decomposer: decompose::Decomposer,
    /// The literal of each comparison, oldest first.
    atoms: Vec<(Lit, Term)>,
    /// The wide `distinct`s, and their number at each push.
    deferred: Vec<distinct::Deferred>,
    deferred_at: Vec<usize>,
    /// The parts of them that have been encoded since the last pop.
    repaired: HashSet<(Lit, Option<[Term; 2]>)>,
    pub(crate) distinct_counters: distinct::DistinctCounters,
    /// Uses of terms that are not counted yet. They go before every task, even after an
    /// interruption: a shared term that looks unshared is opened once for each path to it.
    uncounted: Vec<Term>,
    tasks: Vec<Task>,
    /// Buffers for flattening.
    pending: Vec<Term>,
    clause: Vec<Lit>,
}

impl Encoder {
    pub(crate) fn new(schedules: &EncodeSchedules) -> Self {
        Self { schedules: schedules.clone(), ..Self::default() }
    }

    /// Queues formulas to be made true by [`Encoder::run`].
    pub(crate) fn assert(&mut self, formulas: &[Term]) {
        self.tasks.extend(formulas.iter().rev().map(|&formula| Task::Assert(formula)));
        self.uncounted.extend(formulas);
    }

    /// A literal that implies the formula once [`Encoder::run`] has finished.
    pub(crate) fn assumption(&mut self, formula: Term, target: &mut Target<'_>) -> Lit {
        self.uncounted.push(formula);
        self.literal(formula, target)
    }

    pub(crate) fn has_work(&self) -> bool {
        !(self.uncounted.is_empty() && self.tasks.is_empty() && self.bound_axioms.are_linked())
    }

    /// Does the queued work.
    pub(crate) fn run(
        &mut self,
        target: &mut Target<'_>,
        limits: &Limits,
    ) -> Result<(), UnknownReason> {
        for done in 1u64.. {
            let Some(term) = self.uncounted.pop() else { break };
            self.count(term, target.terms);
            if done % self.schedules.tasks_between_polls == 0 {
                limits.check()?;
            }
        }
        for done in 1u64.. {
            let Some(task) = self.tasks.pop() else { break };
            match task {
                Task::Assert(formula) => self.require(None, formula, target),
                Task::Define(formula) => self.define(formula, target),
                Task::DefineIte(fork) => {
                    if self.define_ite(fork, target).is_err() {
                        self.tasks.push(task);
                        return Err(UnknownReason::Memory);
                    }
                }
            }
            if done % self.schedules.tasks_between_polls == 0 {
                limits.check()?;
            }
        }
        self.bound_axioms.link(target, self.schedules.atoms_between_polls as usize, limits)
    }

    /// Opens a scope. All work is done.
    pub(crate) fn push(&mut self) {
        debug_assert!(!self.has_work());
        self.table.push();
        self.deferred_at.push(self.deferred.len());
    }

    /// Forgets the innermost scope, which began when the table of atoms was at `mark`.
    pub(crate) fn pop(&mut self, atoms: &Atoms, mark: Mark) {
        self.uncounted.clear();
        self.tasks.clear();
        self.table.pop();
        self.repaired = HashSet::new();
        self.deferred.truncate(self.deferred_at.pop().unwrap_or(0));
        self.bound_axioms.truncate(atoms, mark);
        self.decomposer.pop(mark.vars);
        self.atoms.truncate(self.atoms.len() - self.atoms_from(mark.vars).len());
    }

    /// The comparisons whose variables are not among the first so many, with their literals.
    pub(crate) fn atoms_from(&self, variables: usize) -> &[(Lit, Term)] {
        &self.atoms[self.atoms.partition_point(|atom| atom.0.var().index() < variables)..]
    }

    /// The inequality that a literal over an atom stands for.
    fn meaning(&self, lit: Lit) -> Term {
        let (positive, atom) = self.atoms_from(lit.var().index())[0];
        atom.negate_if(lit != positive)
    }

    fn count(&mut self, term: Term, terms: &Terms) {
        let uses = self.table.get(term).uses;
        if uses < 2 {
            self.table.edit(term).uses += 1;
        }
        if uses == 0 {
            self.uncounted.extend(terms.arguments(term));
        }
    }
}
