//! Objectives, soft constraints and their values.

use std::ffi::{c_char, c_int};
use std::mem::MaybeUninit;

use smt_lra::Optimum;

use crate::boundary::{Error, Status, output, text};
use crate::results::nearest_double;
use crate::state::{Solver, State, Term, call};

/// An optimum, or a bound on one.
#[repr(C)]
pub struct Bound {
    /// The number, exactly, such as "-7/3"; or "oo" or "-oo".
    exact: *const c_char,
    /// The double nearest to it, which may be infinite.
    nearest: f64,
    /// 0 if a model reaches the number or it is infinite. Otherwise models only come as close as
    /// one likes: from above if this is 1, and from below if it is -1.
    epsilon: c_int,
}

/// Tells the caller the objective's place in the order, if it wants to know.
fn report(state: &State, added: smt_lra::Objective, index: Option<&mut MaybeUninit<usize>>) {
    if let Some(index) = index {
        index.write(state.solver.objectives().iter().take_while(|&&other| other != added).count());
    }
}

/// Makes the checks in this scope look for the least value of a term. Unless `index` is null it
/// gets the objective's place in the order, from 0. The option "priority" says how several
/// objectives combine: "lex", "box" or "pareto".
#[unsafe(no_mangle)]
pub extern "C" fn smt_lra_minimize(
    solver: Option<&Solver>,
    term: Term,
    index: Option<&mut MaybeUninit<usize>>,
) -> Status {
    call(solver, |state| {
        let added = state.solver.minimize(state.real(term)?)?;
        report(state, added, index);
        Ok(())
    })
}

/// Like smt_lra_minimize, for the greatest value.
#[unsafe(no_mangle)]
pub extern "C" fn smt_lra_maximize(
    solver: Option<&Solver>,
    term: Term,
    index: Option<&mut MaybeUninit<usize>>,
) -> Status {
    call(solver, |state| {
        let added = state.solver.maximize(state.real(term)?)?;
        report(state, added, index);
        Ok(())
    })
}

/// Adds a formula that a model may break, at the cost of a constant weight. Those of one group make
/// one objective, to minimise their total cost; "" is the default group. `index` is as for
/// smt_lra_minimize.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smt_lra_assert_soft(
    solver: Option<&Solver>,
    group: *const c_char,
    formula: Term,
    weight: Term,
    index: Option<&mut MaybeUninit<usize>>,
) -> Status {
    call(solver, |state| {
        // SAFETY: the caller vouches for the string.
        let group = unsafe { text(group) }?;
        let added =
            state.solver.assert_soft(group, state.formula(formula)?, state.real(weight)?)?;
        report(state, added, index);
        Ok(())
    })
}

/// What the last check found of an objective's optimum. After the answer sat the two ends are
/// equal. After unknown they may differ, and values are those of the best model, if one was found.
#[unsafe(no_mangle)]
pub extern "C" fn smt_lra_optimum(
    solver: Option<&Solver>,
    index: usize,
    lower: Option<&mut MaybeUninit<Bound>>,
    upper: Option<&mut MaybeUninit<Bound>>,
) -> Status {
    call(solver, |state| {
        let places = [output(lower)?, output(upper)?];
        let objective = state.solver.objectives().get(index).copied().ok_or_else(|| {
            Error::new(Status::SmtLraErrorUnavailable, format!("there is no objective {index}"))
        })?;
        let ends = <[Optimum; 2]>::from(state.solver.optimum_bounds(objective)?).map(parts);
        let texts = state.lend_all(ends.iter().map(|end| end.0.clone()).collect());
        for ((place, &exact), (_, nearest, epsilon)) in places.into_iter().zip(texts).zip(ends) {
            place.write(Bound { exact, nearest, epsilon });
        }
        Ok(())
    })
}

/// The fields of a [`Bound`].
fn parts(optimum: Optimum) -> (String, f64, c_int) {
    let (number, epsilon) = match optimum {
        Optimum::MinusInfinity => return ("-oo".into(), f64::NEG_INFINITY, 0),
        Optimum::JustBelow(number) => (number, -1),
        Optimum::Exactly(number) => (number, 0),
        Optimum::JustAbove(number) => (number, 1),
        Optimum::Infinity => return ("oo".into(), f64::INFINITY, 0),
    };
    (number.to_string(), nearest_double(&number), epsilon)
}
