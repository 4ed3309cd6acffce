//! Why the tool could not do its work. A solver that fails on a benchmark is a result, not an error.
//!
//! Code that knows only the cause of an error returns it as a `String`, and the caller that knows
//! the place adds it with [`Locate`].

use std::fmt::{self, Display};
use std::io;
use std::path::{Path, PathBuf};

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug)]
pub enum Error {
    /// A file or folder cannot be read or written, or holds something wrong.
    File { path: PathBuf, line: Option<usize>, cause: String },
    /// A solver cannot be found or started, or refuses its flags.
    Solver { name: String, cause: String },
    /// The flags contradict each other, or ask for what the results do not hold.
    Request(String),
    /// The operating system refused something other than a file.
    System { action: &'static str, cause: io::Error },
}

impl Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::File { path, line: None, cause } => write!(out, "{}: {cause}", path.display()),
            Self::File { path, line: Some(line), cause } => {
                write!(out, "{}:{line}: {cause}", path.display())
            }
            Self::Solver { name, cause } => write!(out, "solver {name}: {cause}"),
            Self::Request(cause) => out.write_str(cause),
            Self::System { action, cause } => write!(out, "cannot {action}: {cause}"),
        }
    }
}

/// Says where an error happened.
pub trait Locate<T> {
    fn in_file(self, path: &Path) -> Result<T>;
    fn at_line(self, path: &Path, line: usize) -> Result<T>;
}

impl<T, E: Display> Locate<T> for Result<T, E> {
    fn in_file(self, path: &Path) -> Result<T> {
        self.map_err(|cause| Error::File {
            path: path.into(),
            line: None,
            cause: cause.to_string(),
        })
    }

    fn at_line(self, path: &Path, line: usize) -> Result<T> {
        let line = Some(line);
        self.map_err(|cause| Error::File { path: path.into(), line, cause: cause.to_string() })
    }
}
