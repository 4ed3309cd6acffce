//! What a check leaves behind: values, cores and counters.

use std::collections::HashSet;
use std::ffi::c_char;
use std::mem::MaybeUninit;

use num_traits::ToPrimitive;
use smt_lra::{BigRational, Expression};

use crate::boundary::{Error, Status, output, text};
use crate::state::{Solver, Term, call};

pub(crate) fn nearest_double(value: &BigRational) -> f64 {
    value.to_f64().unwrap_or(f64::NAN)
}

/// The exact value of a real term, such as "-7/3" or "4". The model lasts from the answer sat
/// until the next assertion, push, pop or check.
#[unsafe(no_mangle)]
pub extern "C" fn smt_lra_value_string(
    solver: Option<&Solver>,
    term: Term,
    result: Option<&mut MaybeUninit<*const c_char>>,
) -> Status {
    call(solver, |state| {
        output(result)?.write(state.lend(state.solver.value(&state.real(term)?)?));
        Ok(())
    })
}

/// The double nearest to the value of a real term.
#[unsafe(no_mangle)]
pub extern "C" fn smt_lra_value_double(
    solver: Option<&Solver>,
    term: Term,
    result: Option<&mut MaybeUninit<f64>>,
) -> Status {
    call(solver, |state| {
        output(result)?.write(nearest_double(&state.solver.value(&state.real(term)?)?));
        Ok(())
    })
}

/// Whether a formula holds in the model.
#[unsafe(no_mangle)]
pub extern "C" fn smt_lra_value_bool(
    solver: Option<&Solver>,
    formula: Term,
    result: Option<&mut MaybeUninit<bool>>,
) -> Status {
    call(solver, |state| {
        output(result)?.write(state.solver.holds(&state.formula(formula)?)?);
        Ok(())
    })
}

/// After the answer unsat: the names of the named assertions that it needed.
#[unsafe(no_mangle)]
pub extern "C" fn smt_lra_unsat_core(
    solver: Option<&Solver>,
    count: Option<&mut MaybeUninit<usize>>,
    names: Option<&mut MaybeUninit<*const *const c_char>>,
) -> Status {
    call(solver, |state| {
        let (count, names) = (output(count)?, output(names)?);
        let core = state.lend_all(state.solver.unsat_core()?);
        count.write(core.len());
        names.write(core.as_ptr());
        Ok(())
    })
}

/// After the answer unsat: the assumptions that it needed, as they were given.
#[unsafe(no_mangle)]
pub extern "C" fn smt_lra_unsat_assumptions(
    solver: Option<&Solver>,
    count: Option<&mut MaybeUninit<usize>>,
    assumptions: Option<&mut MaybeUninit<*const Term>>,
) -> Status {
    call(solver, |state| {
        let (count, assumptions) = (output(count)?, output(assumptions)?);
        let core = state.solver.unsat_assumptions()?;
        let mut core: HashSet<_> = core.into_iter().map(Expression::from).collect();
        let needed = state.assumptions.iter().filter(|pair| core.remove(&pair.1.clone().into()));
        state.lent_terms = needed.map(|pair| pair.0).collect();
        count.write(state.lent_terms.len());
        assumptions.write(state.lent_terms.as_ptr());
        Ok(())
    })
}

/// A counter of all checks so far, such as "conflicts" or "pivots".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smt_lra_statistic(
    solver: Option<&Solver>,
    name: *const c_char,
    result: Option<&mut MaybeUninit<f64>>,
) -> Status {
    call(solver, |state| {
        // SAFETY: the caller vouches for the string.
        let name = unsafe { text(name) }?;
        output(result)?.write(state.solver.statistics().get(name).ok_or_else(|| {
            Error::new(Status::SmtLraErrorUnavailable, format!("there is no counter {name}"))
        })?);
        Ok(())
    })
}
