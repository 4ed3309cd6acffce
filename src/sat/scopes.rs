//! Push and pop. A scope is a selector variable that each search assumes.
//!
//! Invariant: every clause added in a scope mentions a variable made in it, and every clause
//! learnt from the scope's assertions mentions its selector. So forgetting those variables
//! reclaims the scope, and all other learnt clauses stay true.

use super::trail::TheoryHead;
use super::{Lit, Sat, Step, Theory, Var};
use crate::index::Id;

pub(super) struct Scope {
    /// The oldest variable of the scope.
    pub(super) selector: Var,
    /// How far the theory had been told the root level.
    theory_head: TheoryHead,
    goals: usize,
}

impl Sat {
    pub(crate) fn push(&mut self) {
        debug_assert_eq!(self.trail.level(), 0);
        let selector = self.new_var(false);
        self.proof.log(|| Step::Selector(selector.positive()));
        self.scopes.push(Scope {
            selector,
            theory_head: self.trail.theory_head,
            goals: self.goals.len(),
        });
    }

    /// The literals that switch on the open scopes.
    pub(crate) fn selectors(&self) -> impl Iterator<Item = Lit> {
        self.scopes.iter().map(|scope| scope.selector.positive())
    }

    /// Forgets the innermost scope's variables and the clauses that mention them.
    pub(crate) fn pop<T: Theory + ?Sized>(&mut self, theory: &mut T) {
        self.backtrack(0, theory);
        let Some(scope) = self.scopes.pop() else { return };
        let variables = scope.selector.index();
        let survives = |lit: Lit| lit.var() < scope.selector;

        self.log_root_units();
        if self.refuted {
            self.proof.log(|| Step::Learnt(Vec::new()));
        }
        self.proof.log(|| Step::Forget { variables });
        for clause in self.clauses.live().collect::<Vec<_>>() {
            if !self.clauses.literals(clause).iter().all(|&lit| survives(lit)) {
                self.clauses.update(clause, |status| status.garbage = true);
            }
        }
        self.watches.retain_binaries(survives);
        self.collect_garbage();

        // The root level loses literals in its middle, so the theory hears its tail again.
        let mut tail = self.trail.literals.split_off(scope.theory_head.position);
        tail.retain(|&lit| survives(lit));
        self.trail.literals.append(&mut tail);
        self.trail.head = self.trail.head.min(scope.theory_head.position);
        self.trail.theory_head = scope.theory_head;
        self.proof.units = self.trail.literals.len();
        theory.backtrack(scope.theory_head.asserted);

        self.theory_conflicts.iter_mut().for_each(Vec::clear);
        self.goals.truncate(scope.goals);
        self.phases.resize(variables);
        self.goals.resize(variables);
        self.is_atom.truncate(variables);
        self.trail.resize(variables);
        self.watches.resize(variables);
        self.analysis.resize(variables);
        self.order.truncate(variables);
    }

    /// The literal that ties a new clause to the innermost scope, if it needs one.
    pub(super) fn guard_for(&self, clause: &[Lit], is_assertion: bool) -> Option<Lit> {
        let selector = self.scopes.last()?.selector;
        let tied = clause.iter().any(|&lit| lit.var() >= selector && !self.trail.is_false(lit));
        (is_assertion || !tied).then(|| !selector.positive())
    }
}
