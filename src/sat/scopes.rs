//! Push and pop. A scope is a selector variable that each search assumes.
//!
//! Invariant: every clause added in a scope mentions a variable made in it, and every clause
//! learnt from the scope's assertions mentions its selector. So forgetting those variables
//! reclaims the scope, and all other learnt clauses stay true.

use super::clauses::ClauseRef;
use super::{Lit, Sat, Step, Theory, Var};
use crate::index::Id;

pub(super) struct Scope {
    /// The oldest variable of the scope.
    pub(super) selector: Var,
    /// The clauses before this one are older than the scope.
    pub(super) first_clause: ClauseRef,
    /// How many literals the root level had, and how many goals there were.
    root_length: usize,
    goals: usize,
}

impl Sat {
    pub(crate) fn push(&mut self) {
        debug_assert_eq!(self.trail.level(), 0);
        let selector = self.new_var(false);
        self.proof.log(|| Step::Selector(selector.positive()));
        self.scopes.push(Scope {
            selector,
            first_clause: self.clauses.end(),
            root_length: self.trail.literals.len(),
            goals: self.goals.len(),
        });
    }

    /// The literals that switch on the open scopes.
    pub(crate) fn selectors(&self) -> impl Iterator<Item = Lit> {
        self.scopes.iter().map(|scope| scope.selector.positive())
    }

    /// Forgets the innermost scope's variables and the clauses that mention them. It costs
    /// in proportion to what was added or learnt in the scope, however much came before.
    pub(crate) fn pop<T: Theory + ?Sized>(&mut self, theory: &mut T) {
        self.backtrack(0, theory);
        let Some(scope) = self.scopes.pop() else { return };
        self.end_strategy();
        let variables = scope.selector.index();
        let survives = |lit: Lit| lit.var() < scope.selector;

        self.log_root_units();
        if self.refuted {
            self.proof.log(|| Step::Learnt(Vec::new()));
        }
        self.proof.log(|| Step::Forget { variables });
        for clause in self.clauses.live_from(scope.first_clause).collect::<Vec<_>>() {
            if !self.clauses.literals(clause).iter().all(|&lit| survives(lit)) {
                self.clauses.update(clause, |status| status.garbage = true);
            }
        }
        self.collect_garbage(scope.first_clause);
        self.watches.truncate(variables);
        let unchanged = self.drop_from_root(&scope, theory);

        self.theory_conflicts.iter_mut().for_each(Vec::clear);
        self.goals.truncate(scope.goals, unchanged);
        self.phases.resize(variables);
        self.goals.resize(variables);
        self.is_atom.truncate(variables);
        self.trail.resize(variables);
        self.analysis.resize(variables);
        self.order.truncate(variables);
    }

    /// Takes the scope's variables off the root level. The literals after the first of them are
    /// propagated and given to the theory again. Returns how many come before it.
    fn drop_from_root<T: Theory + ?Sized>(&mut self, scope: &Scope, theory: &mut T) -> usize {
        let trail = &mut self.trail;
        let survives = |lit: &&Lit| lit.var() < scope.selector;
        let unchanged = scope.root_length
            + trail.literals[scope.root_length..].iter().take_while(survives).count();
        let tail = trail.literals.split_off(unchanged);
        let head = &mut trail.theory_head;
        let told = &tail[..head.position.saturating_sub(unchanged)];
        head.position -= told.len();
        head.asserted -= told.iter().filter(|lit| self.is_atom[lit.var()]).count();
        theory.backtrack(head.asserted);
        trail.literals.extend(tail.iter().filter(survives));
        trail.head = trail.head.min(unchanged);
        self.proof.units = trail.literals.len();
        unchanged
    }

    /// The literal that ties a new clause to the innermost scope, if it needs one.
    pub(super) fn guard_for(&self, clause: &[Lit], is_assertion: bool) -> Option<Lit> {
        let selector = self.scopes.last()?.selector;
        let tied = clause.iter().any(|&lit| lit.var() >= selector && !self.trail.is_false(lit));
        (is_assertion || !tied).then(|| !selector.positive())
    }
}
