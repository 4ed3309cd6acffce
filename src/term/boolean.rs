//! Constructors of Boolean connectives and of `ite`. Callers check sorts.

use super::store::Kind;
use super::{Sort, Term, Terms};

impl Terms {
    pub(crate) fn and(&mut self, arguments: impl IntoIterator<Item = Term>) -> Term {
        let mut conjuncts = std::mem::take(&mut self.scratch.terms);
        conjuncts.clear();
        conjuncts.extend(arguments.into_iter().filter(|&argument| argument != Term::TRUE));
        conjuncts.sort_unstable();
        conjuncts.dedup();
        let term = match conjuncts[..] {
            [] => Term::TRUE,
            [only] => only,
            [Term::FALSE, ..] => Term::FALSE,
            _ if conjuncts.windows(2).any(|pair| pair[0] == !pair[1]) => Term::FALSE,
            _ => self.intern(Kind::And, &conjuncts, &[]),
        };
        self.scratch.terms = conjuncts;
        term
    }

    pub(crate) fn or(&mut self, arguments: impl IntoIterator<Item = Term>) -> Term {
        !self.and(arguments.into_iter().map(|argument| !argument))
    }

    pub(crate) fn implies(&mut self, premise: Term, conclusion: Term) -> Term {
        self.or([!premise, conclusion])
    }

    pub(crate) fn xor(&mut self, a: Term, b: Term) -> Term {
        let negated = a.is_negated() != b.is_negated();
        let (a, b) = (a.min(b).positive(), a.max(b).positive());
        let term = match a {
            _ if a == b => Term::FALSE,
            Term::TRUE => !b,
            _ => self.intern(Kind::Xor, &[a, b], &[]),
        };
        term.negate_if(negated)
    }

    pub(crate) fn iff(&mut self, a: Term, b: Term) -> Term {
        !self.xor(a, b)
    }

    /// If-then-else with branches of either sort.
    pub(crate) fn ite(&mut self, condition: Term, then: Term, otherwise: Term) -> Term {
        let (then, otherwise) =
            if condition.is_negated() { (otherwise, then) } else { (then, otherwise) };
        let condition = condition.positive();
        if condition == Term::TRUE || then == otherwise {
            then
        } else if self.sort(then) == Sort::Real {
            self.intern(Kind::Ite(Sort::Real), &[condition, then, otherwise], &[])
        } else if then == Term::TRUE || then == condition {
            self.or([condition, otherwise])
        } else if then == Term::FALSE || then == !condition {
            self.and([!condition, otherwise])
        } else if otherwise == Term::TRUE || otherwise == !condition {
            self.or([!condition, then])
        } else if otherwise == Term::FALSE || otherwise == condition {
            self.and([condition, then])
        } else if then == !otherwise {
            self.iff(condition, then)
        } else {
            let negated = then.is_negated();
            let arguments = [condition, then.positive(), otherwise.negate_if(negated)];
            self.intern(Kind::Ite(Sort::Bool), &arguments, &[]).negate_if(negated)
        }
    }
}
