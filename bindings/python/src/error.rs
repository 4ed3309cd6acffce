//! The library's errors as Python's exceptions.

use pyo3::prelude::*;

pyo3::import_exception!(smt_lra._errors, SolverError);

pub(crate) fn exception(cause: impl ToString) -> PyErr {
    SolverError::new_err(cause.to_string())
}
