//! Builds an HTML page that needs no other file, no script and no network.
//!
//! Invariant: every `&str` given to a [`Document`] is text, and is escaped here.

use super::export;
use crate::table::{LONG_CELL, Table};

pub const PAGE: &str = "index.html";

/// The folder for tables. Beside the page, their CSV files would be taken for results.
pub const TABLES: &str = "tables";

const STYLE: &str = include_str!("style.css");

/// File names are cut to this many characters, well within what file systems allow.
const LONGEST_STEM: usize = 120;

pub struct Figure {
    /// What to name its file after.
    pub name: String,
    pub svg: String,
    pub caption: String,
}

pub struct Document {
    html: String,
    /// The files of figures and tables: name and content.
    files: Vec<(String, String)>,
}

impl Document {
    pub fn new(title: &str) -> Self {
        let (title, version) = (escape(title), env!("CARGO_PKG_VERSION"));
        let html = format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <meta name=\"generator\" content=\"smt-lra-bench {version}\">\n\
             <title>{title}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n<h1>{title}</h1>\n"
        );
        Self { html, files: Vec::new() }
    }

    pub fn heading(&mut self, text: &str) {
        self.html += &format!("<h2>{}</h2>\n", escape(text));
    }

    pub fn paragraph(&mut self, text: &str) {
        self.html += &format!("<p>{}</p>\n", escape(text));
    }

    pub fn alert(&mut self, title: &str, lines: &[String]) {
        self.html += &format!("<div class=\"alert\"><strong>{}</strong>\n", escape(title));
        self.list(lines);
        self.html += "</div>\n";
    }

    pub fn list(&mut self, lines: &[String]) {
        self.html += "<ul>\n";
        self.html.extend(lines.iter().map(|line| format!("<li>{}</li>\n", escape(line))));
        self.html += "</ul>\n";
    }

    /// Content that stays folded until clicked.
    pub fn details(&mut self, summary: &str, content: impl FnOnce(&mut Self)) {
        self.html += &format!("<details><summary>{}</summary>\n", escape(summary));
        content(self);
        self.html += "</details>\n";
    }

    /// Its LaTeX and CSV files are called `name`.
    pub fn table(&mut self, name: &str, table: &Table) {
        let cells = |tag: &str, row: &[String]| -> String {
            let cell = |(column, text): (usize, &String)| {
                let is_long = text.chars().count() > LONG_CELL;
                let class = match (column < table.labels, is_long) {
                    (true, true) => " class=\"label long\"",
                    (true, false) => " class=\"label\"",
                    (false, true) => " class=\"long\"",
                    (false, false) => "",
                };
                let mut text = escape(text);
                if tag == "th" && !is_long && text.contains('-') {
                    // A title may wrap between words, but not inside PAR-2 or a flag's name.
                    text = format!("<span>{}</span>", text.replace(' ', "</span> <span>"));
                }
                format!("<{tag}{class}>{text}</{tag}>")
            };
            row.iter().enumerate().map(cell).collect()
        };
        // In a table of groups only a group's first row has a first cell, and a rule above it.
        let grouped = table.rows.iter().any(|row| row[0].is_empty());
        self.html += "<div class=\"table\"><table>\n";
        self.html += &format!("<thead><tr>{}</tr></thead>\n<tbody>\n", cells("th", &table.header));
        for row in &table.rows {
            let class = if grouped && !row[0].is_empty() { " class=\"group\"" } else { "" };
            self.html += &format!("<tr{class}>{}</tr>\n", cells("td", row));
        }
        let [tex, csv] = ["tex", "csv"].map(|extension| format!("{TABLES}/{name}.{extension}"));
        self.html += &format!(
            "</tbody></table></div>\n<p class=\"files\"><a href=\"{tex}\">LaTeX</a> <a href=\"{csv}\">CSV</a></p>\n"
        );
        self.files.extend([(tex, export::latex(table)), (csv, export::csv(table))]);
    }

    /// Figures side by side, as far as they fit.
    pub fn figures(&mut self, figures: impl IntoIterator<Item = Figure>) {
        self.html += "<div class=\"figures\">\n";
        for Figure { name, svg, caption } in figures {
            let (file, caption) = (self.unused_name(&name), escape(&caption));
            self.html += &format!(
                "<figure>{svg}<figcaption>{caption} <a href=\"{file}\">SVG</a></figcaption></figure>\n"
            );
            self.files.push((file, svg));
        }
        self.html += "</div>\n";
    }

    pub fn into_files(mut self) -> Vec<(String, String)> {
        self.files.push((PAGE.to_owned(), self.html + "</body>\n</html>\n"));
        self.files
    }

    /// A name that is safe in a path, a link and a LaTeX command.
    fn unused_name(&self, name: &str) -> String {
        let words =
            name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
        let mut stem = words.collect::<Vec<_>>().join("-").to_lowercase();
        stem.truncate(LONGEST_STEM);
        (1..)
            .map(|n| if n == 1 { format!("{stem}.svg") } else { format!("{stem}-{n}.svg") })
            .find(|name| self.files.iter().all(|(used, _)| used != name))
            .expect("numbers do not run out")
    }
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
