//! Reads a results file that may have been cut short, damaged, joined to another, or saved again
//! by a spreadsheet.
//!
//! Invariant: every whole row is kept, and no line is passed over without a word.

use std::path::Path;

use super::Record;
use super::columns::{self, COLUMNS, FORMAT, Row};
use crate::error::{Locate, Result};
use crate::text;

/// A last row cut short is what a crash leaves, and is dropped with a warning. Any other damage is
/// an error unless `skip_damaged`.
pub fn parse(path: &Path, text: &str, skip_damaged: bool) -> Result<Vec<Record>> {
    if columns::header().starts_with(text) {
        return Ok(Vec::new());
    }
    let blank = |line: &str| line.chars().all(|c| c.is_whitespace() || ",;\"".contains(c));
    let lines = (1..)
        .zip(text.split_inclusive('\n'))
        .filter(|&(number, line)| !blank(line) && (number > 1 || !line.starts_with("sep=")));
    let layout = match lines.clone().find_map(|(_, line)| Layout::of_header(line)) {
        Some(layout) => layout,
        // Our own rows can be read without their header.
        None if lines.clone().any(|(_, line)| Layout::standard().record(line).is_ok()) => {
            Layout::standard()
        }
        None => {
            let first = lines.clone().next().map_or("", |(_, line)| line);
            let titles: Vec<String> = first.split([',', ';', '\t']).map(plain_title).collect();
            let missing = COLUMNS.into_iter().find(|&name| !titles.contains(&name.to_owned()));
            let missing = missing.unwrap_or(COLUMNS[0]);
            return Err(format!("not a results file: its header has no column `{missing}`"))
                .in_file(path);
        }
    };

    let mut records = Vec::new();
    for (number, line) in lines {
        match layout.record(line).at_line(path, number) {
            Ok(record) => records.push(record),
            Err(_) if Layout::of_header(line).as_ref() == Some(&layout) => {}
            Err(_) if !line.ends_with('\n') && !line.contains(FORMAT) => {
                eprintln!("warning: {}:{number}: dropping a row cut short", path.display());
            }
            Err(damage) if skip_damaged => eprintln!("warning: skipping {damage}"),
            Err(damage) => {
                return Err(format!("{damage}; mend the line, or pass --skip-damaged"));
            }
        }
    }
    Ok(records)
}

fn plain_title(title: &str) -> String {
    title.trim().trim_matches('"').to_lowercase().replace(' ', "_")
}

/// Where a file keeps each of [`COLUMNS`].
#[derive(PartialEq)]
struct Layout {
    delimiter: u8,
    positions: Vec<usize>,
    width: usize,
}

impl Layout {
    fn standard() -> Self {
        Self { delimiter: b',', positions: (0..COLUMNS.len()).collect(), width: COLUMNS.len() }
    }

    fn of_header(line: &str) -> Option<Self> {
        b",;\t".iter().find_map(|&delimiter| {
            let cells = text::cells(line, delimiter);
            let position = |name| cells.iter().position(|cell| plain_title(cell) == name);
            let positions = COLUMNS.into_iter().map(position).collect::<Option<_>>()?;
            Some(Self { delimiter, positions, width: cells.len() })
        })
    }

    fn record(&self, line: &str) -> Result<Record> {
        let cells = text::cells(line, self.delimiter);
        let too_few = self.positions.iter().any(|&position| position >= cells.len());
        if too_few || cells.iter().skip(self.width).any(|cell| !cell.is_empty()) {
            return Err(format!("expected {} cells, found {}", self.width, cells.len()));
        }
        let cells = std::array::from_fn(|column| cells[self.positions[column]].as_str());
        // Spreadsheets separate cells with semicolons where numbers have a decimal comma.
        Row { cells, decimal_comma: self.delimiter == b';' }.record()
    }
}
