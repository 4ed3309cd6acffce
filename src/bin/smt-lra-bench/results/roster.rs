//! The runs that a results file is meant to hold, kept beside it as `NAME.csv.plan`.
//!
//! Invariant: it is written before the first run, so a command that is killed leaves a record of
//! what it did not do.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::error::{Locate, Result};
use crate::shard::Shard;
use crate::text;

const FORMAT: &str = "smt-lra-bench-plan/1";
pub const EXTENSION: &str = "plan";

pub struct Roster {
    pub files: Vec<String>,
    /// The seeds with which each solver runs on every file.
    pub seeds: BTreeMap<String, Vec<u64>>,
    pub shard: Option<Shard>,
}

impl Roster {
    pub fn write_beside(&self, results: &Path) -> Result<()> {
        let shard = self.shard.map(|shard| shard.to_string());
        let roster =
            json!({"format": FORMAT, "shard": shard, "seeds": self.seeds, "files": self.files});
        let path = path_beside(results);
        let draft = path.with_extension("draft");
        std::fs::write(&draft, format!("{roster:#}\n")).in_file(&draft)?;
        std::fs::rename(&draft, &path).in_file(&path)
    }

    pub fn read_beside(results: &Path) -> Result<Option<Self>> {
        let path = path_beside(results);
        if !path.exists() {
            return Ok(None);
        }
        let roster = Self::parse(&text::read(&path)?);
        let cause = format!("not a plan in the format {FORMAT}; delete it to go on without");
        roster.map(Some).ok_or(cause).in_file(&path)
    }

    fn parse(text: &str) -> Option<Self> {
        let roster: Value = serde_json::from_str(text).ok()?;
        (roster["format"] == FORMAT).then_some(Self {
            files: serde_json::from_value(roster["files"].clone()).ok()?,
            seeds: serde_json::from_value(roster["seeds"].clone()).ok()?,
            shard: roster["shard"].as_str().map(str::parse).transpose().ok()?,
        })
    }

    /// The file, solver and seed of each run.
    pub fn runs(&self) -> impl Iterator<Item = (&str, &str, u64)> {
        self.files.iter().flat_map(|file| {
            self.seeds.iter().flat_map(move |(solver, seeds)| {
                seeds.iter().map(move |&seed| (file.as_str(), solver.as_str(), seed))
            })
        })
    }
}

/// Results may have been gzipped since.
fn path_beside(results: &Path) -> PathBuf {
    let mut path = text::without_gz(results).into_os_string();
    path.push(format!(".{EXTENSION}"));
    path.into()
}
