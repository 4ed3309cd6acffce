//! The tables that both the terminal and the report show.

use super::bootstrap::Comparison;
use super::matrix::{File, Matrix, Score};
use crate::results::{Outcome, Record};
use crate::table::{Table, figure, ratio, tally};

pub const SCORES: [&str; 5] = ["solved", "PAR-2", "ratio", "shifted mean", "ratio"];

pub fn scores(score: Score, baseline: Score) -> [String; SCORES.len()] {
    [
        tally(score.solved),
        figure(score.par2),
        ratio(score.par2 / baseline.par2),
        figure(score.shifted_mean()),
        ratio(score.shifted_mean() / baseline.shifted_mean()),
    ]
}

/// Each solver's scores on all files, and what became of the files that it did not solve.
pub fn totals(matrix: &Matrix, baseline: usize) -> Table {
    let unsolved = ["timeout", "memout", "unknown", "error", "crash", "wrong"];
    let mut table = Table::new(&["solver"], &[&SCORES[..], &unsolved, &["peak MB"]].concat());
    let files = matrix.all();
    for (solver, name) in matrix.solvers.iter().enumerate() {
        let cells = || files.iter().map(|file| &file.cells[solver]);
        let count = |test: &dyn Fn(&Record) -> bool| {
            tally(cells().map(|cell| cell.mean(|run| test(run).into())).sum())
        };
        let ended = |ways: &[Outcome]| count(&|run| !run.is_wrong() && ways.contains(&run.outcome));
        let peak = cells().flat_map(|cell| &cell.runs).map(|run| run.memory_mb).fold(0.0, f64::max);
        let mut row = vec![name.clone()];
        row.extend(scores(Score::of(&files, solver), Score::of(&files, baseline)));
        row.extend([
            ended(&[Outcome::Timeout, Outcome::Stalled]),
            ended(&[Outcome::Memout]),
            ended(&[Outcome::Unknown]),
            ended(&[Outcome::Error]),
            ended(&[Outcome::Crash]),
            count(&Record::is_wrong),
            format!("{peak:.0}"),
        ]);
        table.rows.push(row);
    }
    table
}

/// Each solver's ratios to the baseline, and whether they are more than noise.
pub fn intervals(matrix: &Matrix, comparisons: &[Comparison]) -> Table {
    let figures = ["PAR-2 ratio", "95% interval", "", "shifted mean ratio", "95% interval", ""];
    let mut table = Table::new(&["solver"], &figures);
    for comparison in comparisons {
        let mut row = vec![matrix.solvers[comparison.solver].clone()];
        for interval in [comparison.par2, comparison.shifted_mean] {
            let range = format!("{} to {}", ratio(interval.low), ratio(interval.high));
            row.extend([ratio(interval.ratio), range, interval.verdict().to_owned()]);
        }
        table.rows.push(row);
    }
    table
}

/// Each solver's scores on each group of files. A group's name stands in its first row only.
pub fn by_group<'a>(
    matrix: &Matrix,
    baseline: usize,
    title: &str,
    groups: impl IntoIterator<Item = (&'a str, Vec<&'a File>)>,
) -> Table {
    let mut table = Table::new(&[title, "solver"], &SCORES);
    for (group, files) in groups.into_iter().filter(|(_, files)| !files.is_empty()) {
        let mut label = format!("{group} ({})", files.len());
        for (solver, name) in matrix.solvers.iter().enumerate() {
            let mut row = vec![std::mem::take(&mut label), name.clone()];
            row.extend(scores(Score::of(&files, solver), Score::of(&files, baseline)));
            table.rows.push(row);
        }
    }
    table
}

/// Each solver's time on each file, or why there is none.
pub fn by_file(matrix: &Matrix) -> Table {
    let solvers: Vec<&str> = matrix.solvers.iter().map(String::as_str).collect();
    let mut table = Table::new(&["file", "status"], &solvers);
    for file in &matrix.files {
        let status = file.status.map_or_else(|| "unknown".to_owned(), |answer| answer.to_string());
        let mut row = vec![file.name.clone(), status];
        row.extend(file.cells.iter().map(|cell| {
            let solved = cell.runs.iter().filter(|run| run.is_solved()).count();
            match cell.runs.iter().find(|run| run.is_wrong()) {
                Some(wrong) => wrong.verdict(),
                None if solved == 0 => cell.runs[0].verdict(),
                None if solved == cell.runs.len() => figure(cell.score.par2),
                None => format!("({solved} of {}) {}", cell.runs.len(), figure(cell.score.par2)),
            }
        }));
        table.rows.push(row);
    }
    table
}

/// Each solver's objective values on each file that has any.
pub fn optima(matrix: &Matrix) -> Option<Table> {
    let mut table = Table::new(&["file", "solver", "objectives"], &[]);
    for file in &matrix.files {
        // Of several seeds, one that finished has the optimum.
        let values = file.cells.iter().map(|cell| {
            let runs = cell.runs.iter().filter(|run| run.objectives.is_some());
            Some(runs.min_by_key(|run| !run.is_solved())?.objectives.as_ref()?.spell_values())
        });
        let values: Vec<Option<String>> = values.collect();
        if values.iter().any(Option::is_some) {
            let mut label = file.name.clone();
            for (solver, value) in matrix.solvers.iter().zip(values) {
                let value = value.unwrap_or_else(|| "-".to_owned());
                table.rows.push(vec![std::mem::take(&mut label), solver.clone(), value]);
            }
        }
    }
    (!table.rows.is_empty()).then_some(table)
}
