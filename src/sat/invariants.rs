//! Checks, in debug builds under the short schedules, the invariants that take a pass over all
//! clauses or variables. The cheap ones are asserted where they could break.

use super::trail::Reason;
use super::{Lit, Sat};

impl Sat {
    /// Propagation has finished without a conflict.
    #[inline]
    pub(super) fn check_invariants(&self) {
        if cfg!(debug_assertions) && self.checks_invariants {
            self.check_watches();
            self.check_trail();
        }
    }

    /// Each clause is watched at its first two literals and nowhere else, and none is false.
    fn check_watches(&self) {
        let mut clauses = 0;
        for clause in self.clauses.live() {
            clauses += 1;
            let literals = self.clauses.literals(clause);
            assert!(!literals.iter().all(|&lit| self.trail.is_false(lit)), "a missed conflict");
            for &lit in &literals[..2] {
                assert!(self.watches.long[lit].iter().any(|watch| watch.clause == clause));
            }
        }
        assert_eq!(self.watches.long.iter().map(Vec::len).sum::<usize>(), 2 * clauses);
        for lit in self.watches.binary.ids().filter(|&lit| self.trail.is_false(lit)) {
            assert!(self.watches.binary[lit].iter().all(|&other| self.trail.is_true(other)));
        }
    }

    /// Each reason is false on no higher a level than what it implies, and each unassigned variable
    /// can be decided.
    fn check_trail(&self) {
        for &lit in &self.trail.literals[self.trail.end_of(0)..] {
            let (level, reason) = (self.trail.level_of(lit.var()), self.trail.reason(lit.var()));
            assert!(self.trail.is_true(lit) && level > 0);
            if let Reason::Clause(clause) = reason {
                assert_eq!(self.clauses.literals(clause)[0], lit);
            }
            let is_earlier = |&other: &Lit| {
                self.trail.is_false(other) && self.trail.level_of(other.var()) <= level
            };
            assert!(reason.antecedents(&self.clauses).iter().all(is_earlier));
        }
        let mut variables = self.is_atom.ids();
        assert!(variables.all(|var| self.trail.is_assigned(var) || self.order.contains(var)));
    }
}
