//! What stands behind a solver's pointer: the solver, its terms, and what it has lent out.

use std::collections::HashMap;
use std::ffi::{CString, c_char};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, TryLockError};

use smt_lra::{Bool, Expression, Interrupter, Real};

use crate::boundary::{Error, Status, c_string, guard};

/// A term of one solver. It outlasts scopes, until it is released or the solver is freed.
/// 0 is no term: a call that is given it fails and keeps the last message, so calls may nest.
pub type Term = u64;

/// Shared by all solvers and never reused, so that a foreign or released term is recognised.
static NEXT_TERM: AtomicU64 = AtomicU64::new(1);

/// An incremental solver.
pub struct Solver {
    /// A panic poisons the lock, and so nobody meets the state that it left half changed.
    state: Mutex<State>,
    pub(crate) interrupter: Interrupter,
}

#[derive(Default)]
pub(crate) struct State {
    pub(crate) solver: smt_lra::Solver,
    terms: HashMap<Term, Expression>,
    /// Those of the last check.
    pub(crate) assumptions: Vec<(Term, Bool)>,
    lent_strings: Vec<CString>,
    lent_pointers: Vec<*const c_char>,
    pub(crate) lent_terms: Vec<Term>,
}

impl Solver {
    pub(crate) fn new() -> Self {
        let state = State::default();
        Self { interrupter: state.solver.interrupter(), state: Mutex::new(state) }
    }
}

impl State {
    pub(crate) fn term(&self, term: Term) -> Result<Expression, Error> {
        self.terms.get(&term).cloned().ok_or_else(|| match term {
            0 => Error::inherited(),
            _ => Error::argument(format!("the term {term} was released, or is not this solver's")),
        })
    }

    pub(crate) fn formula(&self, term: Term) -> Result<Bool, Error> {
        Ok(self.term(term)?.try_into()?)
    }

    pub(crate) fn real(&self, term: Term) -> Result<Real, Error> {
        Ok(self.term(term)?.try_into()?)
    }

    pub(crate) fn release(&mut self, term: Term) -> Result<(), Error> {
        self.term(term).map(|_| drop(self.terms.remove(&term)))
    }

    /// An array of C strings that lasts until the next is lent.
    pub(crate) fn lend_all(&mut self, strings: Vec<String>) -> &[*const c_char] {
        self.lent_strings = strings.into_iter().map(c_string).collect();
        self.lent_pointers = self.lent_strings.iter().map(|string| string.as_ptr()).collect();
        &self.lent_pointers
    }

    pub(crate) fn lend(&mut self, string: impl ToString) -> *const c_char {
        self.lend_all(vec![string.to_string()])[0]
    }
}

fn enter<T>(
    solver: Option<&Solver>,
    body: impl FnOnce(&mut State) -> Result<T, Error>,
) -> Result<T, Status> {
    guard(|| match solver.ok_or_else(|| Error::argument("the solver is null"))?.state.try_lock() {
        Ok(mut state) => body(&mut state),
        Err(TryLockError::WouldBlock) => {
            Err(Error::new(Status::SmtLraErrorBusy, "another thread is using the solver"))
        }
        Err(TryLockError::Poisoned(_)) => {
            let cause = "the solver is unusable after an internal error";
            Err(Error::new(Status::SmtLraErrorInternal, cause))
        }
    })
}

/// The body of a function that returns a status.
pub(crate) fn call(
    solver: Option<&Solver>,
    body: impl FnOnce(&mut State) -> Result<(), Error>,
) -> Status {
    enter(solver, body).err().unwrap_or(Status::SmtLraOk)
}

/// The body of a function that returns a term.
pub(crate) fn make<T: Into<Expression>>(
    solver: Option<&Solver>,
    body: impl FnOnce(&mut State) -> Result<T, Error>,
) -> Term {
    let made = enter(solver, |state| {
        let (expression, term) = (body(state)?.into(), NEXT_TERM.fetch_add(1, Ordering::Relaxed));
        state.terms.insert(term, expression);
        Ok(term)
    });
    made.unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn panic_becomes_a_status_and_closes_only_its_solver() {
        let (broken, other) = (Solver::new(), Solver::new());
        assert_eq!(call(Some(&broken), |_| panic!("a bug")), Status::SmtLraErrorInternal);
        assert_eq!(call(Some(&broken), |_| Ok(())), Status::SmtLraErrorInternal);
        assert_eq!(call(Some(&other), |_| Ok(())), Status::SmtLraOk);
    }

    #[test]
    fn second_user_is_refused() {
        let solver = Solver::new();
        let outer = call(Some(&solver), |_| {
            assert_eq!(call(Some(&solver), |_| Ok(())), Status::SmtLraErrorBusy);
            Ok(())
        });
        assert_eq!(outer, Status::SmtLraOk);
    }
}
