//! The results file of a run in progress.
//!
//! Invariants: one process writes it at a time. It grows by whole rows, and otherwise changes only
//! by an atomic replacement, after a backup if earlier commands' rows change. So a kill at any
//! moment loses no finished run.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::os::fd::AsRawFd;
use std::path::{Path, PathBuf};

use super::record::Record;
use super::{columns, read};
use crate::error::{Locate, Result};
use crate::text::{self, tell};

pub struct Journal {
    path: PathBuf,
    file: File,
    /// What the file held when it was opened.
    found: Vec<u8>,
}

impl Journal {
    /// Opens or creates the file, and changes nothing in it.
    pub fn open(path: &Path) -> Result<Self> {
        if path.exists() && !path.is_file() {
            return Err("results need a regular file").in_file(path);
        }
        if let Some(folder) = path.parent() {
            fs::create_dir_all(folder).in_file(folder)?;
        }
        let mut file = open_locked(path).in_file(path)?;
        let mut found = Vec::new();
        file.read_to_end(&mut found).in_file(path)?;
        Ok(Self { path: path.to_owned(), file, found })
    }

    pub fn records(&self, skip_damaged: bool) -> Result<Vec<Record>> {
        read::parse(&self.path, &text::decode(&self.found), skip_damaged)
    }

    /// Makes the file hold exactly `records`, ready for more.
    pub fn start_from(&mut self, records: &[Record]) -> Result<()> {
        let found = std::mem::take(&mut self.found);
        let mut wanted = columns::header();
        wanted.extend(records.iter().map(columns::row));
        if let Some(rest) = wanted.as_bytes().strip_prefix(found.as_slice()) {
            return self.file.write_all(rest).in_file(&self.path);
        }

        let backup = self.path_ending(".bak");
        fs::write(&backup, found).in_file(&backup)?;
        self.replace(&wanted)?;
        tell!("The earlier {} is kept as {}.", self.path.display(), backup.display());
        Ok(())
    }

    pub fn append(&mut self, record: &Record) -> Result<()> {
        self.file.write_all(columns::row(record).as_bytes()).in_file(&self.path)
    }

    /// Removes rows that this process has appended.
    pub fn take_back<'a>(&mut self, records: impl Iterator<Item = &'a Record>) -> Result<()> {
        let rows: HashSet<String> = records.map(columns::row).collect();
        let text = fs::read_to_string(&self.path).in_file(&self.path)?;
        self.replace(
            &text.split_inclusive('\n').filter(|&row| !rows.contains(row)).collect::<String>(),
        )
    }

    fn replace(&mut self, wanted: &str) -> Result<()> {
        let draft = self.path_ending(".new");
        let mut file = open_locked(&draft).in_file(&draft)?;
        (file.set_len(0))
            .and_then(|()| file.write_all(wanted.as_bytes()))
            .and_then(|()| file.sync_all())
            .and_then(|()| fs::rename(&draft, &self.path))
            .in_file(&draft)?;
        self.file = file;
        Ok(())
    }

    fn path_ending(&self, suffix: &str) -> PathBuf {
        let mut path = self.path.clone().into_os_string();
        path.push(suffix);
        path.into()
    }
}

fn open_locked(path: &Path) -> io::Result<File> {
    let file = File::options().read(true).append(true).create(true).open(path)?;
    // SAFETY: `flock` takes no pointers, and the descriptor is open.
    let refused = unsafe { libc::flock(file.as_raw_fd(), libc::LOCK_EX | libc::LOCK_NB) } != 0;
    // Some cluster file systems have no locks at all, which is no reason to stop.
    if refused && io::Error::last_os_error().kind() == io::ErrorKind::WouldBlock {
        return Err(io::Error::other("another run is writing this file; choose another --output"));
    }
    Ok(file)
}
