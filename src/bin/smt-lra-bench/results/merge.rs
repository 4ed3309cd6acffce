//! Joins results files, such as the shards of one run.
//!
//! Invariant: all merged runs had the same limits, and a file's name stands for one content.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::record::Record;
use super::roster::{self, Roster};
use super::{columns, read};
use crate::error::{Locate, Result};
use crate::shard::Shard;
use crate::text;

pub struct Merged {
    pub records: Vec<Record>,
    /// What a reader of the scores must know.
    pub warnings: Vec<String>,
    /// The plan of each results file that has one.
    rosters: Vec<(PathBuf, Roster)>,
}

/// A warning names this many of the files that lack a run.
const MISSING_SHOWN: usize = 10;

impl Merged {
    /// Warns of the runs that were planned and not done, of the chosen solvers or else of all, and
    /// returns the files that they were to be on.
    pub fn unfinished_files(&mut self, chosen: &[String]) -> HashSet<String> {
        let done: HashSet<_> =
            self.records.iter().map(|run| (&*run.file, &*run.solver, run.seed)).collect();
        let mut unfinished = HashSet::new();
        for (path, roster) in &self.rosters {
            let wanted = |solver| chosen.is_empty() || chosen.iter().any(|name| name == solver);
            let planned: Vec<_> = roster.runs().filter(|run| wanted(run.1)).collect();
            let mut files: Vec<&str> =
                planned.iter().filter(|run| !done.contains(run)).map(|run| run.0).collect();
            let missing = files.len();
            files.dedup();
            if missing > 0 {
                let more = files.len().saturating_sub(MISSING_SHOWN);
                self.warnings.push(format!(
                    "{} lacks {missing} of its {}, on {}{}; the command that wrote it resumes",
                    path.display(),
                    text::count(planned.len(), "planned run"),
                    files[..files.len() - more].join(", "),
                    if more > 0 { format!(" and {more} more") } else { String::new() },
                ));
            }
            unfinished.extend(files.into_iter().map(str::to_owned));
        }
        unfinished
    }
}

/// A folder stands for the CSV files in it. A row that occurs twice counts once; two different
/// runs of the same job both count, as seeds do.
pub fn merge(inputs: &[PathBuf], skip_damaged: bool) -> Result<Merged> {
    let mut records: Vec<Record> = Vec::new();
    let mut rows = HashSet::new();
    let mut contents = HashMap::new();
    let paths: Vec<_> = inputs.iter().map(|input| csv_files(input)).collect::<Result<_>>()?;
    let (mut rosters, mut warnings) = (Vec::new(), Vec::new());
    let mut seen = HashSet::new();
    // A pattern such as `shards/*` takes in the plans, which are read along with their results.
    let is_plan = |path: &Path| path.extension().is_some_and(|end| end == roster::EXTENSION);
    for path in paths.iter().flatten().filter(|&path| !is_plan(path) && seen.insert(path)) {
        let found = read::parse(path, &text::read(path)?, skip_damaged)?;
        match Roster::read_beside(path)? {
            Some(roster) => rosters.push((path.clone(), roster)),
            None if found.iter().any(|record| record.shard.is_some()) => warnings.push(format!(
                "{} has no .plan file beside it, so runs may be missing from it unnoticed",
                path.display()
            )),
            None => {}
        }
        for record in found {
            let limits = |run: &Record| (run.setting.limit, run.setting.memory_limit_mb);
            if let Some(first) = records.first().filter(|first| limits(first) != limits(&record)) {
                let [these, those] = [&record, first].map(|run| run.setting.limit_flags());
                return Err(format!("runs with {these} cannot be scored beside runs with {those}"))
                    .in_file(path);
            }
            let content = contents.entry(record.file.clone()).or_insert(record.content.clone());
            if *content != record.content {
                return Err(format!("{} names two different files", record.file)).in_file(path);
            }
            if rows.insert(columns::row(&record)) {
                records.push(record);
            }
        }
    }
    let planned = rosters.iter().filter_map(|(_, roster)| roster.shard);
    warnings.extend(missing_shards(records.iter().filter_map(|run| run.shard).chain(planned)));
    warnings.extend(mixed_solvers(&records));
    Ok(Merged { records, warnings, rosters })
}

fn csv_files(input: &Path) -> Result<Vec<PathBuf>> {
    if !input.is_dir() {
        return Ok(vec![input.to_owned()]);
    }
    let mut paths = Vec::new();
    for entry in input.read_dir().in_file(input)? {
        let path = entry.in_file(input)?.path();
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("csv")) {
            paths.push(path);
        }
    }
    paths.sort();
    if paths.is_empty() { Err("the folder holds no .csv file").in_file(input) } else { Ok(paths) }
}

fn missing_shards(shards: impl Iterator<Item = Shard>) -> impl Iterator<Item = String> {
    let mut present: BTreeMap<usize, BTreeSet<usize>> = BTreeMap::new();
    for shard in shards {
        present.entry(shard.count).or_default().insert(shard.index);
    }
    present.into_iter().filter_map(|(count, indices)| {
        let first = (1..=count).find(|index| !indices.contains(index))?;
        let missing = count - indices.len();
        Some(format!("no runs from {missing} of the {count} shards, first from shard {first}"))
    })
}

fn mixed_solvers(records: &[Record]) -> impl Iterator<Item = String> {
    let mut versions: BTreeMap<&str, BTreeSet<_>> = BTreeMap::new();
    for Record { solver, setting, .. } in records {
        versions.entry(solver).or_default().insert((&setting.command, &setting.build));
    }
    versions.into_iter().filter(|(_, versions)| versions.len() > 1).map(|(solver, versions)| {
        format!("the runs of {solver} mix {} different commands or builds", versions.len())
    })
}
