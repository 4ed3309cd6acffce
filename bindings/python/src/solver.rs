//! The solver, behind a lock that refuses a second user instead of making it wait.

use std::sync::{Mutex, MutexGuard, TryLockError};

use pyo3::prelude::*;
use smt_lra::{Answer, Error, Interrupter, Options, Script, UnknownReason};

use crate::error::exception;
use crate::objectives::{self, Command, Extended};
use crate::substitution::Substitution;
use crate::term::Term;
use crate::worker;

#[pyclass(module = "smt_lra._native", frozen)]
pub(crate) struct Solver {
    solver: Mutex<smt_lra::Solver>,
    interrupter: Interrupter,
}

impl Solver {
    /// Waiting could deadlock: the caller holds the GIL, or is a signal handler inside a check.
    fn lock(&self) -> PyResult<MutexGuard<'_, smt_lra::Solver>> {
        self.solver.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => exception("the solver is busy with a check"),
            TryLockError::Poisoned(_) => {
                exception("the solver is unusable after an internal error")
            }
        })
    }

    /// Runs a call that may take long. An interruption that came before it does not count.
    fn work<T: Send>(
        &self,
        py: Python<'_>,
        call: impl FnOnce(&mut smt_lra::Solver) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let solver = &mut *self.lock()?;
        self.interrupter.withdraw();
        worker::run(py, &self.interrupter, || call(solver))?.map_err(exception)
    }
}

#[pymethods]
impl Solver {
    #[new]
    fn new() -> Self {
        let solver = smt_lra::Solver::new();
        Self { interrupter: solver.interrupter(), solver: Mutex::new(solver) }
    }

    #[staticmethod]
    fn options() -> Vec<(&'static str, &'static str)> {
        Options::list().map(|option| (option.name(), option.help())).collect()
    }

    fn set_option(&self, name: &str, value: &str) -> PyResult<()> {
        self.lock()?.set_option(name, value).map_err(exception)
    }

    fn allow_nonlinear(&self) -> PyResult<()> {
        self.lock()?.run_str("(set-logic QF_NRA)").map(drop).map_err(exception)
    }

    fn add(&self, formula: Term) -> PyResult<()> {
        self.lock()?.assert(formula.formula()?).map_err(exception)
    }

    fn add_goal(
        &self,
        command: String,
        term: Term,
        weight: Term,
        group: String,
    ) -> PyResult<usize> {
        objectives::add(&mut *self.lock()?, (command, term, weight, group))
    }

    fn goals(&self) -> PyResult<Vec<Command>> {
        objectives::commands(&*self.lock()?)
    }

    fn optimum_bounds(&self, position: usize) -> PyResult<Vec<Extended>> {
        objectives::bounds(&*self.lock()?, position)
    }

    fn load(&self, py: Python<'_>, text: &[u8], name: &str) -> PyResult<Vec<Term>> {
        let formulas = self.work(py, |solver| solver.load(Script::new(text).name(name)))?;
        Ok(formulas.into_iter().map(Term::new).collect())
    }

    fn push(&self) -> PyResult<()> {
        self.lock()?.push();
        Ok(())
    }

    fn pop(&self) -> PyResult<()> {
        self.lock()?.pop().map_err(exception)
    }

    fn check(&self, py: Python<'_>, assumptions: Vec<Term>) -> PyResult<&'static str> {
        let assumptions =
            assumptions.into_iter().map(Term::formula).collect::<PyResult<Vec<_>>>()?;
        Ok(match self.work(py, |solver| solver.check_assuming(assumptions))? {
            Answer::Sat => "sat",
            Answer::Unsat => "unsat",
            Answer::Unknown(UnknownReason::Timeout) => "timeout",
            Answer::Unknown(UnknownReason::Memory) => "memout",
            Answer::Unknown(UnknownReason::Interrupted) => "interrupted",
            Answer::Unknown(_) => "incomplete",
        })
    }

    fn interrupt(&self) {
        self.interrupter.interrupt();
    }

    fn model(&self) -> PyResult<Substitution> {
        Ok(self.lock()?.named_values().map_err(exception)?.into_iter().collect())
    }

    fn unsat_assumptions(&self) -> PyResult<Vec<Term>> {
        let core = self.lock()?.unsat_assumptions().map_err(exception)?;
        Ok(core.into_iter().map(Term::new).collect())
    }

    fn proof(&self, py: Python<'_>) -> PyResult<(String, String)> {
        let proof = self.work(py, smt_lra::Solver::proof)?;
        Ok((proof.to_string(), proof.problem().into()))
    }

    fn interpolate(&self, py: Python<'_>, parts: Vec<Term>) -> PyResult<Vec<Term>> {
        let parts = parts.into_iter().map(Term::formula).collect::<PyResult<Vec<_>>>()?;
        let names: Vec<_> = (0..parts.len()).map(|at| [at.to_string()]).collect();
        let interpolants = self.work(py, |solver| {
            for ([name], part) in names.iter().zip(parts) {
                solver.assert_named(name, part)?;
            }
            solver.check()?;
            solver.interpolants(names)
        })?;
        Ok(interpolants.into_iter().map(Term::new).collect())
    }

    fn statistics(&self) -> PyResult<Vec<(&'static str, f64)>> {
        Ok(self.lock()?.statistics().iter().collect())
    }
}
