//! Objectives and their values, in the plain tuples that `_native.pyi` describes.

use pyo3::prelude::*;
use smt_lra::{BigRational, Goal, Optimum, Solver};

use crate::error::exception;
use crate::term::Term;

/// A command's name, its term, and for `assert-soft` the weight and the group.
pub(crate) type Command = (String, Term, Term, String);

/// The factor of infinity, a number, and the factor of epsilon.
pub(crate) type Extended = (i8, Term, i8);

/// Returns the position of the objective that the command made or joined.
pub(crate) fn add(solver: &mut Solver, (name, term, weight, group): Command) -> PyResult<usize> {
    let added = match &*name {
        "minimize" => solver.minimize(term.real()?),
        "maximize" => solver.maximize(term.real()?),
        _ => solver.assert_soft(&group, term.formula()?, weight.real()?),
    };
    let added = added.map_err(exception)?;
    Ok(solver.objectives().iter().take_while(|&&other| other != added).count())
}

pub(crate) fn commands(solver: &Solver) -> PyResult<Vec<Command>> {
    let mut commands = Vec::new();
    let plain = |name: &str, term| {
        (name.into(), Term::new(term), Term::number(BigRational::default()), String::new())
    };
    for goal in solver.goals().map_err(exception)? {
        match goal {
            Goal::Minimize(term) => commands.push(plain("minimize", term)),
            Goal::Maximize(term) => commands.push(plain("maximize", term)),
            Goal::Satisfy(group, softs) => {
                commands.extend(softs.into_iter().map(|(formula, weight)| {
                    ("assert-soft".into(), Term::new(formula), Term::number(weight), group.clone())
                }))
            }
            _ => return Err(exception("the script has an objective that Python cannot express")),
        }
    }
    Ok(commands)
}

pub(crate) fn bounds(solver: &Solver, position: usize) -> PyResult<Vec<Extended>> {
    let objective = solver.objectives().get(position).copied();
    let objective = objective.ok_or_else(|| exception("the objective is not in scope"))?;
    let (lower, upper) = solver.optimum_bounds(objective).map_err(exception)?;
    Ok(vec![extended(lower), extended(upper)])
}

fn extended(optimum: Optimum) -> Extended {
    let (infinity, number, epsilon) = match optimum {
        Optimum::MinusInfinity => (-1, BigRational::default(), 0),
        Optimum::JustBelow(number) => (0, number, -1),
        Optimum::Exactly(number) => (0, number, 0),
        Optimum::JustAbove(number) => (0, number, 1),
        Optimum::Infinity => (1, BigRational::default(), 0),
    };
    (infinity, Term::number(number), epsilon)
}
