//! A record as a row of CSV, and back.
//!
//! Invariants: a row is one line, so damage to one cannot spread. The format's version is the last
//! cell, so a row that has it is whole.

use std::fmt::Display;
use std::ops::Range;
use std::str::FromStr;

use serde_json::Value;

use super::record::{Outcome, Provenance, Record, Setting, Stats, parse_stats};
use crate::text::{self, NEEDS_APOSTROPHE, as_text, csv_line};

/// An error is the cause alone: the reader of the file knows the line.
type Result<T> = std::result::Result<T, String>;

/// The formats that can be read. The last is written.
pub const FORMATS: [&str; 2] = ["smt-lra-bench/1", FORMAT];
const FORMAT: &str = "smt-lra-bench/2";

/// The positions in [`COLUMNS`] of those that version 1 lacks.
pub const SINCE_VERSION_2: Range<usize> = 18..24;

pub const COLUMNS: [&str; 25] = [
    "solver",
    "file",
    "family",
    "seed",
    "expected",
    "answer",
    "outcome",
    "cpu_s",
    "wall_s",
    "memory_mb",
    "limit_s",
    "memory_limit_mb",
    "shard",
    "command",
    "build",
    "content",
    "note",
    "stats",
    "answer_s",
    "objectives",
    "version",
    "settings",
    "processor",
    "date",
    "format",
];

pub fn header() -> String {
    COLUMNS.join(",") + "\n"
}

pub fn row(record: &Record) -> String {
    let cells: [String; COLUMNS.len()] = [
        as_text(&record.solver),
        as_text(&record.file),
        as_text(&record.family),
        record.seed.to_string(),
        or_empty(record.expected),
        or_empty(record.answer),
        record.outcome.to_string(),
        format!("{:.6}", record.cpu),
        format!("{:.6}", record.wall),
        format!("{:.1}", record.memory_mb),
        record.setting.limit.to_string(),
        or_empty(record.setting.memory_limit_mb),
        or_empty(record.shard),
        as_text(&record.setting.command),
        as_text(&record.setting.build),
        as_text(&record.content),
        as_text(&record.note),
        stats_json(&record.stats),
        or_empty(record.answered_after.map(|seconds| format!("{seconds:.6}"))),
        or_empty(record.objectives.as_ref()),
        as_text(&record.provenance.version),
        or_empty(record.provenance.settings.as_ref()),
        as_text(&record.provenance.processor),
        as_text(&record.provenance.date),
        FORMAT.to_owned(),
    ];
    csv_line(&cells)
}

fn or_empty(value: Option<impl Display>) -> String {
    value.map_or_else(String::new, |value| value.to_string())
}

fn stats_json(stats: &Stats) -> String {
    if stats.is_empty() {
        return String::new();
    }
    let members: Vec<String> =
        stats.iter().map(|(name, value)| format!("{}:{value}", Value::from(&**name))).collect();
    format!("{{{}}}", members.join(","))
}

pub struct Row<'a> {
    /// In the order of [`COLUMNS`].
    pub cells: [&'a str; COLUMNS.len()],
    pub decimal_comma: bool,
}

impl Row<'_> {
    pub fn record(&self) -> Result<Record> {
        if !self.cell("format").starts_with("smt-lra-bench/") {
            return Err(format!("not the row of a run, which ends in {FORMAT}"));
        } else if !FORMATS.contains(&self.cell("format")) {
            return Err(
                self.complaint("format", format!("this version reads {}", FORMATS.join(" and ")))
            );
        }
        let record = Record {
            solver: self.name("solver")?,
            file: self.name("file")?,
            family: self.text("family"),
            content: self.text("content"),
            seed: self.whole("seed")?,
            expected: self.optional("expected", Self::parse)?,
            answer: self.optional("answer", Self::parse)?,
            outcome: self.parse("outcome")?,
            cpu: self.amount("cpu_s")?,
            wall: self.amount("wall_s")?,
            memory_mb: self.amount("memory_mb")?,
            setting: Setting {
                limit: self.amount("limit_s")?,
                memory_limit_mb: self.optional("memory_limit_mb", Self::amount)?,
                command: self.text("command"),
                build: self.text("build"),
            },
            shard: self.optional("shard", Self::parse)?,
            note: self.text("note"),
            stats: self.optional("stats", Self::stats)?.unwrap_or_default(),
            answered_after: self.optional("answer_s", Self::amount)?,
            objectives: self.optional("objectives", Self::parse)?,
            provenance: Provenance {
                version: self.text("version"),
                settings: self.optional("settings", Self::verbatim)?,
                processor: self.text("processor"),
                date: self.text("date"),
            },
        };
        let answered = record.outcome == Outcome::Answered;
        if record.setting.limit == 0.0 {
            Err(self.complaint("limit_s", "expected a positive number"))
        } else if answered && record.answer.is_none() {
            Err(self.complaint("answer", "the outcome is `answered`"))
        } else if answered && record.cpu > record.setting.limit {
            Err(self.complaint("cpu_s", "an answered run cannot be over its limit"))
        } else {
            Ok(record)
        }
    }

    fn cell(&self, column: &str) -> &str {
        self.cells[COLUMNS.iter().position(|&name| name == column).expect("a known column")]
    }

    fn complaint(&self, column: &str, cause: impl Display) -> String {
        format!("{column} is `{}`: {cause}", text::one_line(self.cell(column)))
    }

    fn text(&self, column: &str) -> String {
        let cell = self.cell(column);
        let bare = cell.strip_prefix('\'').filter(|rest| rest.starts_with(NEEDS_APOSTROPHE));
        text::one_line(bare.unwrap_or(cell))
    }

    fn name(&self, column: &str) -> Result<String> {
        match self.cell(column) {
            "" => Err(format!("{column} is empty")),
            cell if cell.contains(char::is_control) => Err(self.complaint(column, "not text")),
            _ => Ok(self.text(column)),
        }
    }

    fn parse<T: FromStr<Err: Display>>(&self, column: &str) -> Result<T> {
        self.cell(column).to_lowercase().parse().map_err(|cause| self.complaint(column, cause))
    }

    fn verbatim<T: FromStr<Err: Display>>(&self, column: &str) -> Result<T> {
        self.cell(column).parse().map_err(|cause| self.complaint(column, cause))
    }

    fn amount(&self, column: &str) -> Result<f64> {
        let point = if self.decimal_comma { "." } else { "," };
        (self.cell(column).replace(',', point).parse().ok())
            .filter(|amount| (0.0..1e15).contains(amount))
            .ok_or_else(|| self.complaint(column, "expected a number such as 1234.5"))
    }

    fn whole(&self, column: &str) -> Result<u64> {
        let amount = self.amount(column).ok().filter(|amount| amount.fract() == 0.0);
        (self.cell(column).parse().ok())
            .or(amount.map(|amount| amount as u64))
            .ok_or_else(|| self.complaint(column, "expected an integer"))
    }

    fn stats(&self, column: &str) -> Result<Stats> {
        parse_stats(self.cell(column)).ok_or_else(|| self.complaint(column, "not a JSON object"))
    }

    fn optional<T>(&self, column: &str, read: fn(&Self, &str) -> Result<T>) -> Result<Option<T>> {
        (!self.cell(column).is_empty()).then(|| read(self, column)).transpose()
    }
}
