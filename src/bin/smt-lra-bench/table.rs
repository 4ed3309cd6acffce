//! A table of text, and the number formats that all tables share.

use std::fmt::{self, Display};

/// A cell with more characters may be broken into lines, so that it pushes no column off the page.
pub const LONG_CELL: usize = 24;

pub struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// How many leading columns hold names. The rest hold numbers and align right.
    pub labels: usize,
}

impl Table {
    pub fn new(labels: &[&str], figures: &[&str]) -> Self {
        let header = labels.iter().chain(figures).map(|&title| title.to_owned()).collect();
        Self { header, rows: Vec::new(), labels: labels.len() }
    }
}

impl Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let lines = || std::iter::once(&self.header).chain(&self.rows);
        let widths: Vec<usize> = (0..self.header.len())
            .map(|column| lines().map(|row| row[column].chars().count()).max().unwrap_or(0))
            .collect();
        for row in lines() {
            let mut line = String::new();
            for (column, (cell, &width)) in row.iter().zip(&widths).enumerate() {
                line += &if column < self.labels {
                    format!("{cell:<width$}  ")
                } else {
                    format!("{cell:>width$}  ")
                };
            }
            writeln!(out, "{}", line.trim_end())?;
        }
        Ok(())
    }
}

/// A measurement to four significant digits, and to four decimals at most.
pub fn figure(value: f64) -> String {
    let decimals = [1000.0, 100.0, 10.0, 1.0].iter().filter(|&&step| value.abs() < step).count();
    format!("{value:.decimals$}")
}

/// A count, which is fractional when it is a mean over seeds.
pub fn tally(value: f64) -> String {
    format!("{value:.1}").trim_end_matches(".0").to_owned()
}

pub fn ratio(value: f64) -> String {
    if value.is_finite() { format!("{value:.3}") } else { "-".to_owned() }
}
