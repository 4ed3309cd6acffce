//! The solvers' own statistics, side by side.
//!
//! Invariant: all means are over the same files, those that every solver with statistics solved.
//! A run that timed out counts only as far as it got, which would flatter the slower solver.

use std::collections::BTreeSet;

use crate::score::{Cell, File, Matrix};
use crate::table::{Table, figure};

/// These lead the table. The others follow by name.
const FIRST: [&str; 3] = ["decisions", "conflicts", "pivots"];

/// This says how the statistics are written, and counts nothing.
const FORMAT_VERSION: &str = "version";

/// The table of means, and the number of files behind it.
pub fn table(matrix: &Matrix) -> Option<(Table, usize)> {
    let reports = |cell: &Cell| cell.runs.iter().any(|run| !run.stats.is_empty());
    let solvers: Vec<usize> = (0..matrix.solvers.len())
        .filter(|&solver| matrix.files.iter().any(|file| reports(&file.cells[solver])))
        .collect();
    let solved_by_all = |file: &&File| solvers.iter().all(|&s| file.cells[s].score.solved == 1.0);
    let files: Vec<&File> = matrix.files.iter().filter(solved_by_all).collect();

    let runs = files.iter().flat_map(|file| &file.cells).flat_map(|cell| &cell.runs);
    let names: BTreeSet<&str> = (runs.flat_map(|run| &run.stats))
        .filter(|&(name, &value)| value != 0.0 || FIRST.contains(&name.as_str()))
        .map(|(name, _)| name.as_str())
        .filter(|&name| name != FORMAT_VERSION)
        .collect();
    let mut names: Vec<&str> = names.into_iter().collect();
    names.sort_by_key(|name| FIRST.iter().position(|first| first == name).unwrap_or(FIRST.len()));

    let titles: Vec<&str> = solvers.iter().map(|&solver| &*matrix.solvers[solver]).collect();
    let mut table = Table::new(&["statistic"], &titles);
    for name in names {
        let means = solvers.iter().map(|&solver| mean(&files, solver, name));
        let means = means.map(|mean| mean.map_or_else(|| "-".to_owned(), figure));
        table.rows.push(std::iter::once(name.to_owned()).chain(means).collect());
    }
    (!table.rows.is_empty()).then_some((table, files.len()))
}

/// A run that leaves the statistic out counts as zero, unless all do.
fn mean(files: &[&File], solver: usize, name: &str) -> Option<f64> {
    let cells = || files.iter().map(|file| &file.cells[solver]);
    cells().flat_map(|cell| &cell.runs).find(|run| run.stats.contains_key(name))?;
    let means = cells().map(|cell| cell.mean(|run| run.stats.get(name).copied().unwrap_or(0.0)));
    Some(means.sum::<f64>() / files.len() as f64)
}
