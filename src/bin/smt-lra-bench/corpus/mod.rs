//! The benchmarks of a run: found in files, folders and lists, named, grouped into families, and
//! given their expected answers.
//!
//! Invariant: benchmarks are distinct and sorted by name, so every machine cuts the same shards.

mod answers;
mod family;
mod find;
mod status;

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use crate::error::{Locate, Result};
use crate::results::Answer;
use crate::shard::Shard;
use answers::Answers;
use find::Finder;

#[derive(Clone, clap::Args)]
#[group(id = "corpus")]
#[command(next_help_heading = "Benchmarks")]
pub struct Args {
    /// Benchmark files, folders of them, or lists (.txt, .list, .lst, .set) with one path or
    /// pattern a line
    #[arg(required = true, value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,

    /// The folder that paths in lists start from; results name files relative to it
    #[arg(long, value_name = "DIR")]
    root: Option<PathBuf>,

    /// Expected answers beside the files' own `:status`: lines of path, tab, sat|unsat|unknown
    #[arg(long, value_name = "TSV")]
    answers: Option<PathBuf>,

    /// Take only the I-th of N equal parts of the files, counting from 1
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
}

pub struct Benchmark {
    pub path: PathBuf,
    /// What results call the file.
    pub name: String,
    pub family: String,
    pub checksum: String,
    pub expected: Option<Answer>,
}

pub fn load(args: &Args) -> Result<Vec<Benchmark>> {
    let mut finder = Finder::new(args.root.as_deref())?;
    for input in &args.inputs {
        finder.add_input(input)?;
    }
    let answers = args.answers.as_deref().map(Answers::read).transpose()?;
    let paths: Vec<&Path> = finder.files.values().map(PathBuf::as_path).collect();
    if let Some(answers) = &answers {
        answers.warn_unless_used(&paths);
    }
    let families = family::assign(&paths);

    let mut benchmarks = Vec::new();
    for (index, ((name, path), family)) in finder.files.into_iter().zip(families).enumerate() {
        if args.shard.is_some_and(|shard| !shard.holds(index)) {
            continue;
        }
        let stated = status::read(&path).in_file(&path)?;
        let listed = answers.as_ref().and_then(|answers| answers.get(&path));
        if let Some((stated, listed)) = stated.zip(listed).filter(|(a, b)| a != b) {
            return Err(format!("its :status is {stated}, but --answers says {listed}"))
                .in_file(Path::new(&name));
        }
        let checksum = checksum(&path)?;
        benchmarks.push(Benchmark { path, name, family, checksum, expected: stated.or(listed) });
    }
    log::info!("found {} benchmarks", benchmarks.len());
    Ok(benchmarks)
}

/// Tells a file from an earlier one of the same name.
pub fn checksum(path: &Path) -> Result<String> {
    let mut sum = flate2::CrcWriter::new(io::sink());
    File::open(path).and_then(|mut file| io::copy(&mut file, &mut sum)).in_file(path)?;
    Ok(format!("crc32:{:08x}", sum.crc().sum()))
}
