//! Errors are sentences for the user: nothing in this tool recovers from one.

use std::fmt::Display;
use std::path::Path;

pub type Result<T> = std::result::Result<T, String>;

/// Says where an error happened.
pub trait Locate<T> {
    fn in_file(self, path: &Path) -> Result<T>;
    fn at_line(self, path: &Path, line: usize) -> Result<T>;
}

impl<T, E: Display> Locate<T> for std::result::Result<T, E> {
    fn in_file(self, path: &Path) -> Result<T> {
        self.map_err(|cause| format!("{}: {cause}", path.display()))
    }

    fn at_line(self, path: &Path, line: usize) -> Result<T> {
        self.map_err(|cause| format!("{}:{line}: {cause}", path.display()))
    }
}
