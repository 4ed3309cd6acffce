//! A table as LaTeX and as CSV.

use crate::table::{LONG_CELL, Table};
use crate::text;

/// What the columns with long cells share, as a part of the line's width.
const WRAPPED_SHARE: f64 = 0.6;

/// No column takes more of the line than this, which leaves room for the figures.
const WIDEST_COLUMN: f64 = 0.25;

/// A `tabular` to `\input`, which needs no package.
pub fn latex(table: &Table) -> String {
    let lines = || std::iter::once(&table.header).chain(&table.rows);
    let wraps = |&column: &usize| lines().any(|row| row[column].chars().count() > LONG_CELL);
    let wrapped: Vec<usize> = (0..table.header.len()).filter(wraps).collect();
    let width = (WRAPPED_SHARE / wrapped.len() as f64).min(WIDEST_COLUMN);
    let column = |column: usize| match (wrapped.contains(&column), column < table.labels) {
        (true, _) => format!("p{{{width:.2}\\linewidth}}"),
        (false, true) => "l".to_owned(),
        (false, false) => "r".to_owned(),
    };
    let line = |row: &Vec<String>| {
        let cell = |(column, cell): (usize, &String)| {
            let cell = escape(cell);
            match (wrapped.contains(&column), column < table.labels) {
                // In the last column a bare \raggedright would take the \\ for itself.
                (true, true) => format!("{{\\raggedright {cell}\\par}}"),
                (true, false) => format!("{{\\raggedleft {cell}\\par}}"),
                (false, _) => cell,
            }
        };
        row.iter().enumerate().map(cell).collect::<Vec<_>>().join(" & ") + " \\\\\n"
    };
    format!(
        "\\begin{{tabular}}{{{}}}\n\\hline\n{}\\hline\n{}\\hline\n\\end{{tabular}}\n",
        (0..table.header.len()).map(column).collect::<String>(),
        line(&table.header),
        table.rows.iter().map(line).collect::<String>()
    )
}

fn escape(cell: &str) -> String {
    let is_long = cell.chars().count() > LONG_CELL;
    let mut escaped = String::new();
    let mut characters = cell.chars().peekable();
    while let Some(c) = characters.next() {
        match c {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => escaped.extend(['\\', c]),
            '\\' => escaped += "\\textbackslash{}",
            '~' => escaped += "\\textasciitilde{}",
            '^' => escaped += "\\textasciicircum{}",
            '<' => escaped += "\\textless{}",
            '>' => escaped += "\\textgreater{}",
            '|' => escaped += "\\textbar{}",
            '×' => escaped += "$\\times$",
            // At the start of a row these would be arguments of the \\ before it.
            '[' | '*' => escaped.extend(['{', c, '}']),
            // Two hyphens would become one dash, and a flag would no longer be one.
            '-' if characters.peek() == Some(&'-') => escaped += "-{}",
            _ => escaped.push(c),
        }
        if is_long && "/_=.".contains(c) {
            escaped += "\\allowbreak{}";
        }
    }
    escaped
}

/// Each row stands alone: it repeats the name of its group.
pub fn csv(table: &Table) -> String {
    // On the page a column such as `ratio` is understood from the one before it.
    let mut subject = "";
    let titles = table.header.iter().map(|title| {
        let is_ambiguous = table.header.iter().filter(|&other| other == title).count() > 1;
        if !is_ambiguous {
            subject = title;
            return text::as_text(title);
        }
        text::as_text(&format!("{subject} {}", if title.is_empty() { "verdict" } else { title }))
    });
    let mut csv = text::csv_line(&titles.collect::<Vec<_>>());
    let mut group = String::new();
    for row in &table.rows {
        let mut cells = row.clone();
        if cells[0].is_empty() {
            cells[0] = group;
        }
        group = cells[0].clone();
        for label in &mut cells[..table.labels] {
            *label = text::as_text(label);
        }
        csv += &text::csv_line(&cells);
    }
    csv
}
