//! A gzipped benchmark as a plain temporary file, for the length of one run.
//!
//! Most solvers cannot read a packed file, and one that can should not be timed for unpacking it.

use std::fs::{self, DirBuilder, File};
use std::io::{self, BufReader};
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};

use crate::text;

pub struct Unpacked {
    pub path: PathBuf,
    /// Deleted when the run is over.
    folder: Option<PathBuf>,
}

impl Unpacked {
    /// A file that is not packed stays where it is.
    pub fn of(source: &Path) -> io::Result<Self> {
        if !text::is_gzipped(&mut BufReader::new(File::open(source)?))? {
            return Ok(Self { path: source.to_owned(), folder: None });
        }
        let folder = private_folder()?;
        // Solvers tell the format by the extension.
        let name = text::without_gz(source);
        let unpacked =
            Self { path: folder.join(name.file_name().unwrap_or_default()), folder: Some(folder) };
        io::copy(&mut text::unpack(File::open(source)?)?, &mut File::create(&unpacked.path)?)?;
        Ok(unpacked)
    }
}

impl Drop for Unpacked {
    fn drop(&mut self) {
        if let Some(folder) = &self.folder {
            _ = fs::remove_dir_all(folder);
        }
    }
}

fn private_folder() -> io::Result<PathBuf> {
    let mut number = 0u64;
    loop {
        let folder =
            std::env::temp_dir().join(format!("smt-lra-bench-{}-{number}", std::process::id()));
        match DirBuilder::new().mode(0o700).create(&folder) {
            Ok(()) => return Ok(folder),
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => number += 1,
            Err(error) => {
                return Err(io::Error::other(format!(
                    "cannot create {}: {error}",
                    folder.display()
                )));
            }
        }
    }
}
