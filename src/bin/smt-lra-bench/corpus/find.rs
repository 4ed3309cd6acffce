//! Finds the benchmark files that inputs stand for: files, folders, and lists of paths or patterns.

use std::collections::{BTreeMap, HashSet};
use std::path::{Component, Path, PathBuf};

use crate::error::{Locate, Result};
use crate::text::{self, tell};

const BENCHMARK_EXTENSIONS: [&str; 4] = ["smt2", "smt", "mps", "hys"];
const LIST_EXTENSIONS: [&str; 4] = ["txt", "list", "lst", "set"];

/// Archives and compressed files that this tool does not open.
const PACKED_EXTENSIONS: [&str; 10] =
    ["xz", "bz2", "zst", "lzma", "lz4", "z", "zip", "7z", "tar", "tgz"];

pub struct Finder {
    root: Option<PathBuf>,
    /// Absolute paths by name.
    pub files: BTreeMap<String, PathBuf>,
    /// Canonical paths, so that neither a second spelling nor a loop of links counts twice.
    seen: HashSet<PathBuf>,
}

impl Finder {
    pub fn new(root: Option<&Path>) -> Result<Self> {
        if let Some(root) = root.filter(|root| !root.is_dir()) {
            return Err("no such folder for --root").in_file(root);
        }
        let root = root.map(|root| std::path::absolute(root).in_file(root)).transpose()?;
        Ok(Self { root, files: BTreeMap::new(), seen: HashSet::new() })
    }

    pub fn add_input(&mut self, input: &Path) -> Result<()> {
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
        let mut found = false;
        for (number, line) in text::content_lines(&text) {
            let spellings = [line.to_owned(), line.trim_matches('"').replace('\\', "/")];
            let literal = (bases.iter())
                .flat_map(|base| spellings.iter().map(|spelling| base.join(spelling)))
                .find(|path| path.exists());
            let paths = match literal {
                Some(path) => vec![path],
                None if line.contains(['*', '?', '[']) => {
                    expand(line, &bases[0]).at_line(list, number)?
                }
                None => {
                    let advice = "--root names the folder that paths start from";
                    return Err(format!("{}: no such file; {advice}", text::one_line(line)))
                        .at_line(list, number);
                }
            };
            if paths.is_empty() {
                tell!("warning: {}:{number}: the pattern matches no file", list.display());
            }
            for path in paths {
                self.add_path(&path).at_line(list, number)?;
                found = true;
            }
        }
        if found { Ok(()) } else { Err("the list names no benchmark").in_file(list) }
    }

    fn add_path(&mut self, start: &Path) -> Result<()> {
        let mut pending = vec![start.to_owned()];
        let mut found = false;
        let mut packed = Vec::new();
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
                    } else if !hidden && is_packed(&path) {
                        packed.push(path);
                    }
                }
                pending[first..].sort_by(|a, b| b.cmp(a));
            } else if new && !path.is_file() {
                return Err("not a regular file; a list needs a name such as files.txt")
                    .in_file(&path);
            } else if new && is_packed(&path) {
                return Err("unpack it first: only single gzipped files are read").in_file(&path);
            } else if new {
                self.add_file(&path)?;
            }
        }
        if let Some(first) = packed.iter().min() {
            tell!(
                "warning: skipping {}, such as {}: only single gzipped files are read",
                text::count(packed.len(), "packed file"),
                first.display()
            );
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

/// The paths below `base` that a pattern matches, as in a shell.
fn expand(pattern: &str, base: &Path) -> Result<Vec<PathBuf>, String> {
    let options =
        glob::MatchOptions { require_literal_leading_dot: true, ..glob::MatchOptions::new() };
    let whole = Path::new(&glob::Pattern::escape(&base.to_string_lossy())).join(pattern);
    let matches = glob::glob_with(&whole.to_string_lossy(), options)
        .map_err(|error| format!("not a valid pattern: {}", error.msg))?;
    matches.collect::<Result<_, _>>().map_err(|error| error.to_string())
}

fn is_packed(path: &Path) -> bool {
    PACKED_EXTENSIONS.contains(&extension(path).as_str())
}

/// The extension in lower case, looking past `.gz`.
pub fn extension(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let name = name.strip_suffix(".gz").unwrap_or(&name);
    name.rsplit_once('.').map_or("", |(_, extension)| extension).to_owned()
}
