//! Runs arranged by file and solver, and the scores of any selection of them.
//!
//! Invariant: every scored file has at least one run of every solver, so scores compare like with
//! like. A file weighs the same however many seeds it was run with.

use std::collections::{BTreeMap, HashSet};

use super::findings::Findings;
use crate::results::{Answer, Record, Setting};

/// An unsolved run costs this many times the limit.
pub const PENALTY: f64 = 2.0;

/// Seconds added to each time in the shifted mean: larger mutes the files that take no time.
pub const SHIFT: f64 = 0.1;

pub struct Matrix {
    pub solvers: Vec<String>,
    /// Sorted by name.
    pub files: Vec<File>,
    /// How many more files lack a run of some solver.
    pub incomplete: usize,
    /// Covers the incomplete files too.
    pub findings: Findings,
}

pub struct File {
    pub name: String,
    pub family: String,
    /// The expected answer, or else the one that all runs agree on.
    pub status: Option<Answer>,
    /// One for each solver.
    pub cells: Vec<Cell>,
}

/// The runs of one solver on one file.
pub struct Cell {
    pub runs: Vec<Record>,
    pub score: Score,
}

impl Cell {
    pub fn mean(&self, value: impl Fn(&Record) -> f64) -> f64 {
        self.runs.iter().map(value).sum::<f64>() / self.runs.len() as f64
    }
}

impl Matrix {
    /// Every record must be of one of `solvers`. The `unfinished` files are known to lack a run.
    pub fn new(records: Vec<Record>, solvers: Vec<String>, unfinished: &HashSet<String>) -> Self {
        let mut by_file: BTreeMap<String, Vec<Record>> = BTreeMap::new();
        for record in records {
            by_file.entry(record.file.clone()).or_default().push(record);
        }
        let mut matrix =
            Self { solvers, files: Vec::new(), incomplete: 0, findings: Findings::default() };
        matrix.incomplete = unfinished.iter().filter(|&name| !by_file.contains_key(name)).count();
        for (name, runs) in by_file {
            let is_finished = !unfinished.contains(&name);
            matrix.add_file(name, runs, is_finished);
        }
        matrix
    }

    fn add_file(&mut self, name: String, mut runs: Vec<Record>, is_finished: bool) {
        runs.sort_by_key(|run| run.seed);
        let expected = runs.iter().find_map(|run| run.expected);
        for run in &mut runs {
            run.expected = run.expected.or(expected);
        }
        let disputed = self.findings.examine(&runs);
        let status = expected.or(runs.iter().find_map(|run| run.answer)).filter(|_| !disputed);
        let family = runs[0].family.clone();
        let cell = |solver: &String| {
            let runs: Vec<Record> = runs.extract_if(.., |run| run.solver == *solver).collect();
            let score = Score::mean(runs.iter().map(Score::of_run));
            (!runs.is_empty()).then_some(Cell { runs, score })
        };
        match self.solvers.iter().map(cell).collect() {
            Some(cells) if is_finished => self.files.push(File { name, family, status, cells }),
            _ => self.incomplete += 1,
        }
    }

    /// The limits, which all runs share. There must be a file.
    pub fn setting(&self) -> &Setting {
        &self.files[0].cells[0].runs[0].setting
    }

    pub fn limit(&self) -> f64 {
        self.setting().limit
    }

    /// The time of the quickest solved run, or infinity.
    pub fn fastest(&self) -> f64 {
        self.runs().filter(|run| run.is_solved()).map(|run| run.cpu).fold(f64::INFINITY, f64::min)
    }

    pub fn runs(&self) -> impl Iterator<Item = &Record> {
        self.files.iter().flat_map(|file| &file.cells).flat_map(|cell| &cell.runs)
    }

    pub fn all(&self) -> Vec<&File> {
        self.files.iter().collect()
    }

    pub fn families(&self) -> BTreeMap<&str, Vec<&File>> {
        let mut families: BTreeMap<&str, Vec<&File>> = BTreeMap::new();
        for file in &self.files {
            families.entry(&file.family).or_default().push(file);
        }
        families
    }
}

/// Sums over files, of means over seeds.
#[derive(Clone, Copy, Default)]
pub struct Score {
    pub files: f64,
    pub solved: f64,
    pub par2: f64,
    /// The sum of ln(time + [`SHIFT`]).
    log_time: f64,
}

impl Score {
    pub fn of(files: &[&File], solver: usize) -> Self {
        files.iter().map(|file| file.cells[solver].score).sum()
    }

    pub fn shifted_mean(self) -> f64 {
        ((self.log_time / self.files).exp() - SHIFT).max(0.0)
    }

    fn of_run(run: &Record) -> Self {
        let solved = run.is_solved();
        let time = if solved { run.cpu } else { PENALTY * run.setting.limit };
        Self { files: 1.0, solved: solved.into(), par2: time, log_time: (time + SHIFT).ln() }
    }

    fn mean(scores: impl Iterator<Item = Self>) -> Self {
        let Self { files: n, solved, par2, log_time } = scores.sum();
        Self { files: 1.0, solved: solved / n, par2: par2 / n, log_time: log_time / n }
    }
}

impl std::iter::Sum for Score {
    fn sum<I: Iterator<Item = Self>>(scores: I) -> Self {
        scores.fold(Self::default(), |a, b| Self {
            files: a.files + b.files,
            solved: a.solved + b.solved,
            par2: a.par2 + b.par2,
            log_time: a.log_time + b.log_time,
        })
    }
}
