//! Reads a results file that may have been cut short, damaged, joined to another, or saved again
//! by a spreadsheet.
//!
//! Invariant: every whole row is kept, and no line is passed over without a word.

use std::path::Path;

use super::columns::{COLUMNS, FORMATS, Row, SINCE_VERSION_2};
use super::record::Record;
use crate::error::{Locate, Result};
use crate::text::{self, tell};

/// A last row cut short is what a crash leaves, and is dropped with a warning. Any other damage is
/// an error unless `skip_damaged`.
pub fn parse(path: &Path, text: &str, skip_damaged: bool) -> Result<Vec<Record>> {
    if Layout::standard().iter().any(|layout| layout.header().starts_with(text)) {
        return Ok(Vec::new());
    }
    let blank = |line: &str| line.chars().all(|c| c.is_whitespace() || ",;\"".contains(c));
    let lines = (1..)
        .zip(text.split_inclusive('\n'))
        .filter(|&(number, line)| !blank(line) && (number > 1 || !line.starts_with("sep=")));
    // Our own rows can be read without their header.
    let fits = |layout: &Layout| lines.clone().any(|(_, line)| layout.record(line).is_ok());
    let headed = lines.clone().find_map(|(_, line)| Layout::of_header(line));
    let mut layout = match headed.or_else(|| Layout::standard().into_iter().find(fits)) {
        Some(layout) => layout,
        None => {
            let first = lines.clone().next().map_or("", |(_, line)| line);
            let titles: Vec<String> = first.split([',', ';', '\t']).map(plain_title).collect();
            let lacks = |&column: &usize| !titles.iter().any(|title| title == COLUMNS[column]);
            let missing = COLUMNS[required_columns().find(lacks).unwrap_or(0)];
            return Err(format!("not a results file: its header has no column `{missing}`"))
                .in_file(path);
        }
    };

    let mut records = Vec::new();
    for (number, line) in lines {
        let damage = match layout.record(line) {
            Ok(record) => {
                records.push(record);
                continue;
            }
            Err(damage) => damage,
        };
        if let Some(next) = Layout::of_header(line) {
            // Files of different versions may have been joined.
            layout = next;
        } else if !line.ends_with('\n') && !FORMATS.iter().any(|format| line.contains(format)) {
            tell!("warning: {}:{number}: dropping a row cut short", path.display());
        } else if skip_damaged {
            tell!("warning: skipping {}:{number}: {damage}", path.display());
        } else {
            return Err(format!("{damage}; mend the line, or pass --skip-damaged"))
                .at_line(path, number);
        }
    }
    Ok(records)
}

fn plain_title(title: &str) -> String {
    title.trim().trim_matches('"').to_lowercase().replace(' ', "_")
}

fn required_columns() -> impl Iterator<Item = usize> {
    (0..COLUMNS.len()).filter(|column| !SINCE_VERSION_2.contains(column))
}

/// Where a file keeps each of [`COLUMNS`]. A column that it lacks reads as empty.
struct Layout {
    delimiter: u8,
    positions: [Option<usize>; COLUMNS.len()],
    width: usize,
}

impl Layout {
    /// As each version is written, the newest first.
    fn standard() -> [Self; 2] {
        let first: Vec<&str> = required_columns().map(|column| COLUMNS[column]).collect();
        [COLUMNS.join(","), first.join(",")]
            .map(|header| Self::of_header(&header).expect("it has the required columns"))
    }

    fn of_header(line: &str) -> Option<Self> {
        b",;\t".iter().find_map(|&delimiter| {
            let cells = text::cells(line, delimiter);
            let positions =
                COLUMNS.map(|name| cells.iter().position(|cell| plain_title(cell) == name));
            required_columns().all(|column| positions[column].is_some()).then_some(Self {
                delimiter,
                positions,
                width: cells.len(),
            })
        })
    }

    fn header(&self) -> String {
        let present = COLUMNS.iter().zip(self.positions).filter_map(|(&name, at)| at.map(|_| name));
        present.collect::<Vec<_>>().join(",") + "\n"
    }

    fn record(&self, line: &str) -> Result<Record, String> {
        let cells = text::cells(line, self.delimiter);
        let too_few = self.positions.iter().flatten().any(|&position| position >= cells.len());
        if too_few || cells.iter().skip(self.width).any(|cell| !cell.is_empty()) {
            return Err(format!("expected {} cells, found {}", self.width, cells.len()));
        }
        let cells = self.positions.map(|position| position.map_or("", |at| cells[at].as_str()));
        // Spreadsheets separate cells with semicolons where numbers have a decimal comma.
        Row { cells, decimal_comma: self.delimiter == b';' }.record()
    }
}
