//! A solver's life: options, assertions, scopes, checks and scripts.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use smt_lra::{Script, UnknownReason};

use crate::boundary::{Error, Status, array, guard, output, text};
use crate::state::{Solver, Term, call};

/// The result of a check. All but the first two mean unknown, and later versions may add reasons.
#[repr(C)]
#[derive(Clone, Copy)]
#[allow(clippy::enum_variant_names)]
pub enum Answer {
    /// The assertions can hold together, and there is a model.
    SmtLraSat = 1,
    /// They cannot.
    SmtLraUnsat = 2,
    /// The option "timeout" was reached.
    SmtLraUnknownTimeout = 3,
    /// The option "memory-limit" was reached.
    SmtLraUnknownMemory = 4,
    /// The check was interrupted.
    SmtLraUnknownInterrupted = 5,
    /// The chosen method cannot decide the formula.
    SmtLraUnknownIncomplete = 6,
}

impl From<smt_lra::Answer> for Answer {
    fn from(answer: smt_lra::Answer) -> Self {
        match answer {
            smt_lra::Answer::Sat => Self::SmtLraSat,
            smt_lra::Answer::Unsat => Self::SmtLraUnsat,
            smt_lra::Answer::Unknown(UnknownReason::Timeout) => Self::SmtLraUnknownTimeout,
            smt_lra::Answer::Unknown(UnknownReason::Memory) => Self::SmtLraUnknownMemory,
            smt_lra::Answer::Unknown(UnknownReason::Interrupted) => Self::SmtLraUnknownInterrupted,
            smt_lra::Answer::Unknown(_) => Self::SmtLraUnknownIncomplete,
        }
    }
}

/// A solver with the default options, or null on failure.
#[unsafe(no_mangle)]
pub extern "C" fn smt_lra_new() -> Option<Box<Solver>> {
    guard(|| Ok(Box::new(Solver::new()))).ok()
}

/// Frees a solver with all its terms and strings. No other call on it may be running.
/// Null is ignored.
#[unsafe(no_mangle)]
pub extern "C" fn smt_lra_free(solver: Option<Box<Solver>>) {
    _ = guard(|| {
        drop(solver);
        Ok(())
    });
}

/// Sets an option, with the name and value of a flag of the command: "timeout" in seconds,
/// "memory-limit" in megabytes for the whole process, "certify" to "true", and so on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smt_lra_set_option(
    solver: Option<&Solver>,
    name: *const c_char,
    value: *const c_char,
) -> Status {
    call(solver, |state| {
        // SAFETY: the caller vouches for the strings.
        let (name, value) = unsafe { (text(name)?, text(value)?) };
        Ok(state.solver.set_option(name, value)?)
    })
}

/// Adds a formula to the innermost scope. Fails if it is not linear or divides by zero.
#[unsafe(no_mangle)]
pub extern "C" fn smt_lra_assert(solver: Option<&Solver>, formula: Term) -> Status {
    call(solver, |state| Ok(state.solver.assert(state.formula(formula)?)?))
}

/// Like smt_lra_assert, with a name for smt_lra_unsat_core.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smt_lra_assert_named(
    solver: Option<&Solver>,
    name: *const c_char,
    formula: Term,
) -> Status {
    call(solver, |state| {
        // SAFETY: the caller vouches for the string.
        let name = unsafe { text(name) }?;
        Ok(state.solver.assert_named(name, state.formula(formula)?)?)
    })
}

/// Opens a scope.
#[unsafe(no_mangle)]
pub extern "C" fn smt_lra_push(solver: Option<&Solver>) -> Status {
    call(solver, |state| {
        state.solver.push();
        Ok(())
    })
}

/// Closes the innermost scope, and drops its assertions and objectives.
#[unsafe(no_mangle)]
pub extern "C" fn smt_lra_pop(solver: Option<&Solver>) -> Status {
    call(solver, |state| Ok(state.solver.pop()?))
}

/// Decides whether the assertions can hold together, and optimises if there are objectives.
/// Reaching a limit is an answer, not an error.
#[unsafe(no_mangle)]
pub extern "C" fn smt_lra_check(
    solver: Option<&Solver>,
    result: Option<&mut MaybeUninit<Answer>>,
) -> Status {
    // SAFETY: the array is null.
    unsafe { smt_lra_check_assuming(solver, 0, std::ptr::null(), result) }
}

/// Like smt_lra_check, with formulas that hold for this check only.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smt_lra_check_assuming(
    solver: Option<&Solver>,
    count: usize,
    assumptions: *const Term,
    result: Option<&mut MaybeUninit<Answer>>,
) -> Status {
    call(solver, |state| {
        // SAFETY: the caller vouches for the array.
        let (terms, result) = (unsafe { array(count, assumptions) }?, output(result)?);
        let pairs = terms.iter().map(|&term| Ok((term, state.formula(term)?)));
        let pairs = pairs.collect::<Result<Vec<_>, Error>>()?;
        result.write(state.solver.check_assuming(pairs.iter().map(|pair| &pair.1))?.into());
        state.assumptions = pairs;
        Ok(())
    })
}

/// Makes the check that is running answer unknown, or the next one if none is. It may be called
/// from any thread, and from a signal handler. Null is ignored.
#[unsafe(no_mangle)]
pub extern "C" fn smt_lra_interrupt(solver: Option<&Solver>) {
    if let Some(solver) = solver {
        solver.interrupter.interrupt();
    }
}

/// Runs SMT-LIB text as the command does. Scripts and calls share their variables, assertions,
/// scopes and options. Unless `replies` is null it gets the replies, even if the script is at fault.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smt_lra_run(
    solver: Option<&Solver>,
    script: *const c_char,
    replies: Option<&mut MaybeUninit<*const c_char>>,
) -> Status {
    let replies = replies.map(|place| place.write(c"".as_ptr()));
    call(solver, |state| {
        // SAFETY: the caller vouches for the string.
        let script = Script::new(unsafe { text(script) }?.as_bytes());
        let mut written = Vec::new();
        let result = state.solver.run(script, &mut written);
        if let Some(replies) = replies {
            *replies = state.lend(String::from_utf8_lossy(&written));
        }
        Ok(result?)
    })
}
