//! A table of expected answers: one path and one answer a line.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use crate::error::{Locate, Result};
use crate::results::Answer;
use crate::text::{self, tell};

pub struct Answers {
    source: PathBuf,
    /// `None` where the table says `unknown`.
    by_path: HashMap<PathBuf, Option<Answer>>,
}

impl Answers {
    pub fn read(source: &Path) -> Result<Self> {
        let text = text::read(source)?;
        let mut by_path = HashMap::new();
        let rows = text::content_lines(&text)
            .filter(|(_, line)| !line.chars().all(|c| ",;\"\t ".contains(c)));
        for (position, (number, line)) in rows.enumerate() {
            let Some((path, answer)) = parse_row(line) else {
                // A first line that names no benchmark is a header.
                if position == 0 && !line.contains(['.', '/']) {
                    continue;
                }
                let line = text::one_line(line);
                let cause = format!("expected a path, a tab, and sat, unsat or unknown: {line}");
                return Err(cause).at_line(source, number);
            };
            if path.contains(char::REPLACEMENT_CHARACTER) {
                return Err("unknown encoding; save the file as UTF-8").at_line(source, number);
            }
            let key = PathBuf::from(path.replace('\\', "/").trim_start_matches("./"));
            let known: &mut Option<Answer> = by_path.entry(key).or_default();
            if known.zip(answer).is_some_and(|(known, answer)| known != answer) {
                return Err(format!("{path} is listed as both sat and unsat"))
                    .at_line(source, number);
            }
            *known = known.or(answer);
        }
        if by_path.is_empty() {
            return Err("the table holds no answer").in_file(source);
        }
        Ok(Self { source: source.to_owned(), by_path })
    }

    pub fn get(&self, path: &Path) -> Option<Answer> {
        self.entry(path).flatten()
    }

    /// A table for other files would check nothing, and look like a clean run.
    pub fn warn_unless_used(&self, paths: &[&Path]) {
        let missing: Vec<_> = paths.iter().filter(|path| self.entry(path).is_none()).collect();
        if let Some(first) = missing.first() {
            tell!(
                "warning: {} has no line for {}, such as {}",
                self.source.display(),
                text::count(missing.len(), "file"),
                first.display()
            );
        }
    }

    /// The longest entry that `path` ends with, so that the table works wherever the files lie.
    fn entry(&self, path: &Path) -> Option<Option<Answer>> {
        let mut rest = path.components();
        loop {
            if let Some(&answer) = self.by_path.get(rest.as_path()) {
                return Some(answer);
            }
            rest.next()?;
        }
    }
}

fn parse_row(line: &str) -> Option<(String, Option<Answer>)> {
    b"\t,; ".iter().find_map(|&delimiter| {
        let mut cells = text::cells(line, delimiter).into_iter().filter(|cell| !cell.is_empty());
        let (first, second) = (cells.next()?, cells.next()?);
        let answer = |word: &str| match word.to_lowercase().as_str() {
            "unknown" => Some(None),
            word => word.parse().ok().map(Some),
        };
        match (answer(&first), answer(&second)) {
            (_, Some(answer)) => Some((first, answer)),
            (answer, None) => Some((second, answer?)),
        }
    })
}
