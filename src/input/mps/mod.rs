//! MPS, fixed and free. The question is whether the linear relaxation is feasible, or how good
//! its optimum is.
//!
//! A file does not say which layout it has. It is fixed if all of it can be read so, and otherwise
//! free. If neither works, the error of the reading that got further is reported.

mod bounds;
mod fields;
mod header;
mod lines;
mod number;
mod objective;
mod program;
mod sections;
mod sets;
mod warnings;

use fields::Layout;
use sections::Reader;

use super::{Problem, ReadError, Source};
use crate::term::Terms;

pub(crate) fn read(source: &Source<'_>, terms: &mut Terms) -> Result<Problem, ReadError> {
    let mut fixed = Reader::new(source, Layout::Fixed);
    let fixed_fault = match fixed.read() {
        Ok(()) => return fixed.program.into_problem(source, terms),
        Err(fault @ ReadError::Refused(_)) => fault,
        Err(error) => return Err(error),
    };
    let fixed_reach = fixed.reach;
    drop(fixed);
    let mut free = Reader::new(source, Layout::Free);
    match free.read() {
        Ok(()) => free.program.into_problem(source, terms),
        Err(ReadError::Refused(_)) if fixed_reach >= free.reach => Err(fixed_fault),
        Err(error) => Err(error),
    }
}
