//! Making and releasing terms.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use smt_lra::{Bool, Expression, Operator, Real};

use crate::boundary::{Error, Status, array, output, text};
use crate::state::{Solver, Term, call, make};

/// The real variable with this name, which scripts may use too. A null name gives a fresh one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smt_lra_real(solver: Option<&Solver>, name: *const c_char) -> Term {
    make(solver, |state| match name.is_null() {
        true => Ok(state.solver.new_real()),
        // SAFETY: the caller vouches for the string.
        false => Ok(Real::variable(unsafe { text(name) }?)),
    })
}

/// Like smt_lra_real, for a Boolean variable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smt_lra_bool(solver: Option<&Solver>, name: *const c_char) -> Term {
    make(solver, |state| match name.is_null() {
        true => Ok(state.solver.new_bool()),
        // SAFETY: the caller vouches for the string.
        false => Ok(Bool::variable(unsafe { text(name) }?)),
    })
}

/// The constant true or false.
#[unsafe(no_mangle)]
pub extern "C" fn smt_lra_truth(solver: Option<&Solver>, value: bool) -> Term {
    make(solver, |_| Ok(Bool::from(value)))
}

/// A real constant with a whole value.
#[unsafe(no_mangle)]
pub extern "C" fn smt_lra_integer(solver: Option<&Solver>, value: i64) -> Term {
    make(solver, |_| Ok(Real::from(value)))
}

/// A real constant, read exactly from text such as "-3", "0.25", "1e-6" or "2/3".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smt_lra_number(solver: Option<&Solver>, digits: *const c_char) -> Term {
    // SAFETY: the caller vouches for the string.
    make(solver, |_| Ok(unsafe { text(digits) }?.parse::<Real>()?))
}

/// A real constant: the shortest decimal that reads back as this double. So 0.1 is a tenth.
#[unsafe(no_mangle)]
pub extern "C" fn smt_lra_double(solver: Option<&Solver>, value: f64) -> Term {
    make(solver, |_| Ok(format!("{value:e}").parse::<Real>()?))
}

/// An operator, by its name in SMT-LIB, applied to terms: "not", "and", "or", "xor", "=>", "ite",
/// "=", "distinct", "<", "<=", ">=", ">", "+", "-", "*" or "/". The pseudo-Boolean "pble", "pbge"
/// and "pbeq" take a bound, and then each weight followed by its formula.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smt_lra_apply(
    solver: Option<&Solver>,
    name: *const c_char,
    count: usize,
    arguments: *const Term,
) -> Term {
    make(solver, |state| {
        // SAFETY: the caller vouches for the string and the array.
        let (name, arguments) = unsafe { (text(name)?, array(count, arguments)?) };
        let arguments = arguments.iter().map(|&argument| state.term(argument));
        let arguments = arguments.collect::<Result<Vec<_>, _>>()?;
        let operator = Operator::from_name(name).ok_or_else(|| {
            Error::new(Status::SmtLraErrorInput, format!("there is no operator {name}"))
        })?;
        Ok(Expression::apply(operator, arguments)?)
    })
}

/// smt_lra_apply, for one argument.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smt_lra_unary(
    solver: Option<&Solver>,
    name: *const c_char,
    argument: Term,
) -> Term {
    // SAFETY: the caller vouches for the string, and the array is ours.
    unsafe { smt_lra_apply(solver, name, 1, [argument].as_ptr()) }
}

/// smt_lra_apply, for two arguments.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smt_lra_binary(
    solver: Option<&Solver>,
    name: *const c_char,
    left: Term,
    right: Term,
) -> Term {
    // SAFETY: the caller vouches for the string, and the array is ours.
    unsafe { smt_lra_apply(solver, name, 2, [left, right].as_ptr()) }
}

/// The term in SMT-LIB.
#[unsafe(no_mangle)]
pub extern "C" fn smt_lra_term_text(
    solver: Option<&Solver>,
    term: Term,
    result: Option<&mut MaybeUninit<*const c_char>>,
) -> Status {
    call(solver, |state| {
        output(result)?.write(state.lend(state.term(term)?));
        Ok(())
    })
}

/// Gives up a term early. Assertions and terms that were built from it stay valid.
#[unsafe(no_mangle)]
pub extern "C" fn smt_lra_release(solver: Option<&Solver>, term: Term) -> Status {
    call(solver, |state| state.release(term))
}
