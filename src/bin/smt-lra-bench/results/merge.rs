//! Joins results files, such as the shards of one run.
//!
//! Invariant: all merged runs had the same limits, and a file's name stands for one content.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::{Record, columns, read};
use crate::error::{Locate, Result};
use crate::text;

pub struct Merged {
    pub records: Vec<Record>,
    /// What a reader of the scores must know.
    pub warnings: Vec<String>,
}

/// A folder stands for the CSV files in it. A row that occurs twice counts once; two different
/// runs of the same job both count, as seeds do.
pub fn merge(inputs: &[PathBuf], skip_damaged: bool) -> Result<Merged> {
    let mut records: Vec<Record> = Vec::new();
    let mut rows = HashSet::new();
    let mut contents = HashMap::new();
    let paths: Vec<_> = inputs.iter().map(|input| csv_files(input)).collect::<Result<_>>()?;
    for path in paths.iter().flatten() {
        for record in read::parse(path, &text::read(path)?, skip_damaged)? {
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
    let warnings = missing_shards(&records).chain(mixed_solvers(&records)).collect();
    Ok(Merged { records, warnings })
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

fn missing_shards(records: &[Record]) -> impl Iterator<Item = String> {
    let mut present: BTreeMap<usize, BTreeSet<usize>> = BTreeMap::new();
    for shard in records.iter().filter_map(|record| record.shard) {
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
