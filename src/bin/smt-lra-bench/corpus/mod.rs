//! The benchmarks of a run: found in files, folders and lists, named, grouped into families, and
//! given their expected answers.
//!
//! Invariant: benchmarks are distinct and sorted by name, so every machine cuts the same shards.

mod answers;
mod family;
mod shard;
mod status;

use std::collections::{BTreeMap, HashSet};
use std::fs::File;
use std::io;
use std::path::{Component, Path, PathBuf};

use crate::error::{Locate, Result};
use crate::results::Answer;
use crate::text;
use answers::Answers;
pub use shard::Shard;

const BENCHMARK_EXTENSIONS: [&str; 4] = ["smt2", "smt", "mps", "hys"];
const LIST_EXTENSIONS: [&str; 4] = ["txt", "list", "lst", "set"];

#[derive(clap::Args)]
#[group(id = "corpus")]
#[command(next_help_heading = "Benchmarks")]
pub struct Args {
    /// Benchmark files, folders of them, or lists (.txt, .list, .lst, .set) with one path a line
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,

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
            return Err(format!("{name}: its :status is {stated}, but --answers says {listed}"));
        }
        let checksum = checksum(&path)?;
        benchmarks.push(Benchmark { path, name, family, checksum, expected: stated.or(listed) });
    }
    Ok(benchmarks)
}

struct Finder {
    root: Option<PathBuf>,
    /// Absolute paths by name.
    files: BTreeMap<String, PathBuf>,
    /// Canonical paths, so that neither a second spelling nor a loop of links counts twice.
    seen: HashSet<PathBuf>,
}

impl Finder {
    fn new(root: Option<&Path>) -> Result<Self> {
        if let Some(root) = root.filter(|root| !root.is_dir()) {
            return Err(format!("--root {}: no such folder", root.display()));
        }
        let root = root.map(|root| std::path::absolute(root).in_file(root)).transpose()?;
        Ok(Self { root, files: BTreeMap::new(), seen: HashSet::new() })
    }

    fn add_input(&mut self, input: &Path) -> Result<()> {
        let rooted = self.root.as_ref().map(|root| root.join(input));
        let path = rooted.filter(|path| !input.exists() && path.exists());
        let path = path.as_deref().unwrap_or(input);
        if !path.is_dir() && LIST_EXTENSIONS.contains(&extension(path).as_str()) {
            self.add_list(path)
        } else {
            self.add_path(path)
        }
    }

    fn add_list(&mut self, list: &Path) -> Result<()> {
        let text = text::read(list)?;
        let bases = match &self.root {
            Some(root) => vec![root.clone()],
            None => vec![list.parent().unwrap_or(list).to_owned(), PathBuf::new()],
        };
        if text::content_lines(&text).next().is_none() {
            return Err("the list names no benchmark").in_file(list);
        }
        for (number, line) in text::content_lines(&text) {
            let spellings = [line.to_owned(), line.trim_matches('"').replace('\\', "/")];
            let path = (bases.iter())
                .flat_map(|base| spellings.iter().map(|spelling| base.join(spelling)))
                .find(|path| path.exists())
                .ok_or_else(|| {
                    let line = text::one_line(line);
                    format!("{line}: no such file; --root names the folder that paths start from")
                });
            path.and_then(|path| self.add_path(&path)).at_line(list, number)?;
        }
        Ok(())
    }

    fn add_path(&mut self, start: &Path) -> Result<()> {
        let mut pending = vec![start.to_owned()];
        let mut found = false;
        while let Some(path) = pending.pop() {
            let new = self.seen.insert(path.canonicalize().in_file(&path)?);
            found |= !new || !path.is_dir();
            if new && path.is_dir() {
                let first = pending.len();
                for entry in path.read_dir().in_file(&path)? {
                    let entry = entry.in_file(&path)?;
                    let hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
                    let path = entry.path();
                    let known = BENCHMARK_EXTENSIONS.contains(&extension(&path).as_str());
                    if !hidden && (known || path.is_dir()) {
                        pending.push(path);
                    }
                }
                pending[first..].sort_by(|a, b| b.cmp(a));
            } else if new && !path.is_file() {
                return Err("not a regular file; a list needs a name such as files.txt")
                    .in_file(&path);
            } else if new {
                self.add_file(&path)?;
            }
        }
        if !found {
            return Err("the folder holds no .smt2, .smt, .mps or .hys file").in_file(start);
        }
        Ok(())
    }

    fn add_file(&mut self, path: &Path) -> Result<()> {
        let absolute = std::path::absolute(path).in_file(path)?;
        let below_root = self.root.as_ref().and_then(|root| absolute.strip_prefix(root).ok());
        let parts = below_root.unwrap_or(path).components();
        let name: PathBuf = parts.filter(|part| *part != Component::CurDir).collect();
        let name = text::one_line(&name.to_string_lossy());
        match self.files.insert(name.clone(), absolute) {
            Some(other) => Err(format!("{} is also named {name}", other.display())).in_file(path),
            None => Ok(()),
        }
    }
}

/// Tells a file from an earlier one of the same name.
pub fn checksum(path: &Path) -> Result<String> {
    let mut sum = flate2::CrcWriter::new(io::sink());
    File::open(path).and_then(|mut file| io::copy(&mut file, &mut sum)).in_file(path)?;
    Ok(format!("crc32:{:08x}", sum.crc().sum()))
}

/// The extension in lower case, looking past `.gz`.
fn extension(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let name = name.strip_suffix(".gz").unwrap_or(&name);
    name.rsplit_once('.').map_or("", |(_, extension)| extension).to_owned()
}
