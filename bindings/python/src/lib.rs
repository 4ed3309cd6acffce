//! `smt_lra._native`: the library's terms and solver, handed to Python as they are. Z3's names,
//! coercions and printing are written in Python, in the package beside this folder.

mod error;
mod objectives;
mod solver;
mod substitution;
mod term;
mod worker;

use pyo3::prelude::*;

#[cfg(panic = "abort")]
compile_error!("a panic would abort the interpreter: build with `--profile bindings`");

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<term::Term>()?;
    module.add_class::<substitution::Substitution>()?;
    module.add_class::<solver::Solver>()
}
